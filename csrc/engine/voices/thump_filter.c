#include "engine/voices/thump_filter.h"

#include "engine/voices/timing.h"

/* The knock has nothing left above this, and a note beyond the chip's range folds down. */
static const float HIGHEST_CORNER_HZ = 500;

float thump_filter_tuning(const ChipSetting *setting) {
    float lowest = INFINITY;
    for (int i = 0; i < OSCILLATORS; i++) {
        const OscillatorSetting *oscillator = &setting->oscillators[i];
        bool sets_sync = setting->oscillators[(i + 1) % OSCILLATORS].waveform & WAVE_SYNC;
        if (!oscillator->muted || sets_sync)
            lowest = fminf(lowest, oscillator->pitch + oscillator->interval + oscillator->bend);
    }
    float hz = lowest < INFINITY ? fminf(exp2f(lowest - 1), HIGHEST_CORNER_HZ) : 0;
    return 2 * (float)M_PI * hz / MIX_RATE;
}

void thump_filter_run(ThumpFilter *filter, float tuning, float *samples, uint32_t count) {
    float band = filter->band, low = filter->low;
    for (uint32_t i = 0; i < count; i++) {
        low += tuning * band;
        samples[i] = samples[i] - low - (float)M_SQRT2 * band;
        band += tuning * samples[i];
    }
    *filter = (ThumpFilter){band, low};
}
