#include "engine/hardware/priorities.h"

/* Factors on a note's priority. */
static const float OUTER_PART = 2.2f, LOUDEST_PART = 1.6f, INNER_NOTE = 0.5f, DOUBLING = 0.4f,
                   RELEASED = 0.04f, KEYBOARD = 100;
static const float MAIN_DRUM = 1.8f, OTHER_DRUM = 0.45f, SECOND_DRUM = 0.3f, DRUM_TAIL = 0.15f;
static const float DRUM_HIT_MS = 90, HALF_FRESH_MS = 600;
static const float SAME_PITCH = 0.5f / 12;
/* In octaves. Between two notes of the bass, a chord must not pass for it. */
static const float NEAR_THE_EDGE = 0.6f, NARROWING_PER_FRAME = 0.01f;
enum { FIRST_KICK = 35, LAST_SNARE = 40 };

static float heard_pitch(const Candidate *candidate) {
    return candidate_note(candidate)->strike.pitch +
           candidate->voice->patch.values[PARAM_VOICE_TRANSPOSE] / 12;
}

static bool is_held_melody(const Candidate *candidate) {
    return candidate->is_held && !candidate->voice->placement.drum;
}

static void follow_range(RecentRange *range, const Candidate *all, size_t count) {
    range->lowest += NARROWING_PER_FRAME;
    range->highest -= NARROWING_PER_FRAME;
    for (const Candidate *each = all; each < all + count; each++) {
        if (!is_held_melody(each))
            continue;
        bool is_empty = range->lowest > range->highest;
        range->lowest = fminf(is_empty ? INFINITY : range->lowest, heard_pitch(each));
        range->highest = fmaxf(is_empty ? 0 : range->highest, heard_pitch(each));
    }
}

static float melodic_weight(const RecentRange *range, const Candidate *candidate, const Candidate *all,
                            size_t count) {
    bool is_top = heard_pitch(candidate) > range->highest - NEAR_THE_EDGE;
    bool is_bottom = heard_pitch(candidate) < range->lowest + NEAR_THE_EDGE;
    bool is_loudest = true, tops_its_part = true, doubles = false;
    for (const Candidate *other = all; other < all + count; other++) {
        if (other == candidate || !is_held_melody(other) || other->level < candidate->level / 2)
            continue;
        float above = heard_pitch(other) - heard_pitch(candidate);
        is_loudest &= other->gain < candidate->gain;
        is_top &= above < SAME_PITCH;
        is_bottom &= above > -SAME_PITCH;
        tops_its_part &= above < SAME_PITCH || other->voice->part != candidate->voice->part;
        doubles |= fabsf(above) < SAME_PITCH &&
                   (other->level != candidate->level ? other->level > candidate->level : other < candidate);
    }
    float role = is_top || is_bottom ? OUTER_PART
                 : !tops_its_part    ? INNER_NOTE
                 : is_loudest        ? LOUDEST_PART
                                     : 1;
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

void priorities_rank(RecentRange *range, Candidate *candidates, size_t count) {
    follow_range(range, candidates, count);
    for (Candidate *each = candidates; each < candidates + count; each++) {
        float weight = each->voice->placement.drum ? drum_weight(each)
                       : each->is_held             ? melodic_weight(range, each, candidates, count)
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
