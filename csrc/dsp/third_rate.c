#include "dsp/third_rate.h"

#include <string.h>

#include "dsp/kaiser.h"

enum { HISTORY = THIRD_RATE_TAPS - 1 };
_Static_assert(EFFECT_LATENCY == EFFECT_BLOCK + HISTORY, "the effects make up for this delay");

/* Flat to 13 kHz and shut from 23.5, so that what folds back lands above 17.5 kHz. */
static const double CUTOFF_HZ = 18000, REJECTION_DB = 70;

#define PATH_KERNELS "dsp/third_rate_kernels.h"
#include "dsp/each_path.h"

void third_rate_filter_init(ThirdRateFilter *filter, CpuPath path) {
    const double half = THIRD_RATE_FACTOR * HISTORY / 2.0;
    filter->path = path;
    for (int phase = 0; phase < THIRD_RATE_FACTOR; phase++) {
        float *taps = filter->taps[phase], sum = 0;
        for (int tap = 0; tap < THIRD_RATE_TAPS; tap++) {
            double time = THIRD_RATE_FACTOR * tap + phase - 1 - half;
            sum += taps[tap] = (float)kaiser_sinc(time, CUTOFF_HZ / (THIRD_RATE_FACTOR * EFFECT_RATE),
                                                  half + 2, REJECTION_DB);
        }
        for (int tap = 0; tap < THIRD_RATE_TAPS; tap++)
            taps[tap] /= sum;
    }
}

void third_rate_down(ThirdRate *state, const ThirdRateFilter *filter, const float in[FULL_RATE_BLOCK],
                     float out[EFFECT_BLOCK]) {
    FOR_PATH(filter->path, down)(state, filter, in, out);
}

void third_rate_up(ThirdRate *state, const ThirdRateFilter *filter, const float in[EFFECT_BLOCK],
                   float out[FULL_RATE_BLOCK]) {
    FOR_PATH(filter->path, up)(state, filter, in, out);
}
