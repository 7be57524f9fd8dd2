/* Keeps a stereo mix within full scale without delaying it. Below the knee it changes nothing. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    float peak;           /* never below the knee */
    float gain;           /* for that peak */
    float release;        /* factor per frame */
    float expected, rise; /* a peak that is yet to come, and the step per frame on the way to it */
    uint32_t rise_frames;
    uint32_t hold_frames;
    uint32_t hold_left;
} Limiter;

void limiter_init(Limiter *limiter, uint32_t sample_rate);
/* Turns down now, for a peak that is known to come within 50 ms. A peak that comes unannounced bends the
 * wave. */
void limiter_expect(Limiter *limiter, float peak);
void limiter_run(Limiter *limiter, const float *left, const float *right, float *stereo, size_t frames);
