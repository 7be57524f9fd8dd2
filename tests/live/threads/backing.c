/* Switches the backing's lanes under a running audio thread, for ThreadSanitizer. Every lane holds a tune
   whose samples are their own frame numbers, so a switch in place must not be heard. */
#include "live/backing.h"

#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

enum { SWITCHES = 40, BLOCK = 100, TUNE_FRAMES = 100000 };

static Backing backing;
static float tune[2 * TUNE_FRAMES];
static atomic_ulong heard;
static atomic_uint switches_ready;

/* It takes one fade's worth for each switch, so that the test never runs out of tune. */
static void *play(void *unused) {
    float block[2 * BLOCK];
    while (backing.switches_done < SWITCHES) {
        if (heard < (switches_ready + 1) * 2 * BACKING_FADE_FRAMES) {
            backing_read(&backing, block, BLOCK);
            for (size_t frame = 0; frame < BLOCK; frame++)
                assert(block[2 * frame] == (float)(heard + frame));
            heard += BLOCK;
        }
        usleep(50);
    }
    return unused;
}

int main(void) {
    for (size_t i = 0; i < 2 * TUNE_FRAMES; i++)
        tune[i] = (float)(i / 2);
    backing_init(&backing);
    backing_push(&backing, tune, TUNE_FRAMES);
    pthread_t thread;
    pthread_create(&thread, NULL, play, NULL);
    for (unsigned count = 0; count < SWITCHES; count++) {
        while (backing.switches_done < count)
            usleep(50);
        const size_t first = heard;
        backing_take_idle_lane(&backing);
        backing_push(&backing, tune + 2 * first, TUNE_FRAMES - first);
        backing_switch(&backing, first, false);
        switches_ready++;
    }
    pthread_join(thread, NULL);
    printf("%u\n", backing.switches_done);
    backing_free(&backing);
}
