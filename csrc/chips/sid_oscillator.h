/* The SID's three oscillators and their waveform logic, exact to the cycle. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "chips/sid_tables.h"
#include "chips/sid_waves.h"

typedef struct {
    uint32_t accumulator;  /* 24 bits */
    uint32_t noise;        /* 23 bits */
    uint32_t leak_cycles;  /* until TEST next lets the noise register leak */
    uint32_t drain_cycles; /* until a floating waveform next loses bits */
    uint16_t frequency, pulse_width;
    uint16_t waveform;       /* 12 bits, as the DAC gets them */
    uint16_t readable;       /* the same as OSC3 gets them */
    uint16_t previous_phase; /* with ring modulation applied */
    uint8_t control;
    uint8_t control_under_test; /* nonzero from the write that clears TEST to the shift that it causes */
    uint8_t shift_delay;        /* cycles until the noise register shifts; 0 if it is not about to */
    bool pulse_high;            /* the comparison, which takes effect a cycle later */
} SidOscillator;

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
