#include "chips/psg.h"

#include "chips/psg_atari_mix.h"
#include "chips/psg_generators.h"

/* Bits of fraction in Psg.frames_per_unit. */
enum { FRAME_BITS = 52 };

_Static_assert((int)PSG_RUN_TICKS <= (int)STEP_BATCH, "every tick of a run may be a step");

static const uint8_t USED_BITS[PSG_REGISTERS] = {
    0xff, 0x0f, 0xff, 0x0f, 0xff, 0x0f, 0x1f, 0xff, 0x1f, 0x1f, 0x1f, 0xff, 0xff, 0x0f, 0xff, 0xff,
};

static const float PANNING[][2][PSG_CHANNELS] = {
    [PSG_MONO] = {{1, 1, 1}},
    [PSG_STEREO_ABC] = {{2, 1, 0}, {0, 1, 2}},
    [PSG_STEREO_ACB] = {{2, 0, 1}, {0, 2, 1}},
};

/* What the generators did in a run of ticks, one bit for each. */
typedef struct {
    uint64_t high[PSG_CHANNELS];
    uint64_t envelope_moves;
    uint64_t changes;           /* the ticks at which the output may change */
    unsigned envelope_position; /* before the run */
} Run;

static unsigned output_count(const Psg *psg) {
    return psg->layout == PSG_STEREO_ABC || psg->layout == PSG_STEREO_ACB ? 2 : 1;
}

static unsigned used_bits(const Psg *psg, unsigned reg) {
    return psg->registers[reg] & USED_BITS[reg];
}

static uint32_t tick_units(const Psg *psg) {
    return PSG_TICK_CYCLES * psg->tables->sample_rate;
}

static uint32_t step_time(uint64_t frames) {
    return (uint32_t)(frames >> (FRAME_BITS - STEP_TIME_BITS));
}

static const float *envelope_levels(const Psg *psg) {
    return psg->tables->envelope_levels[used_bits(psg, PSG_ENVELOPE_SHAPE)];
}

/* A source that the mixer turns off counts as high. So with both off, the level itself is played. */
static uint64_t mix_channel(const Psg *psg, unsigned channel, uint64_t tone, uint64_t noise) {
    unsigned mixer = psg->registers[PSG_MIXER] >> channel;
    return (tone | psg_all_ticks_if(mixer & PSG_MIXER_TONE_OFF)) &
           (noise | psg_all_ticks_if(mixer & PSG_MIXER_NOISE_OFF));
}

static bool channel_is_high(const Psg *psg, unsigned channel) {
    return mix_channel(psg, channel, psg->generators.tones[channel].high, psg->generators.noise_bits) & 1;
}

static void weigh_channels(Psg *psg, unsigned side) {
    PsgOutput *output = &psg->outputs[side];
    for (unsigned channel = 0; channel < PSG_CHANNELS; channel++) {
        unsigned level = psg->registers[PSG_LEVEL + channel], bit = 1u << channel;
        float gain = PSG_CHANNEL_SWING * PANNING[psg->layout][side][channel];
        float fixed = level & PSG_LEVEL_FROM_ENVELOPE ? 0 : gain * psg_level(psg->tables, level);
        float enveloped = level & PSG_LEVEL_FROM_ENVELOPE ? gain : 0;
        for (unsigned others = 0; others < bit; others++) {
            output->fixed[bit | others] = output->fixed[others] + fixed;
            output->enveloped[bit | others] = output->enveloped[others] + enveloped;
        }
    }
}

static float output_level(const PsgOutput *output, unsigned high_channels, float envelope) {
    return output->fixed[high_channels] + output->enveloped[high_channels] * envelope;
}

static float atari_level(const Psg *psg, unsigned high_channels, float envelope) {
    float levels[PSG_CHANNELS];
    for (unsigned channel = 0; channel < PSG_CHANNELS; channel++) {
        unsigned level = psg->registers[PSG_LEVEL + channel];
        levels[channel] = (float)(high_channels >> channel & 1) *
                          (level & PSG_LEVEL_FROM_ENVELOPE ? envelope : psg_level(psg->tables, level));
    }
    return PSG_CHANNEL_SWING * psg_atari_mix(levels[0], levels[1], levels[2]);
}

/* The mixer and the DACs wait for no tick, so a write is heard from its own cycle. */
static void apply_writes(Psg *psg) {
    unsigned high_channels = 0;
    for (unsigned channel = 0; channel < PSG_CHANNELS; channel++)
        high_channels |= (unsigned)channel_is_high(psg, channel) << channel;
    float envelope = envelope_levels(psg)[psg->generators.envelope_position];
    for (unsigned side = 0; side < output_count(psg); side++) {
        PsgOutput *output = &psg->outputs[side];
        Step step = {.time = step_time(psg->now * psg->frames_per_unit)};
        if (psg->layout == PSG_ATARI_ST) {
            step.level = atari_level(psg, high_channels, envelope);
        } else {
            weigh_channels(psg, side);
            step.level = output_level(output, high_channels, envelope);
        }
        if (step.level != output->buffer.level)
            step_buffer_add(&output->buffer, &psg->tables->kernel, &step, 1);
    }
    psg->mix_is_stale = false;
}

static Run run_generators(Psg *psg, unsigned ticks) {
    PsgGenerators *generators = &psg->generators;
    bool was_high[PSG_CHANNELS], noise_heard = false, envelope_heard = false;
    for (unsigned channel = 0; channel < PSG_CHANNELS; channel++) {
        unsigned level = used_bits(psg, PSG_LEVEL + channel);
        was_high[channel] = channel_is_high(psg, channel);
        noise_heard |= level && !(psg->registers[PSG_MIXER] >> channel & PSG_MIXER_NOISE_OFF);
        envelope_heard |= level & PSG_LEVEL_FROM_ENVELOPE;
    }

    Run run = {.envelope_position = generators->envelope_position};
    uint64_t moves = psg_run_envelope(generators, psg->tables, ticks, psg->registers[PSG_ENVELOPE_SHAPE]);
    run.changes = run.envelope_moves = envelope_heard ? moves : 0;
    uint64_t noise = psg_run_noise(generators, psg->tables, ticks, noise_heard);
    for (unsigned channel = 0; channel < PSG_CHANNELS; channel++) {
        uint64_t tone = psg_run_counter(&generators->tones[channel], psg->tables, ticks).high;
        uint64_t high = run.high[channel] = mix_channel(psg, channel, tone, noise);
        if (used_bits(psg, PSG_LEVEL + channel))
            run.changes |= (high ^ (high << 1 | was_high[channel])) & psg_first_ticks(ticks);
    }
    return run;
}

static unsigned high_channels_at(const Run *run, unsigned tick) {
    return (run->high[0] >> tick & 1) + 2 * ((run->high[1] >> tick & 1) + 2 * (run->high[2] >> tick & 1));
}

/* Noise makes any branch on the signal within these loops a coin toss, so there is none. */
static void place_steps(const Psg *psg, PsgOutput *output, const Run *run) {
    const uint64_t start = psg->next_tick * psg->frames_per_unit;
    const uint64_t spacing = tick_units(psg) * psg->frames_per_unit;
    const float *envelope = envelope_levels(psg);
    const bool is_atari = psg->layout == PSG_ATARI_ST;
    unsigned position = run->envelope_position;
    Step steps[PSG_RUN_TICKS], *step = steps;
    if (run->envelope_moves || is_atari) {
        for (uint64_t changes = run->changes; changes; changes &= changes - 1) {
            unsigned tick = (unsigned)__builtin_ctzll(changes);
            position += psg->tables->envelope_stride * (run->envelope_moves >> tick & 1);
            unsigned high_channels = high_channels_at(run, tick);
            float height = envelope[position % (2 * PSG_RAMP_STEPS)];
            float level = is_atari ? atari_level(psg, high_channels, height)
                                   : output_level(output, high_channels, height);
            *step++ = (Step){step_time(start + tick * spacing), level};
        }
    } else {
        float levels[1 << PSG_CHANNELS];
        for (unsigned high_channels = 0; high_channels < 1 << PSG_CHANNELS; high_channels++)
            levels[high_channels] = output_level(output, high_channels, envelope[position]);
        for (uint64_t changes = run->changes; changes; changes &= changes - 1) {
            unsigned tick = (unsigned)__builtin_ctzll(changes);
            *step++ = (Step){step_time(start + tick * spacing), levels[high_channels_at(run, tick)]};
        }
    }
    step_buffer_add(&output->buffer, &psg->tables->kernel, steps, (size_t)(step - steps));
}

/* Runs every tick up to and including the time `end`, which lies within the page. */
static void run_until(Psg *psg, uint32_t end) {
    if (psg->mix_is_stale)
        apply_writes(psg);
    uint32_t left = end < psg->next_tick ? 0 : (end - psg->next_tick) / tick_units(psg) + 1;
    while (left) {
        unsigned ticks = left < PSG_RUN_TICKS ? left : PSG_RUN_TICKS;
        Run run = run_generators(psg, ticks);
        for (unsigned side = 0; run.changes && side < output_count(psg); side++)
            place_steps(psg, &psg->outputs[side], &run);
        psg->next_tick += ticks * tick_units(psg);
        left -= ticks;
    }
    psg->now = end;
}

/* Lets `units` of time pass, page by page, and returns the number of frames written. */
static size_t advance(Psg *psg, float *out, uint64_t units) {
    const uint32_t page_units = STEP_PAGE_FRAMES * psg->clock_hz;
    const unsigned sides = output_count(psg);
    size_t written = 0;
    while (units) {
        uint32_t span = units < page_units - psg->now ? (uint32_t)units : page_units - psg->now;
        run_until(psg, psg->now + span);
        units -= span;

        uint32_t due = psg->now / psg->clock_hz;
        for (unsigned side = 0; due > psg->frame && side < sides; side++)
            step_buffer_read(&psg->outputs[side].buffer, &psg->tables->kernel, psg->frame, due,
                             out + written * sides + side, sides);
        written += due - psg->frame;
        psg->frame = due % STEP_PAGE_FRAMES;
        if (due == STEP_PAGE_FRAMES) {
            psg->now = 0;
            psg->next_tick -= page_units;
        }
    }
    return written;
}

static uint32_t units_into_frame(const Psg *psg) {
    return psg->now - psg->frame * psg->clock_hz;
}

void psg_init(Psg *psg, const PsgTables *tables, uint32_t clock_hz) {
    *psg = (Psg){
        .tables = tables,
        .clock_hz = PSG_MIN_CLOCK_HZ,
        .generators =
            {
                .tones = {{.period = 1}, {.period = 1}, {.period = 1}},
                .noise = {.period = 1},
                .envelope = {.period = 1},
                .noise_bits = 1,
                .envelope_position = PSG_RAMP_STEPS,
            },
    };
    psg->next_tick = tick_units(psg);
    psg_set_clock(psg, clock_hz);
}

void psg_set_layout(Psg *psg, PsgLayout layout) {
    psg->layout = layout;
    psg->mix_is_stale = true;
}

/* The share of the time for which a channel is high. */
static float duty(const Psg *psg, unsigned channel) {
    unsigned mixer = psg->registers[PSG_MIXER] >> channel;
    return (mixer & PSG_MIXER_TONE_OFF ? 1 : 0.5f) * (mixer & PSG_MIXER_NOISE_OFF ? 1 : 0.5f);
}

static float mean_added_level(const Psg *psg) {
    float mean = 0;
    for (unsigned channel = 0; channel < PSG_CHANNELS; channel++) {
        unsigned level = psg->registers[PSG_LEVEL + channel];
        if (!(level & PSG_LEVEL_FROM_ENVELOPE))
            mean += PSG_CHANNEL_SWING * psg_level(psg->tables, level) * duty(psg, channel);
    }
    return mean;
}

static float mean_atari_level(const Psg *psg) {
    float mean = 0;
    for (unsigned high_channels = 0; high_channels < 1 << PSG_CHANNELS; high_channels++) {
        float share = 1;
        for (unsigned channel = 0; channel < PSG_CHANNELS; channel++)
            share *= high_channels >> channel & 1 ? duty(psg, channel) : 1 - duty(psg, channel);
        mean += share * atari_level(psg, high_channels, 0);
    }
    return mean;
}

void psg_settle(Psg *psg) {
    psg->outputs[0].buffer.level =
        psg->layout == PSG_ATARI_ST ? mean_atari_level(psg) : mean_added_level(psg);
}

void psg_set_clock(Psg *psg, uint32_t clock_hz) {
    clock_hz = clock_hz < PSG_MIN_CLOCK_HZ ? PSG_MIN_CLOCK_HZ : clock_hz;
    clock_hz = clock_hz > PSG_MAX_CLOCK_HZ ? PSG_MAX_CLOCK_HZ : clock_hz;
    uint32_t until_tick = psg->next_tick - psg->now;
    psg->now = (uint32_t)((uint64_t)psg->now * clock_hz / psg->clock_hz);
    psg->next_tick = psg->now + until_tick;
    psg->clock_hz = clock_hz;
    /* Rounded up, so that no step falls back into a frame that has been read. */
    psg->frames_per_unit = (UINT64_C(1) << FRAME_BITS) / clock_hz + 1;
}

void psg_reset(Psg *psg) {
    PsgLayout layout = psg->layout;
    psg_init(psg, psg->tables, psg->clock_hz);
    psg_set_layout(psg, layout);
}

/* Period 0 acts as period 1. */
static void set_period(PsgCounter *counter, unsigned coarse, unsigned fine) {
    counter->period = coarse || fine ? coarse << 8 | fine : 1;
}

void psg_write(Psg *psg, uint8_t reg, uint8_t value) {
    if (reg >= PSG_REGISTERS)
        return;
    psg->registers[reg] = value;
    PsgGenerators *generators = &psg->generators;
    if (reg < PSG_NOISE_PERIOD) {
        unsigned channel = reg / 2u;
        set_period(&generators->tones[channel], used_bits(psg, PSG_TONE_COARSE + 2 * channel),
                   used_bits(psg, PSG_TONE_FINE + 2 * channel));
    } else if (reg == PSG_NOISE_PERIOD) {
        set_period(&generators->noise, 0, used_bits(psg, reg));
    } else if (reg == PSG_ENVELOPE_FINE || reg == PSG_ENVELOPE_COARSE) {
        set_period(&generators->envelope, used_bits(psg, PSG_ENVELOPE_COARSE),
                   used_bits(psg, PSG_ENVELOPE_FINE));
    } else {
        if (reg == PSG_ENVELOPE_SHAPE) {
            generators->envelope = (PsgCounter){.period = generators->envelope.period};
            generators->envelope_position = 0;
        }
        psg->mix_is_stale = true;
    }
}

uint8_t psg_read(const Psg *psg, uint8_t reg) {
    if (reg >= PSG_REGISTERS)
        return 0xff;
    return psg->tables->model == PSG_AY ? (uint8_t)used_bits(psg, reg) : psg->registers[reg];
}

void psg_render(Psg *psg, float *out, size_t frames) {
    if (frames)
        advance(psg, out, (uint64_t)frames * psg->clock_hz - units_into_frame(psg));
}

size_t psg_clock(Psg *psg, float *out, uint32_t cycles) {
    return advance(psg, out, (uint64_t)cycles * psg->tables->sample_rate);
}

size_t psg_frames_due(const Psg *psg, uint32_t cycles) {
    return (units_into_frame(psg) + (uint64_t)cycles * psg->tables->sample_rate) / psg->clock_hz;
}

size_t psg_play(Psg *psg, float *out, uint32_t cycles, const PsgWrite *writes, size_t count) {
    size_t frames = 0;
    uint32_t cycle = 0;
    for (const PsgWrite *write = writes; write < writes + count; cycle = write++->cycle) {
        frames += psg_clock(psg, out + frames * output_count(psg), write->cycle - cycle);
        psg_write(psg, (uint8_t)write->reg, (uint8_t)write->value);
    }
    return frames + psg_clock(psg, out + frames * output_count(psg), cycles - cycle);
}
