/* Signals are in units of one voice's full swing, which is about a volt on the 6581. The circuit itself is in
   sid_analog_kernels.h. */
#include "chips/sid_analog.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

typedef struct {
    float low_gain, band_gain, high_gain; /* from the filter to the mixer */
    float band_leak, high_leak;           /* of the integrators, at each output: 1 / an amplifier's gain */
    float amplifier_centre, amplifier_reach;
} Levels;

/* The 6581's mixer and volume amplifiers have little gain, and flatten towards their rails.
   docs/reference/accuracy.md says where the figures come from. */
static const Levels LEVELS[] = {
    [SID_6581] = {.low_gain = 0.72f,
                  .band_gain = 0.72f,
                  .high_gain = 0.52f,
                  .band_leak = 0.1f,
                  .high_leak = 0.2f,
                  .amplifier_centre = 0.3f,
                  .amplifier_reach = 6},
    [SID_8580] = {.low_gain = 1, .band_gain = 1, .high_gain = 1, .amplifier_reach = INFINITY},
};

static const float GAIN_PER_VOLUME = SID_VOICE_SWING / SID_VOLUME;

#define PATH_KERNELS "chips/sid_analog_kernels.h"
#include "dsp/each_path.h"

void sid_analog_write(SidAnalog *analog, unsigned reg, uint8_t value, unsigned cycle) {
    switch (reg) {
    case SID_FC_LO:
        analog->cutoff = (analog->cutoff & ~7) | (value & 7);
        break;
    case SID_FC_HI:
        analog->cutoff = (analog->cutoff & 7) | value << 3;
        break;
    case SID_RES_FILT:
        analog->resonance_routing = value;
        break;
    default:
        analog->volume_lag +=
            (float)(((value & SID_VOLUME) - (analog->mode_volume & SID_VOLUME)) * (int)cycle) /
            SID_CYCLES_PER_SAMPLE;
        analog->mode_volume = value;
    }
}

void sid_analog_shift_brightness(SidAnalog *analog, const SidTables *tables, float shift) {
    analog->brightness_shift = shift;
    if (shift != 0)
        analog->shifted_cutoff = sid_shifted_cutoff(tables, analog->cutoff, shift);
}

/* Low-pass and high-pass come out inverted. Leaky integrators give (s + leak) in place of each s in the
   numerators, so some bass gets through the band-pass and the high-pass. */
static void read_taps(uint8_t mode, const Levels *levels, float *settings) {
    const float low = mode & SID_LOWPASS ? -levels->low_gain : 0,
                band = mode & SID_BANDPASS ? levels->band_gain : 0;
    const float high = mode & SID_HIGHPASS ? -levels->high_gain : 0, leak = levels->high_leak;
    settings[SID_SET_LOW_TAP] = low + (levels->band_leak * band + leak * leak * high);
    settings[SID_SET_BAND_TAP] = band + 2 * leak * high;
    settings[SID_SET_HIGH_TAP] = high;
}

static void read_settings(const SidAnalog *analog, const SidTables *tables, float *settings) {
    const Levels *levels = &LEVELS[tables->model];
    const SidCutoffResistor *cutoff =
        analog->brightness_shift != 0 ? &analog->shifted_cutoff : &tables->cutoffs[analog->cutoff];
    settings[SID_SET_FIXED_GAIN] = cutoff->fixed_gain;
    settings[SID_SET_DRIVE] = cutoff->drive;
    settings[SID_SET_LEAST_DRIVE] = cutoff->least_drive;
    settings[SID_SET_MOST_DRIVE] = cutoff->most_drive;
    settings[SID_SET_DAMPING] = tables->damping[analog->resonance_routing >> 4];
    read_taps(analog->mode_volume, levels, settings);
    settings[SID_SET_CENTRE] = levels->amplifier_centre;
    settings[SID_SET_REACH] = levels->amplifier_reach;
    settings[SID_SET_BEND] = 1 / (3 * levels->amplifier_reach * levels->amplifier_reach);
    settings[SID_SET_VOLUME] = (float)(analog->mode_volume & SID_VOLUME) * GAIN_PER_VOLUME;
}

void sid_analog_run(SidAnalog *analog, const SidTables *tables, SidBuses buses, float *out, size_t count) {
    float settings[SID_SETTINGS];
    read_settings(analog, tables, settings);
    float first_volume = ((float)(analog->mode_volume & SID_VOLUME) - analog->volume_lag) * GAIN_PER_VOLUME;
    FOR_PATH(tables->path, run_one)(analog->state, settings, first_volume, tables, buses, out, count);
    analog->volume_lag = 0;
}

void sid_analog_settle(SidAnalog *analog, const SidTables *tables, SidBuses buses) {
    float sample, *state = analog->state;
    memset(analog->state, 0, sizeof analog->state);
    state[SID_STATE_LOW] = buses.filtered[0];
    analog->volume_lag = 0;
    sid_analog_run(analog, tables, buses, &sample, 1);
    state[SID_STATE_CHANGE] = state[SID_STATE_LOWPASSED] = state[SID_STATE_OUTPUT] = 0;
}

void sid_span_begin(SidSpan *span, SidAnalog *analog) {
    span->analog = analog;
    span->stretch_count = 0;
}

SidBuses sid_span_extend(SidSpan *span, const SidTables *tables, uint32_t start, uint32_t count) {
    SidStretch *next = &span->stretches[span->stretch_count];
    read_settings(span->analog, tables, next->settings);
    bool goes_on = span->stretch_count > 0 && next[-1].end == start &&
                   memcmp(next[-1].settings, next->settings, sizeof next->settings) == 0;
    if (!goes_on)
        span->stretches[span->stretch_count++].start = start;
    span->stretches[span->stretch_count - 1].end = start + count;
    return (SidBuses){span->filtered + start, span->direct + start};
}

void sid_spans_run(SidSpan spans[SID_SPANS_TOGETHER], size_t used, const SidTables *tables, uint32_t count) {
    FOR_PATH(tables->path, run_spans)(spans, used, tables, count);
}
