#include "chips/sid.h"

#include <string.h>

#include "chips/sid_routing.h"

/* How long the data bus keeps its last byte, from the VICE test "bitfade". */
static const uint32_t BUS_HOLD_CYCLES[] = {[SID_6581] = 7400, [SID_8580] = 660000};

enum { PADDLE_UNCONNECTED = 0xFF, LEVELS_OVERLAP = DECIMATOR_TAPS - SID_CYCLES_PER_SAMPLE };
_Static_assert((int)SID_BLOCK_CYCLES <= SID_LONGEST_WAVE, "a block is drawn in one piece");

void sid_init(Sid *sid, const SidTables *tables) {
    *sid = (Sid){.tables = tables, .paddles = {PADDLE_UNCONNECTED, PADDLE_UNCONNECTED}};
    for (int voice = 0; voice < SID_VOICES; voice++) {
        sid_oscillator_init(&sid->oscillators[voice]);
        sid_envelope_init(&sid->envelopes[voice]);
    }
}

void sid_reset(Sid *sid) {
    for (int voice = 0; voice < SID_VOICES; voice++) {
        uint32_t accumulator = sid->oscillators[voice].accumulator;
        sid_oscillator_init(&sid->oscillators[voice]);
        sid->oscillators[voice].accumulator = accumulator;
        sid_envelope_init(&sid->envelopes[voice]);
    }
    sid->analog = (SidAnalog){0};
    sid->bus = 0;
}

static uint8_t drive_bus(Sid *sid, uint8_t value) {
    sid->bus_cycles = BUS_HOLD_CYCLES[sid->tables->model];
    return sid->bus = value;
}

static void fade_bus(Sid *sid, uint32_t cycles) {
    if (sid->bus_cycles > cycles)
        sid->bus_cycles -= cycles;
    else
        sid->bus = 0;
}

void sid_write(Sid *sid, uint8_t reg, uint8_t value) {
    drive_bus(sid, value);
    reg %= SID_ADDRESSES;
    if (reg < SID_FC_LO) {
        unsigned voice = reg / SID_VOICE_STRIDE, offset = reg % SID_VOICE_STRIDE;
        if (offset <= SID_CONTROL)
            sid_oscillator_write(&sid->oscillators[voice], sid->tables->model, offset, value);
        if (offset >= SID_CONTROL)
            sid_envelope_write(&sid->envelopes[voice], offset, value);
    } else if (reg <= SID_MODE_VOL) {
        sid_analog_write(&sid->analog, reg, value, sid->sample_cycle);
    }
}

uint8_t sid_read(Sid *sid, uint8_t reg) {
    switch (reg % SID_ADDRESSES) {
    case SID_POTX:
        return drive_bus(sid, sid->paddles[0]);
    case SID_POTY:
        return drive_bus(sid, sid->paddles[1]);
    case SID_OSC3:
        return drive_bus(sid, sid->oscillators[2].readable >> 4);
    case SID_ENV3:
        return drive_bus(sid, sid->envelopes[2].previous_level);
    default:
        return sid->bus;
    }
}

static void mute_voices(const Sid *sid, SidVoiceBlock *block) {
    for (int voice = 0; sid->muted_voices >> voice && voice < SID_VOICES; voice++)
        if (sid->muted_voices >> voice & 1)
            block->envelope[voice] = (SidGains){.steady = true};
}

size_t sid_run_to_buses(Sid *sid, uint32_t cycles, const float *ext_in, SidBuses buses) {
    enum { START = DECIMATOR_TAPS }; /* where the coming sample starts, after the recent levels */
    _Alignas(64) int16_t levels[SID_VOICES][START + SID_BLOCK_CYCLES + SID_WAVE_SLACK];
    _Alignas(64) SidVoiceBlock block;
    const SidTables *tables = sid->tables;
    const uint32_t begin = sid->sample_cycle, end = begin + cycles;
    const size_t count = end / SID_CYCLES_PER_SAMPLE;

    /* Of a voice that is not heard, only the levels that the next run starts from are needed. */
    const uint32_t recent = end > DECIMATOR_TAPS ? end - DECIMATOR_TAPS : 0;
    SidTrace traces[SID_VOICES];
    for (int voice = 0; voice < SID_VOICES; voice++) {
        block.heard[voice] =
            !sid_envelope_is_shut(&sid->envelopes[voice]) && !sid_is_switched_off(&sid->analog, voice);
        traces[voice] =
            (SidTrace){levels[voice] + START, block.heard[voice] ? 0 : recent, decimator_groups(0, begin)};
        memcpy(traces[voice].levels + begin - DECIMATOR_TAPS, sid->recent_levels[voice],
               sizeof sid->recent_levels[voice]);
    }
    sid_oscillators_run(sid->oscillators, tables, begin, end, traces);
    for (int voice = 0; voice < SID_VOICES; voice++)
        sid_envelope_run(&sid->envelopes[voice], begin, end, tables->envelope_dac, &block.envelope[voice]);
    for (int voice = 0; voice < SID_VOICES; voice++) {
        const SidTrace *trace = &traces[voice];
        if (block.heard[voice])
            decimate(tables->path, trace->levels - LEVELS_OVERLAP, block.wave[voice], count, trace->moving);
        memcpy(sid->recent_levels[voice], trace->levels + end - DECIMATOR_TAPS,
               sizeof sid->recent_levels[voice]);
    }
    mute_voices(sid, &block);
    sid_route(&sid->analog, sid->tables, &block, ext_in, buses, count);
    fade_bus(sid, cycles);
    sid->sample_cycle = end % SID_CYCLES_PER_SAMPLE;
    return count;
}

static SidWrite take_write(SidWriteQueue *writes) {
    writes->count--;
    return *writes->next++;
}

/* Cutoff, filter mode and volume act after the buses. */
static bool leaves_buses_alone(const Sid *sid, SidWrite write) {
    return write.reg == SID_FC_LO || write.reg == SID_FC_HI ||
           (write.reg == SID_MODE_VOL && !((write.value ^ sid->analog.mode_volume) & SID_VOICE3_OFF));
}

/* How many of `cycles` the digital half can run in one go. */
static uint32_t block_length(const Sid *sid, const SidWriteQueue *writes, uint32_t cycles) {
    const uint32_t room = SID_BLOCK_CYCLES - sid->sample_cycle, length = cycles < room ? cycles : room;
    for (size_t i = 0; i < writes->count && writes->next[i].cycle - writes->now < length; i++)
        if (!leaves_buses_alone(sid, writes->next[i]))
            return writes->next[i].cycle - writes->now;
    return length;
}

static void run_analog(Sid *sid, SidBuses buses, float *out, size_t first, size_t end) {
    if (first < end)
        sid_analog_run(&sid->analog, sid->tables, (SidBuses){buses.filtered + first, buses.direct + first},
                       out + first, end - first);
}

/* The analogue half follows the digital one, stopping for each write on the way. */
static size_t play_block(Sid *sid, SidWriteQueue *writes, uint32_t cycles, const float *ext_in, float *out) {
    _Alignas(64) float filtered[SID_BLOCK_SAMPLES], direct[SID_BLOCK_SAMPLES];
    const SidBuses buses = {filtered, direct};
    const uint32_t begin = sid->sample_cycle;
    const size_t count = sid_run_to_buses(sid, cycles, ext_in, buses);
    size_t done = 0;
    while (writes->count && writes->next->cycle - writes->now < cycles) {
        const SidWrite write = take_write(writes);
        const uint32_t passed = write.cycle - writes->now, sample = (begin + passed) / SID_CYCLES_PER_SAMPLE;
        run_analog(sid, buses, out, done, sample);
        done = sample;
        sid_analog_write(&sid->analog, write.reg, (uint8_t)write.value,
                         (begin + passed) % SID_CYCLES_PER_SAMPLE);
        drive_bus(sid, (uint8_t)write.value);
        fade_bus(sid, cycles - passed);
    }
    run_analog(sid, buses, out, done, count);
    writes->now += cycles;
    return count;
}

size_t sid_play(Sid *sid, SidWriteQueue *writes, uint32_t cycles, const float *ext_in, float *out) {
    for (size_t count = 0;;) {
        while (writes->count && writes->next->cycle == writes->now) {
            const SidWrite write = take_write(writes);
            sid_write(sid, (uint8_t)write.reg, (uint8_t)write.value);
        }
        if (!cycles)
            return count;
        const uint32_t length = block_length(sid, writes, cycles);
        count += play_block(sid, writes, length, ext_in ? ext_in + count : NULL, out + count);
        cycles -= length;
    }
}

size_t sid_run(Sid *sid, uint32_t cycles, const float *ext_in, float *out) {
    return sid_play(sid, &(SidWriteQueue){0}, cycles, ext_in, out);
}

static float stepwise_sample(Sid *sid, const float *ext_in) {
    SidVoiceBlock block;
    for (int voice = 0; voice < SID_VOICES; voice++) {
        block.wave[voice][0] = decimate_one(sid->recent_levels[voice]);
        block.heard[voice] = true;
        block.envelope[voice].steady = false;
        block.envelope[voice].values[0] = sid->tables->envelope_dac[sid->envelopes[voice].level];
    }
    float filtered, direct, sample;
    mute_voices(sid, &block);
    sid_route(&sid->analog, sid->tables, &block, ext_in, (SidBuses){&filtered, &direct}, 1);
    sid_analog_run(&sid->analog, sid->tables, (SidBuses){&filtered, &direct}, &sample, 1);
    return sample;
}

size_t sid_run_stepwise(Sid *sid, uint32_t cycles, const float *ext_in, float *out) {
    size_t count = 0;
    for (; cycles; cycles--) {
        fade_bus(sid, 1);
        sid_oscillators_step(sid->oscillators, sid->tables);
        for (int voice = 0; voice < SID_VOICES; voice++) {
            int16_t *levels = sid->recent_levels[voice];
            memmove(levels, levels + 1, (DECIMATOR_TAPS - 1) * sizeof *levels);
            levels[DECIMATOR_TAPS - 1] = sid->tables->wave_dac[sid->oscillators[voice].waveform];
            sid_envelope_step(&sid->envelopes[voice]);
        }
        sid->sample_cycle = (sid->sample_cycle + 1) % SID_CYCLES_PER_SAMPLE;
        if (sid->sample_cycle == 0) {
            out[count] = stepwise_sample(sid, ext_in ? ext_in + count : NULL);
            count++;
        }
    }
    return count;
}
