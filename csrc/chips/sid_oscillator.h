/* The SID's three oscillators and their waveform logic, exact to the cycle. */
#pragma once

#include "chips/sid_oscillator_state.h"
#include "chips/sid_tables.h"
#include "chips/sid_waves.h"

/* Where a run leaves one voice's DAC levels. Cycles count from a sample's start. */
typedef struct {
    int16_t *levels;      /* one for each cycle, and SID_WAVE_SLACK more */
    uint32_t needed_from; /* the levels before this cycle may be left out */
    uint64_t moving;      /* gains the decimator's groups in which the level may change */
} SidTrace;

void sid_oscillator_init(SidOscillator *oscillator);
/* `reg` is SID_FREQ_LO to SID_CONTROL. */
void sid_oscillator_write(SidOscillator *oscillator, SidModel model, unsigned reg, uint8_t value);
/* One cycle of all three. */
void sid_oscillators_step(SidOscillator oscillators[SID_VOICES], const SidTables *tables);
/* Runs from cycle `begin` to `end`, at most SID_LONGEST_WAVE, with the same result. */
void sid_oscillators_run(SidOscillator oscillators[SID_VOICES], const SidTables *tables, uint32_t begin,
                         uint32_t end, SidTrace traces[SID_VOICES]);
