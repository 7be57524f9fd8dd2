/* The General Instrument AY-3-8910 (8912, 8913) and the Yamaha YM2149.

   register   7  6  5  4  3  2  1  0
   0, 2, 4    tone period, low byte      channels A, B, C: clock / (16 x period) Hz
   1, 3, 5    .  .  .  .  high bits
   6          .  .  .  noise period
   7          ports nC nB nA tC tB tA    a 1 turns that channel's noise or tone off
   8, 9, 10   .  .  .  E  volume         E: the envelope sets the level
   11, 12     envelope period            low, high: a ramp lasts 256 x period clocks
   13         .  .  .  .  C  At Al H     continue, attack, alternate, hold; any write restarts it
   14, 15     ports                      they only keep what was written

   Not emulated: the ports' pins, the YM's clock divider (halve the clock instead), and other loads than
   about 1 kohm or an Atari ST's. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "chips/psg_generators.h"

/* In stereo the letters name the channels at left, centre and right. The two sides' mean is the mono mix.
   The Atari ST's is mono too, but its channels do not add: see psg_atari_mix.h. */
typedef enum { PSG_MONO, PSG_STEREO_ABC, PSG_STEREO_ACB, PSG_ATARI_ST } PsgLayout;

/* Peak to peak, of one mono channel at volume 15. Short of a third, as band-limited edges overshoot. */
#define PSG_CHANNEL_SWING 0.3f

/* The mono output, or one side of the stereo pair. */
typedef struct {
    /* By the set of channels that are high: the level is fixed + enveloped x the envelope's level. */
    float fixed[1 << PSG_CHANNELS], enveloped[1 << PSG_CHANNELS];
    StepBuffer buffer;
} PsgOutput;

/* May be copied by assignment. Time counts in units of 1 / (clock x sample rate) seconds: both a cycle
   and a frame are a whole number of them, so nothing drifts. */
typedef struct {
    const PsgTables *tables;
    uint32_t clock_hz;
    uint64_t frames_per_unit; /* fixed point */
    uint32_t now, next_tick;  /* units since the step buffers' page began */
    uint32_t frame;           /* of that page, the next to fall due */
    PsgLayout layout;
    bool mix_is_stale;
    uint8_t registers[PSG_REGISTERS];
    PsgGenerators generators;
    PsgOutput outputs[2];
} Psg;

typedef struct {
    uint32_t cycle, reg, value;
} PsgWrite;

/* A mono chip, just powered on. Here and below, the clock is held within its limits. */
void psg_init(Psg *psg, const PsgTables *tables, uint32_t clock_hz);

/* Call it before rendering. In stereo a frame is two floats, left first. */
void psg_set_layout(Psg *psg, PsgLayout layout);

/* Starts a mono output from the mean level of the fixed volumes, as if the chip had held them for a while.
   The pins are never negative, so a steady level would otherwise begin with a thump. */
void psg_settle(Psg *psg);

/* The waves go on from where they are, so there is no click. */
void psg_set_clock(Psg *psg, uint32_t clock_hz);

/* Back to power-on, with the same clock and layout. */
void psg_reset(Psg *psg);

/* An address above 15 deselects the chip: it ignores the write, and the bus reads 0xff. */
void psg_write(Psg *psg, uint8_t reg, uint8_t value);
uint8_t psg_read(const Psg *psg, uint8_t reg);

/* Runs until `frames` more have fallen due. The samples have no DC, stay within +-1, and do not depend on
   how the run is split into calls. */
void psg_render(Psg *psg, float *out, size_t frames);

/* Runs exactly `cycles` and returns the number of frames written, which psg_frames_due tells beforehand. */
size_t psg_clock(Psg *psg, float *out, uint32_t cycles);
size_t psg_frames_due(const Psg *psg, uint32_t cycles);

/* As psg_clock, with writes on the way. They are in order of time, and none is later than `cycles`. */
size_t psg_play(Psg *psg, float *out, uint32_t cycles, const PsgWrite *writes, size_t count);
