/* The PSG's registers by name, and what sets an AY apart from a YM: its levels and its envelope. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "dsp/cpu.h"
#include "dsp/step_buffer.h"

typedef enum { PSG_AY, PSG_YM } PsgModel;

enum {
    PSG_TONE_FINE = 0, /* channel c adds 2c */
    PSG_TONE_COARSE = 1,
    PSG_NOISE_PERIOD = 6,
    PSG_MIXER = 7,
    PSG_LEVEL = 8, /* channel c adds c */
    PSG_ENVELOPE_FINE = 11,
    PSG_ENVELOPE_COARSE = 12,
    PSG_ENVELOPE_SHAPE = 13,
    PSG_REGISTERS = 16,
};

enum {
    PSG_MIXER_TONE_OFF = 0x01, /* channel c shifts these left by c */
    PSG_MIXER_NOISE_OFF = 0x08,
    PSG_LEVEL_VOLUME = 0x0f,
    PSG_LEVEL_FROM_ENVELOPE = 0x10,
    PSG_SHAPE_HOLD = 0x01,
    PSG_SHAPE_ALTERNATE = 0x02,
    PSG_SHAPE_ATTACK = 0x04,
    PSG_SHAPE_CONTINUE = 0x08,
};

enum {
    PSG_CHANNELS = 3,
    PSG_TICK_CYCLES = 8,
    PSG_RAMP_STEPS = 32,
    PSG_SHAPES = 16,
    PSG_RUN_TICKS = 64, /* the generators work on this many ticks at once, one to a bit */
    PSG_MIN_CLOCK_HZ = 100000,
    PSG_MAX_CLOCK_HZ = 10000000,
};

/* Read-only once made, so many chips can share it. It must outlive them and stay where it is. */
typedef struct {
    PsgModel model;
    uint32_t sample_rate;
    unsigned envelope_stride; /* positions that the envelope moves at once */
    float volume_levels[PSG_LEVEL_VOLUME + 1];
    float envelope_levels[PSG_SHAPES][2 * PSG_RAMP_STEPS];
    uint64_t firings[PSG_RUN_TICKS + 1]; /* by period: the ticks at which a counter fires, from bit 0 on */
    uint64_t
        squares[PSG_RUN_TICKS + 1]; /* by period: the ticks at which it has fired an odd number of times */
    StepKernel kernel;
} PsgTables;

void psg_tables_init(PsgTables *tables, PsgModel model, uint32_t sample_rate, CpuPath path);

/* A volume from 0 to 15, as a fraction of a channel's full scale. */
float psg_level(const PsgTables *tables, unsigned volume);
