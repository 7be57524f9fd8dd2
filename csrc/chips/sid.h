/* The MOS 6581 and 8580 SID. In each cycle the chip steps first and the bus access follows.
   docs/reference/accuracy.md says how close it comes to real chips, and what is not emulated. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "chips/sid_analog.h"
#include "chips/sid_envelope.h"
#include "chips/sid_oscillator.h"
#include "chips/sid_registers.h"
#include "chips/sid_tables.h"
#include "dsp/decimator.h"

/* Owns no memory, so it may be copied by assignment. */
typedef struct {
    const SidTables *tables;
    SidOscillator oscillators[SID_VOICES];
    SidEnvelope envelopes[SID_VOICES];
    int16_t recent_levels[SID_VOICES][DECIMATOR_TAPS]; /* of the waveform DACs, the last cycle last */
    SidAnalog analog;
    uint32_t bus_cycles; /* until `bus` fades */
    uint8_t bus;
    uint8_t paddles[2];   /* what POTX and POTY read; the caller may set them */
    uint8_t sample_cycle; /* how many cycles of the coming sample have run */
    uint8_t muted_voices; /* not in a real chip: a bit for each that runs unheard; the caller may set them */
} Sid;

typedef struct {
    uint32_t cycle, reg, value;
} SidWrite;

/* Writes yet to be made, in order of time. `now` is the cycle that their count has reached. */
typedef struct {
    const SidWrite *next;
    size_t count;
    uint32_t now;
} SidWriteQueue;

/* A chip just powered on. `tables` must outlive it. */
void sid_init(Sid *sid, const SidTables *tables);
/* The reset pin: clears the registers and envelopes, but not the oscillators' phases. */
void sid_reset(Sid *sid);
void sid_write(Sid *sid, uint8_t reg, uint8_t value);
uint8_t sid_read(Sid *sid, uint8_t reg);

/* Steps `cycles` and returns how many samples fell due, one every SID_CYCLES_PER_SAMPLE. They are the
   same however a run is split, and on every CpuPath. `ext_in` is NULL or holds one sample for each
   of them, full scale 1. The caller turns denormals off. */
size_t sid_run(Sid *sid, uint32_t cycles, const float *ext_in, float *out);
/* sid_run, making each write as it falls due, up to and including those after the last cycle. */
size_t sid_play(Sid *sid, SidWriteQueue *writes, uint32_t cycles, const float *ext_in, float *out);
/* The first half of sid_run, for a caller that runs the analogue halves of several chips together. It must
   end no later than SID_BLOCK_CYCLES after the coming sample's start. */
size_t sid_run_to_buses(Sid *sid, uint32_t cycles, const float *ext_in, SidBuses buses);
/* sid_run one cycle at a time with no shortcut: the oracle for sid_run. */
size_t sid_run_stepwise(Sid *sid, uint32_t cycles, const float *ext_in, float *out);
