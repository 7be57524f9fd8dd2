/* One cycle of one oscillator, shared by the one-cycle stepper and the fast path. */
#pragma once

#include "chips/sid_noise.h"
#include "chips/sid_oscillator_state.h"
#include "chips/sid_tables.h"

enum {
    ACCUMULATOR_MASK = 0xFFFFFF,
    ACCUMULATOR_TOP = 1 << 23,
    NOISE_CLOCK = 1 << 19, /* the accumulator bit whose rise shifts the noise */
    SHIFT_DELAY = 2,
    PHASE_SHIFT = 12,
    WAVE_MASK = SID_PHASES - 1,
    WAVE_TOP = SID_PHASES / 2,
    SLOPES = SID_TRIANGLE | SID_SAWTOOTH,
};

/* Cycles for which floating cells keep their charge, by model. Real chips vary widely, and with warmth. */
static const uint32_t NOISE_HOLD_CYCLES[] = {[SID_6581] = 200000, [SID_8580] = 2800000};
static const uint32_t WAVEFORM_HOLD_CYCLES[] = {[SID_6581] = 200000, [SID_8580] = 1000000};
enum { FADE_STEP_CYCLES = 4000 };

/* The voice that syncs and ring-modulates this one. */
static inline int source_of(int voice) {
    return voice ? voice - 1 : SID_VOICES - 1;
}

static inline bool writes_back(uint8_t control) {
    return (control & SID_WAVEFORMS) > SID_NOISE;
}

static inline bool is_ring_modulated(uint8_t control) {
    return (control & (SID_RING | SLOPES)) == (SID_RING | SID_TRIANGLE);
}

/* What ring modulation does to the accumulator's top bit, as the triangle sees it. */
static inline uint32_t ring_flip(uint8_t control, uint32_t source_accumulator) {
    return is_ring_modulated(control) ? ~source_accumulator & ACCUMULATOR_TOP : 0;
}

static inline uint16_t phase_of(const SidOscillator *oscillator, uint32_t source_accumulator) {
    return (uint16_t)((oscillator->accumulator ^ ring_flip(oscillator->control, source_accumulator)) >>
                      PHASE_SHIFT);
}

static inline bool is_past_width(const SidOscillator *oscillator, uint32_t accumulator) {
    return accumulator >> PHASE_SHIFT >= oscillator->pulse_width;
}

/* For a control value that selects a slope and one or both of the other slope and the pulse. */
static inline SidCombination combination_of(uint8_t control) {
    return control & SID_PULSE ? (SidCombination)((control & SLOPES) / SID_TRIANGLE) : SID_SAW_TRI;
}

/* The selected waveforms, with the pulse high and the noise all ones. */
static inline unsigned shape(const SidTables *tables, uint8_t control, unsigned phase) {
    switch (control & (SLOPES | SID_PULSE)) {
    case 0:
    case SID_PULSE:
        return WAVE_MASK;
    case SID_SAWTOOTH:
        return phase;
    case SID_TRIANGLE:
        return (phase & WAVE_TOP ? ~phase : phase) << 1 & WAVE_MASK;
    default:
        return tables->combined[combination_of(control)][phase];
    }
}

static inline bool writes_back_as_test_ends(SidModel model, uint8_t before, uint8_t after) {
    if (!(before & after & SID_NOISE))
        return false;
    return model == SID_6581 ? before & after & SLOPES : (before & SLOPES) && (after & SLOPES);
}

/* Moves the accumulator and the noise on. True if the accumulator's top bit rose. */
static inline bool advance(SidOscillator *oscillator, SidModel model) {
    if (oscillator->control & SID_TEST) {
        if (--oscillator->leak_cycles == 0) {
            oscillator->noise = (oscillator->noise | oscillator->noise << 1 | 1) & SID_NOISE_ALL_ONES;
            oscillator->leak_cycles = FADE_STEP_CYCLES;
        }
        return false;
    }
    if (oscillator->control_under_test) {
        if (writes_back_as_test_ends(model, oscillator->control_under_test, oscillator->control))
            oscillator->noise = sid_noise_written_back(oscillator->noise, oscillator->waveform);
        oscillator->noise = sid_noise_shifted_by_test(oscillator->noise);
        oscillator->control_under_test = 0;
    } else if (oscillator->shift_delay && --oscillator->shift_delay == 0) {
        if (writes_back(oscillator->control))
            oscillator->noise = sid_noise_written_back(oscillator->noise, oscillator->waveform);
        oscillator->noise = sid_noise_shifted(oscillator->noise, 1);
    }
    uint32_t before = oscillator->accumulator;
    oscillator->accumulator = (before + oscillator->frequency) & ACCUMULATOR_MASK;
    uint32_t risen = ~before & oscillator->accumulator;
    if (risen & NOISE_CLOCK)
        oscillator->shift_delay = SHIFT_DELAY;
    return risen & ACCUMULATOR_TOP;
}

/* With no waveform selected the DAC's input floats: it keeps its value, then drains. */
static inline void drain(SidOscillator *oscillator) {
    if (oscillator->waveform && --oscillator->drain_cycles == 0) {
        oscillator->waveform &= oscillator->waveform >> 1;
        oscillator->drain_cycles = FADE_STEP_CYCLES;
    }
    oscillator->readable = oscillator->waveform;
}

/* What the pulse and the noise let through of the other waveforms. */
static inline unsigned waveform_mask(const SidOscillator *oscillator) {
    const uint8_t control = oscillator->control;
    unsigned mask =
        (control & (SID_PULSE | SID_TEST)) == SID_PULSE && !oscillator->pulse_high ? 0 : WAVE_MASK;
    return control & SID_NOISE ? mask & sid_noise_waveform(oscillator->noise) : mask;
}

/* The 6581's top bit has no buffer, so a waveform combined with the sawtooth can pull it down. */
static inline bool may_clear_top_bit(uint8_t control, SidModel model) {
    return model == SID_6581 && control & SID_SAWTOOTH && (control & SID_WAVEFORMS) != SID_SAWTOOTH;
}

static inline void update_waveform(SidOscillator *oscillator, const SidTables *tables,
                                   uint32_t source_accumulator) {
    const uint8_t control = oscillator->control;
    const bool test = control & SID_TEST;
    const uint16_t phase = phase_of(oscillator, source_accumulator);
    if (control & SID_WAVEFORMS) {
        unsigned mask = waveform_mask(oscillator);
        oscillator->readable = oscillator->waveform = shape(tables, control, phase) & mask;
        if (tables->model == SID_8580)
            oscillator->readable = shape(tables, control, oscillator->previous_phase) & mask;
        else if (may_clear_top_bit(control, SID_6581) && !(oscillator->waveform & WAVE_TOP))
            oscillator->accumulator &= ~ACCUMULATOR_TOP;
        if (writes_back(control) && !test && oscillator->shift_delay != 1)
            oscillator->noise = sid_noise_written_back(oscillator->noise, oscillator->waveform);
    } else {
        drain(oscillator);
    }
    oscillator->previous_phase = phase;
    oscillator->pulse_high = test || is_past_width(oscillator, oscillator->accumulator);
}
