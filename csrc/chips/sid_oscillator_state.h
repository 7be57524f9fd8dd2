/* What one SID oscillator remembers from a cycle to the next. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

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
