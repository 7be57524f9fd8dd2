#include "engine/hardware/candidates.h"

#include "engine/voices/modulation.h"

/* A chip has 15 levels, so loud and soft are drawn a little closer together. */
static const float DYNAMICS = 0.7f;
static const float INAUDIBLE = 0.02f;
/* Factors on a note's priority. An arranger keeps the melody, the bass and the beat, and drops inner parts.
 */
static const float OUTER_PART = 2.2f, INNER_NOTE = 0.5f, DOUBLING = 0.4f, RELEASED = 0.04f, KEYBOARD = 100;
static const float MAIN_DRUM = 1.8f, OTHER_DRUM = 0.45f, SECOND_DRUM = 0.3f, DRUM_TAIL = 0.15f;
static const float DRUM_HIT_MS = 90, HALF_FRESH_MS = 600;
static const float SAME_PITCH = 0.5f / 12;
enum { FIRST_KICK = 35, LAST_SNARE = 40 };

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

static float heard_pitch(const Candidate *candidate) {
    return candidate_note(candidate)->strike.pitch +
           candidate->voice->patch.values[PARAM_VOICE_TRANSPOSE] / 12;
}

static bool is_held_melody(const Candidate *candidate) {
    return candidate->is_held && !candidate->voice->placement.drum;
}

static float melodic_weight(const Candidate *candidate, const Candidate *all, size_t count) {
    bool is_top = true, is_bottom = true, tops_its_part = true, doubles = false;
    for (const Candidate *other = all; other < all + count; other++) {
        if (other == candidate || !is_held_melody(other) || other->level < candidate->level / 2)
            continue;
        float above = heard_pitch(other) - heard_pitch(candidate);
        is_top &= above < SAME_PITCH;
        is_bottom &= above > -SAME_PITCH;
        tops_its_part &= above < SAME_PITCH || other->voice->part != candidate->voice->part;
        doubles |= fabsf(above) < SAME_PITCH &&
                   (other->level != candidate->level ? other->level > candidate->level : other < candidate);
    }
    float role = is_top || is_bottom ? OUTER_PART : tops_its_part ? 1 : INNER_NOTE;
    float age = (float)candidate_note(candidate)->age / (float)samples_from_ms(HALF_FRESH_MS);
    return role * (doubles ? DOUBLING : 1) * (1 + 1 / (1 + age)) / 2;
}

static float drum_weight(const Candidate *candidate) {
    const Note *note = candidate_note(candidate);
    float role = note->strike.key >= FIRST_KICK && note->strike.key <= LAST_SNARE ? MAIN_DRUM : OTHER_DRUM;
    return role * (note->age < samples_from_ms(DRUM_HIT_MS) ? 1 : DRUM_TAIL);
}

/* An insertion sort, since qsort may allocate. */
static void sort_by_priority(Candidate *candidates, size_t count) {
    for (size_t i = 1; i < count; i++) {
        Candidate moving = candidates[i];
        size_t place = i;
        for (; place > 0 && candidates[place - 1].priority < moving.priority; place--)
            candidates[place] = candidates[place - 1];
        candidates[place] = moving;
    }
}

static void rank(Candidate *candidates, size_t count) {
    for (Candidate *each = candidates; each < candidates + count; each++) {
        float weight = each->voice->placement.drum ? drum_weight(each)
                       : each->is_held             ? melodic_weight(each, candidates, count)
                                                   : RELEASED;
        each->priority = weight * sqrtf(each->level) * (each->is_live && each->is_held ? KEYBOARD : 1);
    }
    sort_by_priority(candidates, count);
    bool has_drum = false;
    for (Candidate *each = candidates; each < candidates + count; each++) {
        if (!each->voice->placement.drum || !each->is_new)
            continue;
        each->priority *= has_drum ? SECOND_DRUM : 1;
        has_drum = true;
    }
    sort_by_priority(candidates, count);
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
    rank(candidates, count);
    return count;
}
