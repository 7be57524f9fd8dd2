/* Drives csrc/live from six threads at once, for ThreadSanitizer. Every ring wraps, and the queues fill. */
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "live/live.h"

enum { COMMANDS = 3000, FRAMES = 1200000, BLOCK = 1500, SONG_STEP = 397, PREFIX = 5 };

static Live *live;
static atomic_bool finished;
static atomic_ulong frames_heard, commands_pushed[LIVE_QUEUES];

static void rest(void) {
    usleep(100);
}

static size_t command_size(uint32_t number) {
    return PREFIX + number * 7919u % (ENGINE_MAX_COMMAND - PREFIX + 1);
}

static void make_command(uint8_t *bytes, LiveQueue queue, uint32_t number) {
    memset(bytes, (int)number, command_size(number));
    bytes[0] = (uint8_t)queue;
    memcpy(bytes + 1, &number, sizeof number);
}

void engine_command(Engine *engine, const uint8_t *bytes, size_t size) {
    uint8_t expected[ENGINE_MAX_COMMAND];
    uint32_t number = engine->commands[bytes[0]]++;
    make_command(expected, bytes[0], number);
    assert(size == command_size(number) && memcmp(bytes, expected, size) == 0);
    assert(bytes[0] != LIVE_SONG || engine->frames == (uint64_t)number * SONG_STEP);
}

void engine_process(Engine *engine, const float *input, float *stereo, size_t frames) {
    (void)input;
    for (size_t frame = 0; frame < frames; frame++)
        stereo[2 * frame] = stereo[2 * frame + 1] = (float)engine->frames++;
}

void engine_prepare_real_time(Engine *engine) {
    (void)engine;
}

void engine_snapshot(const Engine *engine, EngineSnapshot *snapshot) {
    *snapshot = *engine;
}

static void *push(void *argument) {
    LiveQueue queue = (LiveQueue)(uintptr_t)argument;
    uint8_t record[sizeof(LiveHeader) + ENGINE_MAX_COMMAND];
    for (uint32_t number = 0; number < COMMANDS; number++) {
        LiveHeader header = {queue == LIVE_SONG ? number * SONG_STEP : 0, command_size(number)};
        memcpy(record, &header, sizeof header);
        make_command(record + sizeof header, queue, number);
        for (size_t sent = 0, size = sizeof header + header.size; sent < size;) {
            size_t taken = live_push(live, queue, record + sent, size - sent);
            sent += taken;
            if (!taken)
                rest();
        }
        commands_pushed[queue]++;
    }
    return NULL;
}

/* Two of these compete, as in a change of device. They wait for the other threads, as real time would. */
static void *play(void *unused) {
    float block[2 * BLOCK];
    while (!finished) {
        unsigned long pushed = commands_pushed[LIVE_SONG];
        if (pushed == COMMANDS || pushed * SONG_STEP > frames_heard + 30 * BLOCK) {
            unsigned long heard = frames_heard;
            live_stereo_callback(NULL, block, BLOCK, NULL, 0, live);
            while (heard < FRAMES && frames_heard == heard)
                rest();
        }
        rest();
    }
    return unused;
}

static void *listen(void *unused) {
    static float stereo[2 * 16 * BLOCK];
    for (size_t heard = 0; heard < FRAMES; frames_heard = heard) {
        size_t frames = live_read_audio(live, stereo, 16 * BLOCK);
        for (size_t frame = 0; frame < frames; frame++, heard++)
            assert(heard >= FRAMES - LIVE_FADE_FRAMES || stereo[2 * frame + 1] == (float)heard);
        rest();
    }
    return unused;
}

int main(void) {
    Engine engine = {0};
    live = live_new(&engine, 48000);
    live_end_at(live, FRAMES);
    pthread_t threads[5];
    pthread_create(&threads[0], NULL, push, (void *)LIVE_KEYBOARD);
    pthread_create(&threads[1], NULL, push, (void *)LIVE_SONG);
    pthread_create(&threads[2], NULL, listen, NULL);
    pthread_create(&threads[3], NULL, play, NULL);
    pthread_create(&threads[4], NULL, play, NULL);
    LiveStatus status = {0};
    while (status.frames < FRAMES || status.engine.commands[LIVE_KEYBOARD] < COMMANDS) {
        uint64_t blocks_before = status.blocks;
        live_read_status(live, &status);
        assert(status.blocks >= blocks_before && status.frames == status.engine.frames);
        rest();
    }
    finished = true;
    for (int thread = 0; thread < 5; thread++)
        pthread_join(threads[thread], NULL);
    printf("%u %u %lu\n", engine.commands[LIVE_KEYBOARD], engine.commands[LIVE_SONG],
           (unsigned long)frames_heard);
    live_free(live);
}
