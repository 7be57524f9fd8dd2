/* The oscillators' fast path. Between two cycles in which an accumulator jumps, each is a straight line
   and each voice can be computed on its own, in vectors. The jumps go to the one-cycle stepper. */
#include "chips/sid_oscillator.h"
#include "chips/sid_oscillator_step.h"
#include "dsp/decimator.h"

/* Part of one voice's run, in which no accumulator jumps. */
typedef struct {
    const SidTables *tables;
    const SidWaves *waves;
    SidTrace *trace;
    SidRamp source; /* the accumulator of the voice before, as of the trace's cycle 0 */
} Stretch;

static uint32_t least(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

/* The accumulator from the next cycle on. */
static SidRamp ramp_of(const SidOscillator *oscillator) {
    uint32_t frequency = oscillator->control & SID_TEST ? 0 : oscillator->frequency;
    return (SidRamp){oscillator->accumulator + frequency, frequency};
}

static SidRamp later(SidRamp ramp, uint32_t cycles) {
    return (SidRamp){ramp.first + cycles * ramp.frequency, ramp.frequency};
}

/* How many of the next `cycles` pass before the ramp has gained `distance`. */
static uint32_t cycles_within(uint32_t distance, uint32_t frequency, uint32_t cycles) {
    return cycles * frequency < distance ? cycles : (distance - 1) / frequency;
}

static uint32_t cycles_before_rise(uint32_t bit, SidRamp ramp, uint32_t cycles) {
    uint32_t since_rise = (ramp.first - ramp.frequency + bit) & (2 * bit - 1);
    return cycles_within(2 * bit - since_rise, ramp.frequency, cycles);
}

static uint32_t cycles_before_jump(const SidOscillator oscillators[SID_VOICES], SidModel model,
                                   uint32_t cycles) {
    for (int voice = 0; voice < SID_VOICES; voice++) {
        const SidOscillator *oscillator = &oscillators[voice];
        if (oscillator->control & SID_SYNC)
            cycles = cycles_before_rise(ACCUMULATOR_TOP, ramp_of(&oscillators[source_of(voice)]), cycles);
        if (may_clear_top_bit(oscillator->control, model)) {
            if (oscillator->accumulator & ACCUMULATOR_TOP)
                return 0;
            cycles = cycles_before_rise(ACCUMULATOR_TOP, ramp_of(oscillator), cycles);
        }
    }
    return cycles;
}

static void record(SidTrace *trace, const SidTables *tables, const SidOscillator *oscillator,
                   uint32_t cycle) {
    trace->levels[cycle] = tables->wave_dac[oscillator->waveform];
    trace->moving |= decimator_groups(cycle, cycle + 1);
}

__attribute__((noinline)) static void step_voice(SidOscillator *oscillator, const Stretch *stretch,
                                                 uint32_t begin, uint32_t end) {
    for (uint32_t cycle = begin; cycle < end; cycle++) {
        advance(oscillator, stretch->tables->model);
        update_waveform(oscillator, stretch->tables, later(stretch->source, cycle).first);
        record(stretch->trace, stretch->tables, oscillator, cycle);
    }
}

/* Moves the accumulator and the noise on, where nothing writes back. */
static void skip(SidOscillator *oscillator, uint32_t cycles) {
    const uint32_t frequency = oscillator->frequency, period = 2 * NOISE_CLOCK;
    /* A rise in the last SHIFT_DELAY cycles has yet to shift. */
    uint32_t travel = ((oscillator->accumulator + NOISE_CLOCK) & (period - 1)) + cycles * frequency;
    uint32_t shifts = travel / period, since_rise = travel % period;
    uint8_t delay = oscillator->shift_delay > cycles ? oscillator->shift_delay - cycles : 0;
    if (shifts && since_rise < SHIFT_DELAY * frequency)
        delay = since_rise < frequency ? SHIFT_DELAY : 1;
    shifts += (oscillator->shift_delay != 0) - (delay != 0);
    for (; shifts > SID_NOISE_MOST_SHIFTS; shifts -= SID_NOISE_MOST_SHIFTS)
        oscillator->noise = sid_noise_shifted(oscillator->noise, SID_NOISE_MOST_SHIFTS);
    oscillator->noise = sid_noise_shifted(oscillator->noise, shifts);
    oscillator->shift_delay = delay;
    oscillator->accumulator = (oscillator->accumulator + cycles * frequency) & ACCUMULATOR_MASK;
}

static void draw_constant(const Stretch *stretch, uint32_t cycle, uint32_t cycles, unsigned waveform) {
    stretch->waves->constant(stretch->trace->levels + cycle, cycles, stretch->tables->wave_dac[waveform]);
    stretch->trace->moving |= decimator_groups(cycle, cycle);
}

/* Each value is drawn from the cycle in which it appears, over the end of the one before. */
static void draw_noise(const SidOscillator *oscillator, const Stretch *stretch, uint32_t begin,
                       uint32_t end) {
    const SidRamp ramp = ramp_of(oscillator);
    const uint32_t cycles = end - begin, period = 2 * NOISE_CLOCK;
    const uint32_t least_gap = ramp.frequency ? period / ramp.frequency : 0;
    uint32_t noise = oscillator->noise, drawn = 0;
    uint32_t rise = cycles_before_rise(NOISE_CLOCK, ramp, cycles);
    for (bool pending = oscillator->shift_delay; drawn < cycles; pending = false) {
        uint32_t shift = least(pending ? oscillator->shift_delay - 1u : rise + SHIFT_DELAY, cycles);
        draw_constant(stretch, begin + drawn, shift - drawn, sid_noise_waveform(noise));
        drawn = shift;
        noise = sid_noise_shifted(noise, 1);
        if (!pending)
            rise += least_gap + !(later(ramp, rise + least_gap).first & NOISE_CLOCK);
    }
}

static void draw_slopes(const Stretch *stretch, uint8_t control, SidRamp ramp, uint32_t cycle,
                        uint32_t cycles) {
    const SidTables *tables = stretch->tables;
    int16_t *levels = stretch->trace->levels + cycle;
    if ((control & SID_WAVEFORMS) == SID_SAWTOOTH)
        stretch->waves->sawtooth(levels, cycles, ramp, tables);
    else if ((control & SID_WAVEFORMS) == SID_TRIANGLE)
        stretch->waves->triangle(levels, cycles, ramp, tables);
    else
        stretch->waves->look_up(levels, cycles, ramp, tables->combined_level[combination_of(control)]);
    stretch->trace->moving |= decimator_groups(cycle, cycle + cycles - 1);
}

/* In pieces, which end where the pulse or the ring modulator flips. The oscillator stands at cycle `now`. */
static void draw_tone(const SidOscillator *oscillator, const Stretch *stretch, uint32_t now, uint32_t begin,
                      uint32_t end) {
    const uint8_t control = oscillator->control;
    for (uint32_t cycle = begin, length; cycle < end; cycle += length) {
        SidRamp ramp = later(ramp_of(oscillator), cycle - now);
        bool high = true;
        length = end - cycle;
        if (control & SID_PULSE) {
            uint32_t compared = (ramp.first - ramp.frequency) & ACCUMULATOR_MASK;
            high = is_past_width(oscillator, compared);
            uint32_t edge = (high ? SID_PHASES : oscillator->pulse_width) << PHASE_SHIFT;
            length = 1 + cycles_within(edge - compared, ramp.frequency, length - 1);
        }
        if (is_ring_modulated(control)) {
            SidRamp source = later(stretch->source, cycle);
            length = 1 + cycles_within(ACCUMULATOR_TOP - source.first % ACCUMULATOR_TOP, source.frequency,
                                       length - 1);
            ramp.first ^= ring_flip(control, source.first);
        }
        if (high && control & SLOPES)
            draw_slopes(stretch, control, ramp, cycle, length);
        else
            draw_constant(stretch, cycle, length, high ? WAVE_MASK : 0);
    }
}

/* Whether the latches hold something from before a write, which takes one stepped cycle to leave them. */
static bool is_unsettled(const SidOscillator *oscillator) {
    const uint8_t control = oscillator->control;
    return oscillator->control_under_test || control & SID_TEST || writes_back(control) ||
           (control & SID_PULSE &&
            oscillator->pulse_high != is_past_width(oscillator, oscillator->accumulator));
}

/* Whether the next `cycles` hold something that only the stepper models. */
static bool needs_stepper(const SidOscillator *oscillator, uint32_t cycles) {
    const uint8_t control = oscillator->control;
    if (!(control & SID_WAVEFORMS) && oscillator->waveform && oscillator->drain_cycles <= cycles)
        return true;
    if (control & SID_TEST)
        return oscillator->leak_cycles <= cycles || is_ring_modulated(control);
    return writes_back(control) && oscillator->noise;
}

static void draw(const SidOscillator *oscillator, const Stretch *stretch, uint32_t cycle, uint32_t end) {
    const uint32_t needed_from = stretch->trace->needed_from,
                   begin = needed_from > cycle ? needed_from : cycle;
    if (begin >= end)
        return;
    if (oscillator->control & SID_TEST || !(oscillator->control & SID_WAVEFORMS)) {
        draw_constant(stretch, begin, end - begin, oscillator->waveform);
    } else if (oscillator->control & SID_NOISE) {
        SidOscillator ahead = *oscillator;
        skip(&ahead, begin - cycle);
        draw_noise(&ahead, stretch, begin, end);
    } else {
        draw_tone(oscillator, stretch, cycle, begin, end);
    }
}

/* Moves on by two cycles or more. The latches are set as the last but one leaves them, and the last fills
   them as the stepper would. */
static void pass(SidOscillator *oscillator, const Stretch *stretch, uint32_t cycle, uint32_t end) {
    if (!(oscillator->control & SID_WAVEFORMS) && oscillator->waveform)
        oscillator->drain_cycles -= end - cycle - 1;
    if (oscillator->control & SID_TEST)
        oscillator->leak_cycles -= end - cycle;
    else
        skip(oscillator, end - cycle);
    SidOscillator before = *oscillator;
    before.accumulator = (before.accumulator - ramp_of(oscillator).frequency) & ACCUMULATOR_MASK;
    oscillator->pulse_high = is_past_width(oscillator, before.accumulator);
    oscillator->previous_phase = phase_of(&before, later(stretch->source, end - 2).first);
    update_waveform(oscillator, stretch->tables, later(stretch->source, end - 1).first);
}

/* Works on a copy that has `control` for its own, so that a constant there compiles the other cases away. */
static void run_as(uint8_t control, SidOscillator *oscillator, const Stretch *stretch, uint32_t cycle,
                   uint32_t end) {
    SidOscillator copy = *oscillator;
    copy.control = control;
    if (end - cycle < 2 || needs_stepper(&copy, end - cycle)) {
        step_voice(oscillator, stretch, cycle, end);
        return;
    }
    draw(&copy, stretch, cycle, end);
    pass(&copy, stretch, cycle, end);
    copy.control = oscillator->control;
    *oscillator = copy;
}

__attribute__((flatten)) static void run_voice(SidOscillator *oscillator, const Stretch *stretch,
                                               uint32_t cycle, uint32_t end) {
    if (is_unsettled(oscillator)) {
        step_voice(oscillator, stretch, cycle, cycle + 1);
        cycle++;
    }
    switch (oscillator->control & ~(SID_GATE | SID_SYNC)) {
    case SID_TRIANGLE:
        run_as(SID_TRIANGLE, oscillator, stretch, cycle, end);
        break;
    case SID_SAWTOOTH:
        run_as(SID_SAWTOOTH, oscillator, stretch, cycle, end);
        break;
    case SID_PULSE:
        run_as(SID_PULSE, oscillator, stretch, cycle, end);
        break;
    default:
        run_as(oscillator->control, oscillator, stretch, cycle, end);
    }
}

void sid_oscillators_run(SidOscillator oscillators[SID_VOICES], const SidTables *tables, uint32_t begin,
                         uint32_t end, SidTrace traces[SID_VOICES]) {
    const SidWaves *waves = sid_waves(tables->path);
    for (uint32_t cycle = begin; cycle < end; cycle++) {
        const uint32_t jump = cycle + cycles_before_jump(oscillators, tables->model, end - cycle);
        if (cycle < jump) {
            Stretch stretches[SID_VOICES];
            for (int voice = 0; voice < SID_VOICES; voice++)
                stretches[voice] = (Stretch){tables, waves, &traces[voice],
                                             later(ramp_of(&oscillators[source_of(voice)]), -cycle)};
            for (int voice = 0; voice < SID_VOICES; voice++)
                run_voice(&oscillators[voice], &stretches[voice], cycle, jump);
            cycle = jump;
        }
        if (cycle < end) {
            sid_oscillators_step(oscillators, tables);
            for (int voice = 0; voice < SID_VOICES; voice++)
                record(&traces[voice], tables, &oscillators[voice], cycle);
        }
    }
}
