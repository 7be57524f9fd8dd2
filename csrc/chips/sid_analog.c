/* Signals are in units of one voice's full swing, which is about a volt on the 6581. */
#include "chips/sid_analog.h"

#include <math.h>
#include <stdbool.h>

typedef struct {
    float low_gain, band_gain, high_gain; /* from the filter to the mixer */
    float leak;                           /* of an integrator: one over its amplifier's gain */
} Levels;

/* docs/accuracy.md says where these come from. */
static const Levels LEVELS[] = {
    [SID_6581] = {.low_gain = 0.72f, .band_gain = 0.72f, .high_gain = 0.52f, .leak = 0.1f},
    [SID_8580] = {.low_gain = 1, .band_gain = 1, .high_gain = 1},
};

/* The 6581's mixer and volume amplifiers have little gain, and flatten towards their rails. */
static const float AMPLIFIER_CENTRE = 0.3f, AMPLIFIER_REACH = 6.0f;

static inline float at_least(float x, float limit) {
    return x > limit ? x : limit;
}

static inline float at_most(float x, float limit) {
    return x < limit ? x : limit;
}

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

/* How much of each of the ideal filter's outputs reaches the mixer. */
typedef struct {
    float low, band, high;
} Taps;

/* Low-pass and high-pass come out inverted. Leaky integrators give (s + leak) in place of each s in the
   numerators, so some bass gets through the band-pass and the high-pass. */
static Taps taps_of(const SidAnalog *analog, const Levels *levels) {
    const uint8_t mode = analog->mode_volume;
    const float low = mode & SID_LOWPASS ? -levels->low_gain : 0,
                band = mode & SID_BANDPASS ? levels->band_gain : 0;
    const float high = mode & SID_HIGHPASS ? -levels->high_gain : 0, leak = levels->leak;
    return (Taps){low + leak * (band + leak * high), band + 2 * leak * high, high};
}

typedef struct {
    float low[SID_BLOCK_SAMPLES], band[SID_BLOCK_SAMPLES];
} Outputs;

/* A state-variable filter with trapezoidal integrators, each with its own gain, arranged to keep the chain
   from one sample to the next short. Stores the outputs at `i` and returns the high-pass. */
static inline float filter_step(SidFilter *filter, float in, float damping, float band_gain, float low_gain,
                                Outputs *outputs, size_t i) {
    float feedback = damping + low_gain, scale = 1 / (1 + band_gain * feedback), rest = in - filter->low;
    float high = (rest - feedback * filter->band) * scale;
    float band = (filter->band + band_gain * rest) * scale;
    outputs->band[i] = band;
    outputs->low[i] = filter->low + low_gain * band;
    filter->band = (band + band) - filter->band;
    filter->low += (low_gain + low_gain) * band;
    return high;
}

/* The 6581's cutoff resistors are transistors. Past their threshold they conduct by the square of their
   drive, and one polarity of the signal across them adds to that drive: loud input throws the filter open
   for part of each wave. */
static inline float transistor_gain(const SidCutoffResistor *cutoff, float added_drive) {
    float drive = at_most(at_least(cutoff->drive + added_drive, cutoff->least_drive), cutoff->most_drive);
    return cutoff->fixed_gain + drive * drive;
}

static void run_filter(SidAnalog *analog, const SidTables *tables, const SidBuses *buses, size_t count) {
    const float damping = tables->damping[analog->resonance_routing >> 4];
    const SidCutoffResistor cutoff = tables->cutoffs[analog->cutoff];
    SidFilter filter = analog->filter;
    Outputs outputs;
    if (tables->model == SID_8580) {
        for (size_t i = 0; i < count; i++)
            filter_step(&filter, buses->filtered[i], damping, cutoff.fixed_gain, cutoff.fixed_gain, &outputs,
                        i);
    } else {
        /* Taking the signal from two samples back lets the processor work on two samples at once. */
        const float coupling = tables->drive_per_signal;
        for (size_t i = 0; i < count; i++) {
            float band_gain = transistor_gain(&cutoff, -coupling * filter.recent_high[0]);
            float low_gain = transistor_gain(&cutoff, coupling * filter.recent_band[0]);
            filter.recent_high[0] = filter.recent_high[1];
            filter.recent_band[0] = filter.recent_band[1];
            filter.recent_high[1] =
                filter_step(&filter, buses->filtered[i], damping, band_gain, low_gain, &outputs, i);
            filter.recent_band[1] = outputs.band[i];
        }
    }
    analog->filter = filter;

    const Taps taps = taps_of(analog, &LEVELS[tables->model]);
    for (size_t i = 0; i < count; i++) {
        float high = buses->filtered[i] - outputs.low[i] - damping * outputs.band[i];
        buses->direct[i] += taps.low * outputs.low[i] + taps.band * outputs.band[i] + taps.high * high;
    }
}

/* Clamps by arithmetic: GCC turns comparisons with constants into branches, which it cannot vectorise. */
static void saturate(float *signal, size_t count) {
    for (size_t i = 0; i < count; i++) {
        float x = signal[i] - AMPLIFIER_CENTRE, excess = fabsf(x) - AMPLIFIER_REACH;
        x -= copysignf(0.5f * (excess + fabsf(excess)), x);
        signal[i] = AMPLIFIER_CENTRE + x - x * x * x * (1 / (3 * AMPLIFIER_REACH * AMPLIFIER_REACH));
    }
}

/* The high-pass works on changes, so that its output dies away to exactly nothing under any offset. */
static void run_output_stage(SidAnalog *analog, const SidTables *tables, const float *mix, float *out,
                             size_t count) {
    const float per_volume = SID_VOICE_SWING / SID_VOLUME, volume = analog->mode_volume & SID_VOLUME;
    const float lowpass_pole = tables->lowpass_pole, highpass_pole = tables->highpass_pole;
    const float now = tables->lowpass_now, before = tables->lowpass_before, full_gain = volume * per_volume;
    SidOutputStage stage = analog->stage;
    float gain = (volume - analog->volume_lag) * per_volume;
    for (size_t i = 0; i < count; i++, gain = full_gain) {
        float pin = mix[i] * gain, change = pin - stage.pin;
        stage.lowpassed = lowpass_pole * stage.lowpassed + (now * change + before * stage.change);
        out[i] = stage.output = highpass_pole * stage.output + stage.lowpassed;
        stage.pin = pin;
        stage.change = change;
    }
    analog->stage = stage;
    analog->volume_lag = 0;
}

void sid_analog_run(SidAnalog *analog, const SidTables *tables, SidBuses buses, float *out, size_t count) {
    run_filter(analog, tables, &buses, count);
    if (tables->model == SID_6581)
        saturate(buses.direct, count);
    run_output_stage(analog, tables, buses.direct, out, count);
}

void sid_analog_settle(SidAnalog *analog, const SidTables *tables, SidBuses buses) {
    float sample;
    analog->filter = (SidFilter){.low = buses.filtered[0]};
    analog->volume_lag = 0;
    sid_analog_run(analog, tables, buses, &sample, 1);
    analog->stage = (SidOutputStage){.pin = analog->stage.pin};
}
