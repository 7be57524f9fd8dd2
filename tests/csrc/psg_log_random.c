/* Scans random commands and plays random events. Every buffer is of exact size, for the sanitizers. */
#include <math.h>

#include "check.h"
#include "tunes/psg_scan.h"

enum { SCANS = 20000, LOGS = 150, FRAMES = 2000, DRUMS = 3 };

static uint8_t *random_bytes(uint64_t *state, size_t size) {
    static const uint8_t LIKELY[] = {0, 0, 1, 8, 0x55, 0x61, 0x67, 0x90, 0xa0, 0xa0, 0xfe, 0xff};
    uint8_t *bytes = malloc(size);
    for (size_t i = 0; i < size; i++)
        bytes[i] = random_below(state, 4) ? LIKELY[random_below(state, COUNT(LIKELY))]
                                          : (uint8_t)random_below(state, 256);
    return bytes;
}

static PsgScan scan_as(unsigned kind, const uint8_t *data, size_t size, PsgEvent *events) {
    return kind ? psg_scan_vgm(data, size, kind == 1 ? 0x151 : 0x171, 0xa0, 0, size / 2, events)
                : psg_scan_dump(data, size, events);
}

static void check_scan(uint64_t seed) {
    uint64_t state = seed;
    size_t size = random_size(&state, 7);
    uint8_t *data = random_bytes(&state, size);
    size_t count = scan_as(seed % 3, data, size, NULL).event_count;
    PsgEvent *events = malloc(count * sizeof *events);
    PsgScan scan = scan_as(seed % 3, data, size, events);
    CHECK(scan.event_count == count && scan.loop_event <= count && scan.position <= size, "scan %d",
          (int)seed);
    for (size_t i = 0; i < count; i++)
        CHECK(events[i].target < PSG_REGISTERS && events[i].tick <= scan.ticks &&
                  (!i || events[i].tick >= events[i - 1].tick),
              "scan %d", (int)seed);
    free(events);
    free(data);
}

static void check_log(uint64_t seed, const PsgTables *tables) {
    uint64_t state = seed;
    PsgDrum drums[DRUMS];
    for (unsigned i = 0; i < DRUMS; i++) {
        drums[i].length = random_size(&state, 8);
        drums[i].volumes = random_bytes(&state, drums[i].length);
    }
    size_t count = random_size(&state, 9);
    PsgEvent *events = malloc(count * sizeof *events);
    uint32_t tick = 0;
    for (size_t i = 0; i < count; i++) {
        tick += random_size(&state, 3);
        events[i].tick = tick;
        events[i].period = (uint16_t)random_size(&state, 16);
        events[i].target = (uint8_t)random_below(&state, PSG_EVENT_STOP_BUZZER + 1);
        events[i].value = (uint8_t)random_size(&state, 8);
    }
    PsgLog log = {.events = events, .event_count = count, .drums = drums, .drum_count = DRUMS};
    log.loop_event = random_below(&state, (uint32_t)count + 1);
    log.ticks_per_second = 10 + random_below(&state, 44100);
    log.loop_ticks = seed % 2 ? tick + 1 : 0;
    log.is_atari_st = seed % 3 == 0;
    uint32_t clock_hz = random_size(&state, 26);

    static PsgLogPlayer player;
    static float whole[FRAMES];
    psg_log_init(&player, tables, clock_hz, &log);
    psg_log_render(&player, whole, FRAMES);
    psg_log_init(&player, tables, clock_hz, &log);
    for (size_t done = 0, frames; done < FRAMES; done += frames) {
        frames = random_size(&state, 9);
        frames = frames < FRAMES - done ? frames : FRAMES - done;
        float *part = malloc(frames * sizeof *part);
        for (size_t i = 0; i < frames; i++)
            part[i] = NAN;
        psg_log_render(&player, part, frames);
        for (size_t i = 0; i < frames; i++)
            CHECK(part[i] == whole[done + i] && fabsf(part[i]) <= 1, "log %d, frame %zu", (int)seed,
                  done + i);
        free(part);
    }
    free(events);
    for (unsigned i = 0; i < DRUMS; i++)
        free((void *)drums[i].volumes);
}

int main(void) {
    static const uint32_t RATES[] = {22050, 48000, 192000};
    static PsgTables tables[COUNT(RATES)];
    for (unsigned i = 0; i < COUNT(RATES); i++)
        psg_tables_init(&tables[i], i % 2 ? PSG_AY : PSG_YM, RATES[i], cpu_best_path());
    for (uint64_t seed = 0; seed < SCANS; seed++)
        check_scan(seed);
    for (uint64_t seed = 0; seed < LOGS; seed++)
        check_log(seed, &tables[seed % COUNT(RATES)]);
    printf("%d logs agree\n", LOGS);
    return 0;
}
