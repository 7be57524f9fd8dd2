#include "chips/sid_oscillator.h"

#include "chips/sid_oscillator_step.h"

enum { ACCUMULATOR_POWER_ON = 0x555555 };

void sid_oscillator_init(SidOscillator *oscillator) {
    *oscillator = (SidOscillator){.accumulator = ACCUMULATOR_POWER_ON, .noise = SID_NOISE_POWER_ON};
}

static void write_control(SidOscillator *oscillator, SidModel model, uint8_t control) {
    const uint8_t before = oscillator->control;
    oscillator->control = control;
    if (control & ~before & SID_TEST) {
        oscillator->accumulator = 0;
        oscillator->shift_delay = oscillator->control_under_test = 0;
        oscillator->leak_cycles = NOISE_HOLD_CYCLES[model];
    } else if (before & ~control & SID_TEST) {
        oscillator->control_under_test = before;
    }
    if (before & SID_WAVEFORMS)
        oscillator->drain_cycles = WAVEFORM_HOLD_CYCLES[model];
}

void sid_oscillator_write(SidOscillator *oscillator, SidModel model, unsigned reg, uint8_t value) {
    switch (reg) {
    case SID_FREQ_LO:
        oscillator->frequency = (oscillator->frequency & 0xFF00) | value;
        break;
    case SID_FREQ_HI:
        oscillator->frequency = (oscillator->frequency & 0x00FF) | value << 8;
        break;
    case SID_PW_LO:
        oscillator->pulse_width = (oscillator->pulse_width & 0xF00) | value;
        break;
    case SID_PW_HI:
        oscillator->pulse_width = (oscillator->pulse_width & 0x0FF) | (value & 0x0F) << 8;
        break;
    default:
        write_control(oscillator, model, value);
    }
}

/* A top bit that the waveform pulls straight down again never reaches the next voice's sync input. */
static bool top_bit_is_held_down(const SidOscillator *oscillator, const SidTables *tables) {
    if (!may_clear_top_bit(oscillator->control, tables->model))
        return false;
    unsigned waveform = shape(tables, oscillator->control, oscillator->accumulator >> PHASE_SHIFT);
    return !(waveform & waveform_mask(oscillator) & WAVE_TOP);
}

void sid_oscillators_step(SidOscillator oscillators[SID_VOICES], const SidTables *tables) {
    bool rose[SID_VOICES], synced[SID_VOICES];
    uint32_t accumulators[SID_VOICES];
    for (int voice = 0; voice < SID_VOICES; voice++)
        rose[voice] =
            advance(&oscillators[voice], tables->model) && !top_bit_is_held_down(&oscillators[voice], tables);
    for (int voice = 0; voice < SID_VOICES; voice++)
        synced[voice] = oscillators[voice].control & SID_SYNC && rose[source_of(voice)];
    for (int voice = 0; voice < SID_VOICES; voice++) {
        if (synced[voice] && !synced[source_of(voice)])
            oscillators[voice].accumulator = 0;
        accumulators[voice] = oscillators[voice].accumulator;
    }
    for (int voice = 0; voice < SID_VOICES; voice++)
        update_waveform(&oscillators[voice], tables, accumulators[source_of(voice)]);
}
