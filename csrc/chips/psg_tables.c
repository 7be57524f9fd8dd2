#include "chips/psg_tables.h"

/* Fractions of full scale, as published by Peter Sovietov with Ayumi. The AY's agree with Matthew Westcott's
   and Couriersud's readings of real chips: see docs/reference/accuracy.md. */
static const float AY_LEVELS[PSG_RAMP_STEPS / 2] = {
    0,       0.0100f, 0.0145f, 0.0211f, 0.0307f, 0.0455f, 0.0645f, 0.1074f,
    0.1266f, 0.2050f, 0.2922f, 0.3728f, 0.4925f, 0.6353f, 0.8056f, 1,
};
static const float YM_LEVELS[PSG_RAMP_STEPS] = {
    0,       0,       0.0047f, 0.0077f, 0.0110f, 0.0140f, 0.0170f, 0.0200f, 0.0244f, 0.0297f, 0.0351f,
    0.0404f, 0.0485f, 0.0583f, 0.0681f, 0.0778f, 0.0925f, 0.1111f, 0.1297f, 0.1485f, 0.1767f, 0.2116f,
    0.2464f, 0.2811f, 0.3337f, 0.4004f, 0.4674f, 0.5344f, 0.6352f, 0.7580f, 0.8799f, 1,
};

/* The AY's envelope has half the YM's steps, each twice as long. */
static float step_level(PsgModel model, unsigned step) {
    return model == PSG_AY ? AY_LEVELS[step / 2] : YM_LEVELS[step];
}

static unsigned envelope_step(unsigned shape, unsigned position) {
    enum { TOP = PSG_RAMP_STEPS - 1 };
    bool rising = shape & PSG_SHAPE_ATTACK;
    if (position > TOP) {
        if (!(shape & PSG_SHAPE_CONTINUE))
            return 0;
        if (shape & PSG_SHAPE_ALTERNATE)
            rising = !rising;
        if (shape & PSG_SHAPE_HOLD)
            return rising ? TOP : 0;
    }
    return rising ? position & TOP : TOP - (position & TOP);
}

void psg_tables_init(PsgTables *tables, PsgModel model, uint32_t sample_rate, CpuPath path) {
    *tables =
        (PsgTables){.model = model, .sample_rate = sample_rate, .envelope_stride = model == PSG_AY ? 2 : 1};
    for (unsigned volume = 0; volume <= PSG_LEVEL_VOLUME; volume++)
        tables->volume_levels[volume] = step_level(model, 2 * volume + 1);
    for (unsigned shape = 0; shape < PSG_SHAPES; shape++)
        for (unsigned position = 0; position < 2 * PSG_RAMP_STEPS; position++)
            tables->envelope_levels[shape][position] = step_level(model, envelope_step(shape, position));
    for (unsigned period = 1; period <= PSG_RUN_TICKS; period++) {
        for (unsigned tick = 0; tick < PSG_RUN_TICKS; tick += period) {
            tables->firings[period] |= UINT64_C(1) << tick;
            tables->squares[period] ^= UINT64_MAX << tick;
        }
    }
    step_kernel_init(&tables->kernel, sample_rate, path);
}

float psg_level(const PsgTables *tables, unsigned volume) {
    return tables->volume_levels[volume & PSG_LEVEL_VOLUME];
}
