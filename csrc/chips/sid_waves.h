/* Stretches of DAC levels, one for each cycle, computed in vectors. Each is at most SID_LONGEST_WAVE cycles
   long, and may overwrite SID_WAVE_SLACK entries past its end. */
#pragma once

#include <stdint.h>

#include "chips/sid_tables.h"

enum { SID_WAVE_SLACK = 32, SID_LONGEST_WAVE = 1024 };

/* An accumulator's values: `first`, then `frequency` more each cycle. */
typedef struct {
    uint32_t first, frequency;
} SidRamp;

typedef struct {
    void (*constant)(int16_t *levels, uint32_t cycles, int16_t level);
    void (*sawtooth)(int16_t *levels, uint32_t cycles, SidRamp ramp, const SidTables *tables);
    void (*triangle)(int16_t *levels, uint32_t cycles, SidRamp ramp, const SidTables *tables);
    void (*look_up)(int16_t *levels, uint32_t cycles, SidRamp ramp, const int16_t by_phase[SID_PHASES]);
} SidWaves;

const SidWaves *sid_waves(CpuPath path);
