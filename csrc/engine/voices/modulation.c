#include "engine/voices/modulation.h"

#include <string.h>

#include "dsp/scalar.h"

static const float MIDDLE_C = 8.0313597f; /* log2 of 261.63 Hz */
/* Longer than the gap between a knob's messages, and too short to feel. */
static const float EASING_MS = 8;
static const float PRESSURE_DECIBELS = 6, PRESSURE_OCTAVES = 2;

static bool is_stale(const Voice *voice, Memo *memo, float argument) {
    bool stale = voice->fresh || argument != memo->argument;
    memo->argument = argument;
    return stale;
}

static float remembered_gain(const Voice *voice, Memo *memo, float decibels) {
    return is_stale(voice, memo, decibels) ? memo->result = gain_from_decibels(decibels) : memo->result;
}

static float squared(float value) {
    return value * value;
}

/* The port's tuning is that of its melodies: a kit stays as it is. */
static float bend_semitones(const Voice *voice) {
    const Channel *channel = voice->channel, *master = channel->master;
    const Note *note = voice_newest_note(voice);
    float own =
        (note->frozen ? note->frozen_bend : channel->bend) * channel_bend_range(channel, &voice->patch) +
        channel->fine_tuning;
    return own + (voice->placement.drum ? 0 : channel->port->fine_tuning) +
           (master ? master->bend * channel_bend_range(master, &voice->patch) + master->fine_tuning : 0);
}

static float transposition(const Voice *voice) {
    const Channel *channel = voice->channel, *master = channel->master;
    return channel->coarse_tuning +
           (voice->placement.drum ? 0 : channel->key_shift + channel->port->coarse_tuning) +
           (master ? master->coarse_tuning + master->key_shift : 0);
}

static float pressure_on(const Voice *voice) {
    const Channel *channel = voice->channel;
    const Note *note = voice_newest_note(voice);
    float own = note->frozen ? note->frozen_pressure : channel_pressure(channel, note->strike.key);
    return channel->master ? clampf(channel_pressure(channel->master, note->strike.key), own, 1) : own;
}

/* Squared, as General MIDI asks of the volume and expression controllers. */
static float fader_gain(const Voice *voice) {
    const Channel *channel = voice->channel;
    return squared(channel->controls[CONTROL_VOLUME] * channel->controls[CONTROL_EXPRESSION]) *
           channel->port->gain * (1 - channel->attenuation);
}

float unmodulated_gain(const Voice *voice) {
    return fader_gain(voice) * gain_from_decibels(voice->patch.values[PARAM_VOICE_LEVEL]) *
           voice->placement.gain * note_touch(&voice->patch, voice_newest_note(voice)->strike.velocity);
}

static void read_controls(Voice *voice, float *goals) {
    const Channel *channel = voice->channel;
    const float *values = voice->patch.values;
    if (is_stale(voice, &voice->cutoff_pitch, values[PARAM_FILTER_CUTOFF]))
        voice->cutoff_pitch.result = log2f(fmaxf(1, values[PARAM_FILTER_CUTOFF]));
    goals[EASED_CUTOFF] = voice->cutoff_pitch.result;
    goals[EASED_RESONANCE] = values[PARAM_FILTER_RESONANCE];
    goals[EASED_GAIN] =
        fader_gain(voice) * remembered_gain(voice, &voice->level_gain, values[PARAM_VOICE_LEVEL]);
    goals[EASED_PAN] = channel->controls[CONTROL_PAN] + values[PARAM_VOICE_PAN] / 100;
    goals[EASED_BEND] = bend_semitones(voice);
    goals[EASED_WHEEL] = channel->controls[CONTROL_WHEEL];
    goals[EASED_PRESSURE] = pressure_on(voice);
    goals[EASED_INPUT] = values[PARAM_INPUT_LEVEL] / 100;
    goals[EASED_SPEECH] = values[PARAM_SPEECH_LEVEL] / 100;
    for (int i = 0; i < OSCILLATORS; i++)
        goals[EASED_DUTY + i] = values[oscillator_parameter(i, PARAM_OSC1_PULSE_WIDTH)];
}

static void ease_controls(Voice *voice, uint32_t samples) {
    float goals[EASED_COUNT];
    read_controls(voice, goals);
    float fraction = (float)samples / (float)(samples + samples_from_ms(EASING_MS));
    for (int i = 0; i < EASED_COUNT; i++) {
        bool arrived = voice->fresh || fabsf(goals[i] - voice->eased[i]) < 1e-5f;
        voice->eased[i] = arrived ? goals[i] : mixf(voice->eased[i], goals[i], fraction);
    }
}

/* Shared chips cannot be read, so there ENV3 is worked out and OSC3 rests at its middle. */
static float read_sid(Voice *voice, uint8_t reg) {
    if (voice->is_chipless)
        return reg == SID_ENV3 ? voice->chipless.envelopes[OSCILLATORS - 1].level : 0.5f;
    return chip_is_sid(voice->chip) && !voice->fresh ? (float)sid_read(&voice->sid.chip, reg) / 255 : 0;
}

static float source_value(Voice *voice, const Note *note, int source) {
    switch (source) {
    case SOURCE_LFO1:
    case SOURCE_LFO2:
        return note_lfo(note, &voice->patch, source - SOURCE_LFO1);
    case SOURCE_MOD_ENVELOPE:
        return note->envelope;
    case SOURCE_VELOCITY:
        return (float)note->strike.velocity / 127;
    case SOURCE_KEY:
        return note->strike.pitch + note->glide - MIDDLE_C;
    case SOURCE_WHEEL:
        return voice->eased[EASED_WHEEL];
    case SOURCE_PRESSURE:
        return voice->eased[EASED_PRESSURE];
    case SOURCE_RANDOM:
        return scramble_signed(~note->number);
    case SOURCE_OSC3:
        return 2 * read_sid(voice, SID_OSC3) - 1;
    case SOURCE_ENV3:
        return read_sid(voice, SID_ENV3);
    default:
        return 0;
    }
}

/* Adds up the routes, and the vibrato that every patch has, by target. */
static void sum_routes(Voice *voice, const Note *note, float *sums) {
    const Patch *patch = &voice->patch;
    for (int i = 0; i < patch->route_count; i++) {
        const Route *route = &patch->routes[i];
        float scale = route->via == SOURCE_NONE ? 1 : source_value(voice, note, route->via);
        sums[route->target] += route->amount * scale * source_value(voice, note, route->source);
    }
    if (voice->eased[EASED_WHEEL] > 0) {
        float depth = voice->channel->vibrato_depth >= 0 ? voice->channel->vibrato_depth
                                                         : patch->values[PARAM_VIBRATO_DEPTH] / 100;
        sums[TARGET_PITCH] += depth * voice->eased[EASED_WHEEL] * note_vibrato(note);
    }
}

/* One oscillator's view of a note. `design` is the patch's oscillator that it plays. */
typedef struct {
    const Voice *voice;
    const Note *note;
    const float *sums;
    int design;
} Oscillator;

static float own_value(const Oscillator *oscillator, int osc1_parameter) {
    return oscillator->voice->patch.values[oscillator_parameter(oscillator->design, osc1_parameter)];
}

static int own_whole(const Oscillator *oscillator, int osc1_parameter) {
    return patch_whole(&oscillator->voice->patch, oscillator_parameter(oscillator->design, osc1_parameter));
}

static float own_table(const Oscillator *oscillator, int lane, float otherwise) {
    const Patch *patch = &oscillator->voice->patch;
    bool included = patch->tables[lane].oscillators >> oscillator->design & 1;
    return included ? note_table(oscillator->note, patch, lane, otherwise) : otherwise;
}

static uint8_t envelope_stage(const Oscillator *oscillator, int stage) {
    return patch_envelope_stage(&oscillator->voice->patch, oscillator->design, stage);
}

static void set_pitch(const Oscillator *oscillator, OscillatorSetting *setting) {
    const Voice *voice = oscillator->voice;
    float step = own_table(oscillator, LANE_PITCH, 0);
    float fixed_hz =
        step >= TABLE_FIXED_PITCH ? step - TABLE_FIXED_PITCH : own_value(oscillator, PARAM_OSC1_FIXED);
    float interval =
        own_value(oscillator, PARAM_OSC1_INTERVAL) + own_value(oscillator, PARAM_OSC1_DETUNE) / 100;
    float bend = oscillator->sums[TARGET_OSC1_PITCH + oscillator->design];
    if (fixed_hz > 0) {
        setting->pitch = log2f(fixed_hz);
    } else {
        setting->pitch = oscillator->note->strike.pitch;
        interval += step + voice->patch.values[PARAM_VOICE_TRANSPOSE] + transposition(voice);
        bend += oscillator->sums[TARGET_PITCH] + voice->eased[EASED_BEND] + 12 * oscillator->note->glide;
    }
    setting->interval = interval / 12;
    setting->bend = bend / 12 + voice->placement.detune;
}

static void set_oscillator(const Oscillator *oscillator, OscillatorSetting *setting) {
    const Note *note = oscillator->note;
    int own_waveform = own_whole(oscillator, PARAM_OSC1_WAVEFORM);
    int waveform = own_waveform ? (int)own_table(oscillator, LANE_WAVEFORM, (float)own_waveform) : 0;
    float duty = oscillator->voice->eased[EASED_DUTY + oscillator->design] +
                 oscillator->sums[TARGET_PULSE_WIDTH] +
                 oscillator->sums[TARGET_OSC1_PULSE_WIDTH + oscillator->design] +
                 own_table(oscillator, LANE_PULSE_WIDTH, 0);
    *setting = (OscillatorSetting){
        .waveform = (uint8_t)(waveform | own_whole(oscillator, PARAM_OSC1_SYNC) * WAVE_SYNC |
                              own_whole(oscillator, PARAM_OSC1_RING) * WAVE_RING),
        .gate = note_gate(note) && !(waveform & WAVE_RELEASE),
        .strike = note->fresh,
        .muted =
            !own_waveform || own_whole(oscillator, PARAM_OSC1_MUTED) || note->strike.owner == OWNER_INPUT,
        .filtered = own_whole(oscillator, PARAM_OSC1_FILTERED),
        .adsr = {envelope_stage(oscillator, 0), envelope_stage(oscillator, 1), envelope_stage(oscillator, 2),
                 envelope_stage(oscillator, 3)},
        .duty = duty / 100,
        .level = own_value(oscillator, PARAM_OSC1_LEVEL) / 100,
        .volume = (uint8_t)round_within(own_table(oscillator, LANE_LEVEL, 15), 0, 15),
    };
    set_pitch(oscillator, setting);
}

/* What the three oscillators share. */
static void set_common(Voice *voice, const float *sums, VoiceSetting *setting) {
    const Patch *patch = &voice->patch;
    const float *values = patch->values;
    const Note *note = voice_newest_note(voice);
    ChipSetting *chip = &setting->chip;
    float pressure = voice->eased[EASED_PRESSURE] * values[PARAM_VOICE_PRESSURE] / 100;

    chip->cutoff = voice->eased[EASED_CUTOFF] + sums[TARGET_CUTOFF] +
                   note_table(note, patch, LANE_CUTOFF, 0) +
                   source_value(voice, note, SOURCE_KEY) * values[PARAM_FILTER_KEY_TRACKING] / 100 +
                   pressure * PRESSURE_OCTAVES;
    chip->resonance = (uint8_t)round_within(voice->eased[EASED_RESONANCE] + sums[TARGET_RESONANCE], 0, 15);
    chip->filter_outputs =
        (uint8_t)round_within(1 + note_table(note, patch, LANE_FILTER_MODE, values[PARAM_FILTER_MODE]), 1, 7);
    float noise_period = note_table(note, patch, LANE_NOISE_PERIOD, values[PARAM_PSG_NOISE_PERIOD]);
    chip->noise_period = (uint8_t)round_within(noise_period + sums[TARGET_NOISE_PERIOD], 1, 31);
    chip->brightness = values[PARAM_FILTER_BRIGHTNESS] / 100;
    chip->delay_bug = patch_whole(patch, PARAM_ENVELOPE_DELAY_BUG);
    chip->exact_tuning = patch_whole(patch, PARAM_PSG_EXACT_TUNING) && !voice->single_chip;
    chip->takes_input = voice->eased[EASED_INPUT] > 0;
    chip->scatter_phases = voice->placement.unison_index > 0;

    setting->gain = voice->eased[EASED_GAIN] * voice->placement.gain *
                    remembered_gain(voice, &voice->modulated_gain,
                                    clampf(sums[TARGET_LEVEL], -INFINITY, 48) + pressure * PRESSURE_DECIBELS);
    setting->pan = clampf(voice->eased[EASED_PAN] + voice->placement.pan + sums[TARGET_PAN] / 100, -1, 1);
    setting->input_gain = voice->eased[EASED_INPUT];
}

void modulate(Voice *voice, uint32_t samples, VoiceSetting *setting) {
    ease_controls(voice, samples);
    float sums[OSCILLATORS][TARGET_COUNT];
    for (int i = 0; i < OSCILLATORS; i++) {
        int n = voice->single_chip ? i : 0;
        if (n == i)
            memset(sums[n], 0, sizeof sums[n]);
        if (n == i && voice->notes[n].used)
            sum_routes(voice, &voice->notes[n], sums[n]);
        Oscillator oscillator = {voice, &voice->notes[n], sums[n], voice->single_chip ? 0 : i};
        set_oscillator(&oscillator, &setting->chip.oscillators[i]);
    }
    set_common(voice, sums[voice->newest], setting);
    /* One chip has one output, so three notes on it cannot each have a level. */
    if (!voice->single_chip) {
        const Strike *strike = &voice->notes[0].strike;
        if (is_stale(voice, &voice->touch_gain, voice->patch.values[PARAM_VOICE_VELOCITY]))
            voice->touch_gain.result = note_touch(&voice->patch, strike->velocity);
        setting->gain *= voice->touch_gain.result * (1 + strike->extra_gain);
        if (chip_is_sid(voice->chip))
            setting->gain *= note_table(&voice->notes[0], &voice->patch, LANE_LEVEL, 15) / 15;
    }
}
