#include "engine/parts/allocator.h"

/* How strong a claim a note has on its chip. */
enum { CLAIM_RELEASED, CLAIM_PEDAL, CLAIM_FINGER, CLAIM_INPUT };

static int note_claim(const Note *note, const Patch *patch) {
    if (!note->used || note->released || note->masked_at_age > 0)
        return CLAIM_RELEASED;
    if (note->strike.owner == OWNER_INPUT)
        return CLAIM_INPUT;
    return note->lifted && !patch_is_one_shot(patch) ? CLAIM_PEDAL : CLAIM_FINGER;
}

static int voice_claim(const Voice *voice) {
    int claim = CLAIM_RELEASED;
    for (int i = 0; i < OSCILLATORS; i++) {
        int own = note_claim(&voice->notes[i], &voice->patch);
        claim = own > claim ? own : claim;
    }
    return claim;
}

/* The weaker claim goes first, and the older note among equals. */
static bool goes_first(int claim, const Note *note, int other_claim, const Note *other) {
    return claim != other_claim ? claim < other_claim : (int32_t)(note->number - other->number) < 0;
}

static bool more_expendable(const Voice *voice, const Voice *than) {
    return goes_first(voice_claim(voice), voice_newest_note(voice), voice_claim(than),
                      voice_newest_note(than));
}

int allocator_take_oscillator(const Voice *voice) {
    int spare = 0;
    for (int i = 0; i < OSCILLATORS; i++) {
        const Note *note = &voice->notes[i], *best = &voice->notes[spare];
        if (!note->used)
            return i;
        if (goes_first(note_claim(note, &voice->patch), note, note_claim(best, &voice->patch), best))
            spare = i;
    }
    return spare;
}

/* All the chips of a unison go together. */
static void cut_note(Ensemble *ensemble, uint32_t number) {
    EACH_VOICE (voice, ensemble)
        if (voice_playing(voice) && voice_newest_note(voice)->number == number)
            voice_cut(voice);
}

/* Counts a part's notes, or with no part every chip. */
static void make_room(Ensemble *ensemble, const Part *part, int limit) {
    for (;;) {
        const Voice *victim = NULL;
        int count = 0;
        EACH_VOICE (voice, ensemble) {
            if (!voice_playing(voice) || (part && (voice->part != part || voice->placement.unison_index > 0)))
                continue;
            count++;
            if (!victim || more_expendable(voice, victim))
                victim = voice;
        }
        if (!victim || count < limit)
            return;
        cut_note(ensemble, voice_newest_note(victim)->number);
    }
}

void allocator_limit_notes(Ensemble *ensemble, const Part *part, int limit) {
    make_room(ensemble, part, limit);
}

/* What is left of a voice that is on its way out. A tail is already near silence. */
static float remainder_of(const Voice *voice) {
    return voice->fade * voice->fade_per_sample;
}

Voice *allocator_take(Ensemble *ensemble) {
    if (ensemble->voices_in_use >= MAX_PLAYING)
        make_room(ensemble, NULL, MAX_PLAYING);
    Voice *faintest = NULL;
    EACH_VOICE (voice, ensemble) {
        if (!voice->part)
            return voice;
        if (!voice_playing(voice) && (!faintest || remainder_of(voice) < remainder_of(faintest)))
            faintest = voice;
    }
    return ensemble->voices_in_use < VOICE_POOL ? &ensemble->voices[ensemble->voices_in_use++] : faintest;
}

void allocator_tidy(Ensemble *ensemble) {
    while (ensemble->voices_in_use > 0 && !ensemble->voices[ensemble->voices_in_use - 1].part)
        ensemble->voices_in_use--;
}
