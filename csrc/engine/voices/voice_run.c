#include "engine/voices/voice_run.h"

#include <string.h>

#include "dsp/scalar.h"
#include "engine/voices/modulation.h"

/* These put one plain oscillator near -12 dBFS at the default volume. */
static const float SID_GAIN = 1.9f, PSG_GAIN = 1.25f;
/* And these a sung vowel: beside a chip, or through the SID's filter. */
static const float SPEECH_GAIN = 1.4f, FILTERED_SPEECH_GAIN = 2.3f;
static const float SLEEP_AFTER_MS = 200;

static float input_gain(Voice *voice, const VoiceSetting *setting, uint32_t elapsed) {
    if (!setting->chip.takes_input)
        return 0;
    if (voice->notes[0].strike.owner == OWNER_INPUT)
        return setting->input_gain;
    if (!patch_whole(&voice->patch, PARAM_INPUT_GATED))
        return 0;
    soft_envelope_run(&voice->input_envelope, &setting->chip.oscillators[voice->newest], elapsed);
    return setting->input_gain * voice->input_envelope.level;
}

static void ramp_input(Voice *voice, float goal, uint32_t elapsed) {
    voice->input_gain += voice->input_slope * (float)elapsed;
    voice->input_slope = (goal - voice->input_gain) / TICK_SAMPLES;
}

/* Constant power, with both sides at 1 in the centre. */
static void aim_ramp(StereoRamp *ramp, bool fresh, float gain, float pan, uint32_t elapsed) {
    for (int side = 0; side < 2; side++) {
        float goal = gain * sqrtf(side ? 1 + pan : 1 - pan);
        ramp->gains[side] = fresh ? goal : ramp->gains[side] + ramp->slopes[side] * (float)elapsed;
        ramp->slopes[side] = (goal - ramp->gains[side]) / TICK_SAMPLES;
    }
}

/* An S-shaped curve, whose ends have no corner to click. */
static float fade_gain(Voice *voice) {
    voice->fade = clampf(voice->fade - voice->fade_per_sample * TICK_SAMPLES, 0, 1);
    return voice->fade * voice->fade * (3 - 2 * voice->fade);
}

static void sing(Voice *voice, const ChipSetting *chip) {
    const Note *note = voice_newest_note(voice);
    const Patch *patch = &voice->patch;
    if (note->fresh && note->strike.owner != OWNER_INPUT)
        singer_start(&voice->singer, &patch->phrase, note->strike.word);
    if (!voice->singer.sounds)
        return;
    const OscillatorSetting *leader = &chip->oscillators[voice->single_chip ? voice->newest : 0];
    singer_follow(&voice->singer, &patch->phrase, leader,
                  note_gate(note) && patch_whole(patch, PARAM_SPEECH_HOLD));
    voice->speech_is_filtered = chip_is_sid(voice->chip) && patch_whole(patch, PARAM_SPEECH_FILTERED);
}

static void tick(Voice *voice, const Timing *timing) {
    uint32_t elapsed = voice->tick_position;
    if (voice->fade == 0) {
        voice->part = NULL;
        return;
    }
    for (int i = 0; i < OSCILLATORS; i++)
        if (voice->notes[i].used)
            note_advance(&voice->notes[i], &voice->patch, timing, voice->notes[i].fresh ? 0 : elapsed);

    VoiceSetting setting;
    modulate(voice, elapsed, &setting);
    sing(voice, &setting.chip);
    bool keeps_thump = patch_whole(&voice->patch, PARAM_ENVELOPE_THUMP) || setting.chip.takes_input;
    voice->thump_tuning = keeps_thump ? 0 : thump_filter_tuning(&setting.chip);
    float speech_gain = setting.gain * SPEECH_GAIN * voice->eased[EASED_SPEECH];
    bool audible;
    if (chip_is_sid(voice->chip)) {
        float input = input_gain(voice, &setting, elapsed);
        ramp_input(voice, input, elapsed);
        setting.chip.takes_input |= voice->speech_is_filtered;
        sid_voice_apply(&voice->sid, &setting.chip);
        audible =
            input > 0 || voice->input_envelope.attacking || sid_voice_audible(&voice->sid, &setting.chip);
        setting.gain *= SID_GAIN;
    } else {
        psg_voice_apply(&voice->psg, &setting.chip, elapsed);
        audible = psg_voice_audible(&voice->psg, &setting.chip);
        setting.gain *= PSG_GAIN * voice->psg.gain;
    }

    audible |= voice->singer.sounds;
    voice->quiet_samples =
        audible ? 0 : voice->quiet_samples + (voice->quiet_samples < MIX_RATE ? elapsed : 0);
    if (!audible && !voice_held(voice) && voice_playing(voice))
        voice_end(voice);
    float fade = fade_gain(voice);
    aim_ramp(&voice->chip_ramp, voice->fresh, setting.gain * fade, setting.pan, elapsed);
    aim_ramp(&voice->speech_ramp, voice->fresh, speech_gain * fade, setting.pan, elapsed);

    for (int i = 0; i < OSCILLATORS; i++)
        voice->notes[i].fresh = false;
    voice->fresh = false;
    voice->tick_position = 0;
    voice->tick_length = TICK_SAMPLES;
}

/* The ramps count from the start of the tick, so that splitting a tick changes no sample. */
static void add_ramped(float *restrict mix, const float *restrict samples, int count, float gain, float slope,
                       int position) {
    for (int i = 0; i < count; i++)
        mix[i] += samples[i] * (gain + slope * (float)(position + i));
}

static void run_sid(Voice *voice, const float *input, const float *speech, SidBuses buses, int count) {
    float external[TICK_SAMPLES];
    bool takes_input = input && (voice->input_gain != 0 || voice->input_slope != 0);
    if (takes_input || speech)
        memset(external, 0, (size_t)count * sizeof *external);
    if (takes_input)
        add_ramped(external, input, count, voice->input_gain, voice->input_slope, (int)voice->tick_position);
    if (speech)
        add_ramped(external, speech, count, FILTERED_SPEECH_GAIN * voice->eased[EASED_SPEECH], 0, 0);
    sid_run_to_buses(&voice->sid.chip, (uint32_t)count * SID_CYCLES_PER_SAMPLE,
                     takes_input || speech ? external : NULL, buses);
}

static void run_chips(Voice *voice, const float *input, VoiceTrack *track, SidSpan *span, uint32_t start,
                      uint32_t count) {
    bool sings = voice->singer.sounds;
    float *speech = track->speech + start;
    if (sings)
        singer_run(&voice->singer, speech, (int)count);
    if (chip_is_sid(voice->chip))
        run_sid(voice, input ? input + start : NULL, sings && voice->speech_is_filtered ? speech : NULL,
                sid_span_extend(span, voice->sid.chip.tables, start, count), (int)count);
    else
        psg_render(&voice->psg.chip, span->direct + start, count);
    track->pieces[track->piece_count++] = (TrackPiece){start,
                                                       count,
                                                       voice->tick_position,
                                                       voice->thump_tuning,
                                                       voice->chip_ramp,
                                                       voice->speech_ramp,
                                                       sings && !voice->speech_is_filtered};
}

void voice_run(Voice *voice, const Timing *timing, const float *input, VoiceTrack *track, SidSpan *span,
               uint32_t count) {
    track->piece_count = 0;
    track->thump_filter = &voice->thump_filter;
    sid_span_begin(span, &voice->sid.chip.analog);
    for (uint32_t done = 0, run; done < count; done += run) {
        if (voice->tick_position == voice->tick_length)
            tick(voice, timing);
        if (!voice->part)
            return;
        run = voice->tick_length - voice->tick_position;
        run = run < count - done ? run : count - done;
        /* A held note that has died away sleeps, until a raised sustain or a new note wakes it. */
        if (voice->quiet_samples < samples_from_ms(SLEEP_AFTER_MS))
            run_chips(voice, input, track, span, done, run);
        voice->tick_position += run;
    }
}
