/* Takes out the knock that a chip makes as a note starts or stops. Its waves do not swing about zero, so a
   jump in level is also a step. This is a Butterworth high-pass, an octave under the lowest oscillator. */
#pragma once

#include "engine/voices/chip_setting.h"

typedef struct {
    float band, low;
} ThumpFilter;

/* The integrators' gain for this setting. */
float thump_filter_tuning(const ChipSetting *setting);

/* In place. */
void thump_filter_run(ThumpFilter *filter, float tuning, float *samples, uint32_t count);
