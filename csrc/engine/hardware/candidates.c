#include "engine/hardware/candidates.h"

#include "engine/voices/modulation.h"

/* A chip has 15 levels, so loud and soft are drawn a little closer together. */
static const float DYNAMICS = 0.7f;
static const float INAUDIBLE = 0.02f;

/* The first that plays the note itself, or else the first that sounds. */
static int lead_oscillator(const Patch *patch) {
    int lead = -1;
    for (int i = OSCILLATORS - 1; i >= 0; i--) {
        bool is_plain = patch->values[oscillator_parameter(i, PARAM_OSC1_INTERVAL)] == 0;
        bool lead_is_plain = lead >= 0 && patch->values[oscillator_parameter(lead, PARAM_OSC1_INTERVAL)] == 0;
        if (patch_oscillator_sounds(patch, i) && (is_plain || !lead_is_plain))
            lead = i;
    }
    return lead;
}

/* A voice that only sings becomes a square wave. */
static void stand_in_for_speech(OscillatorSetting *oscillator) {
    oscillator->waveform = WAVE_PULSE;
    oscillator->muted = oscillator->filtered = false;
    oscillator->duty = 0.5f;
    oscillator->level = 1;
}

/* A preset's level above 0 dB only makes up for a quiet filter, and would leave velocity no room. */
static float chip_gain(const Voice *voice) {
    float make_up = fmaxf(1, gain_from_decibels(voice->patch.values[PARAM_VOICE_LEVEL]));
    return fminf(1, powf(unmodulated_gain(voice) / make_up, DYNAMICS));
}

/* A note starts on a frame, so it writes the same values each time. Its first frame stands for all of that
   frame's length, and a step table is read away from its steps' edges. */
static Candidate advance(Voice *voice, const Timing *timing, uint32_t frame_samples) {
    Note *note = &voice->notes[0];
    uint32_t elapsed = note->fresh ? frame_samples / 4 : frame_samples;
    bool was_released = note->released;
    note->released &= !note->fresh; /* the shortest note lasts a frame */
    note_advance(note, &voice->patch, timing, elapsed);
    VoiceSetting setting;
    modulate(voice, frame_samples, &setting);
    note->released |= was_released;

    Candidate candidate = {.voice = voice,
                           .setting = setting.chip,
                           .lead = lead_oscillator(&voice->patch),
                           .gain = chip_gain(voice),
                           .is_new = note->fresh};
    if (candidate.lead < 0 && voice->patch.phrase.length > 0)
        stand_in_for_speech(&candidate.setting.oscillators[candidate.lead = 0]);
    for (int i = 0; i < OSCILLATORS; i++)
        soft_envelope_run(&voice->chipless.envelopes[i], &candidate.setting.oscillators[i], elapsed);
    note->fresh = voice->fresh = false;
    if (candidate.lead >= 0) {
        candidate.is_held = candidate_lead(&candidate)->gate;
        candidate.level = candidate.gain * soft_envelope_reach(&voice->chipless.envelopes[candidate.lead]);
    }
    return candidate;
}

size_t candidates_gather(Ensemble *ensemble, uint32_t frame_samples, Candidate *candidates,
                         ChipLosses *losses) {
    size_t count = 0;
    EACH_VOICE (voice, ensemble) {
        if (!voice_playing(voice) || voice->notes[0].strike.owner == OWNER_INPUT) {
            voice->part = NULL;
            continue;
        }
        Candidate candidate = advance(voice, &ensemble->timing, frame_samples);
        candidate.is_live = voice->part->port == &ensemble->ports[PORT_KEYBOARD];
        if (candidate.level > INAUDIBLE) {
            losses->notes += !voice->chipless.is_counted;
            voice->chipless.is_counted = true;
            candidates[count++] = candidate;
        } else if (!voice_held(voice)) {
            voice->part = NULL;
        }
    }
    return count;
}
