/* What sets one SID apart from another: its DACs, combined waveforms and cutoff curve. */
#pragma once

#include <stdint.h>

#include "chips/sid_combined.h"
#include "dsp/cpu.h"

#define SID_DEFAULT_BRIGHTNESS 0.5f

enum { SID_WAVE_FULL_SCALE = 8 * (SID_PHASES - 1) };

/* A slope's DAC level from tables small enough for a vector register. With `fine` the phase's low byte less
   128 (inverted on a triangle's way down), it is top[phase >> 8] + step * fine + middle[fine >> 4 & 15] +
   bottom[fine & 15]. The last two add up to a signed byte. */
typedef struct {
    int8_t top_high[16], top_low[16], middle[16], bottom[16];
    uint8_t step;
} SidNibbleDac;

/* The sawtooth or the triangle after the DAC. */
typedef struct {
    SidNibbleDac by_nibble;
    int16_t by_phase[SID_PHASES];
} SidSlope;

/* An integrator's gain per half sample is fixed_gain + drive^2. Only the 6581 has a drive; the signal
   adds to it, and it is then kept between its least and its most. */
typedef struct {
    float code; /* the DAC's output, in steps of an ideal one */
    float hz;   /* for a faint signal */
    float fixed_gain, drive, least_drive, most_drive;
} SidCutoffResistor;

/* Read-only once made, so any number of chips may share one. */
typedef struct {
    SidModel model;
    CpuPath path;
    float sample_hz, brightness;
    int16_t wave_dac[SID_PHASES]; /* 0 to SID_WAVE_FULL_SCALE */
    SidSlope sawtooth, triangle;
    uint16_t combined[SID_COMBINATIONS][SID_PHASES];      /* by phase, with the pulse high */
    int16_t combined_level[SID_COMBINATIONS][SID_PHASES]; /* the same after the DAC */
    float envelope_dac[256];                              /* 0 to 1 */
    SidCutoffResistor cutoffs[SID_CUTOFFS];
    float drive_per_signal;                                         /* 6581 */
    float damping[16];                                              /* 1/Q by resonance */
    float lowpass_pole, lowpass_now, lowpass_before, highpass_pole; /* the C64's output stage */
} SidTables;

/* `brightness` places a 6581's cutoff curve among real chips, from 0 (dark) to 1 (bright). */
void sid_tables_init(SidTables *tables, SidModel model, double clock_hz, float brightness, CpuPath path);

/* The small-signal cutoff for the 11-bit register value. On the 6581 it dips at each major carry. */
float sid_cutoff_hz(const SidTables *tables, unsigned fc);

/* The same register value on a 6581 whose brightness is greater by `shift`. */
SidCutoffResistor sid_shifted_cutoff(const SidTables *tables, unsigned fc, float shift);
