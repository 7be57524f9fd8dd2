#include "engine/parts/arpeggiator.h"

#include "dsp/scalar.h"
#include "engine/parts/notes.h"

/* The fingers of a chord land within this time. */
static const float CHORD_MS = 40;

bool arpeggiator_enabled(const Part *part) {
    return patch_whole(&part->patch, PARAM_ARPEGGIATOR_PATTERN) != PATTERN_OFF;
}

static int division(const Part *part) {
    return patch_whole(&part->patch, PARAM_ARPEGGIATOR_DIVISION);
}

static double step_samples(const Ensemble *ensemble, const Part *part) {
    return MIX_RATE /
           (double)timing_rate(&ensemble->timing, division(part), part->patch.values[PARAM_ARPEGGIATOR_RATE]);
}

void arpeggiator_press(Ensemble *ensemble, Part *part) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    uint64_t now = ensemble->timing.now;
    /* One voice never retriggers by itself, so each new chord has to. */
    bool new_chord = patch_whole(&part->patch, PARAM_ARPEGGIATOR_ONE_VOICE) &&
                     now - arpeggiator->struck_at > samples_from_ms(CHORD_MS);
    if (arpeggiator->running && !new_chord)
        return;
    if (arpeggiator->running)
        EACH_VOICE (voice, ensemble)
            if (voice->part == part && voice_held(voice) &&
                voice_newest_note(voice)->strike.owner == OWNER_ARPEGGIATOR)
                voice_cut(voice);
    *arpeggiator =
        (Arpeggiator){.running = true, .struck_at = now, .next_step_at = (double)now, .release_at = NEVER};
}

void arpeggiator_stop(Ensemble *ensemble, Part *part) {
    if (part->arpeggiator.running)
        notes_release(ensemble, part, OWNER_ARPEGGIATOR);
    part->arpeggiator.running = false;
}

static uint32_t place_in_pattern(int pattern, uint32_t step, uint32_t length, uint32_t seed) {
    switch (pattern) {
    case PATTERN_DOWN:
        return length - 1 - step % length;
    case PATTERN_UP_DOWN: {
        uint32_t cycle = length > 1 ? 2 * length - 2 : 1;
        return step % cycle < length ? step % cycle : cycle - step % cycle;
    }
    case PATTERN_RANDOM:
        return scramble(seed + step) % length;
    default:
        return step % length;
    }
}

static uint8_t nth_lowest_key(const Part *part, uint32_t rank) {
    uint8_t key = 0;
    while (key < KEYS - 1 && !(part->keys[key].velocity && rank-- == 0))
        key++;
    return key;
}

static NoteRequest next_note(const Part *part) {
    const Arpeggiator *arpeggiator = &part->arpeggiator;
    int pattern = patch_whole(&part->patch, PARAM_ARPEGGIATOR_PATTERN);
    uint32_t keys = (uint32_t)part->held_count;
    uint32_t length = keys * (uint32_t)patch_whole(&part->patch, PARAM_ARPEGGIATOR_OCTAVES);
    uint32_t place = place_in_pattern(pattern, arpeggiator->step, length, (uint32_t)arpeggiator->struck_at);
    uint8_t key = pattern == PATTERN_PLAYED ? part->held[place % keys] : nth_lowest_key(part, place % keys);
    return (NoteRequest){OWNER_ARPEGGIATOR, key, part->keys[key].velocity, (int)(place / keys)};
}

static void step(Ensemble *ensemble, Part *part) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    NoteRequest request = next_note(part);
    bool one_voice = patch_whole(&part->patch, PARAM_ARPEGGIATOR_ONE_VOICE);
    if (!one_voice || !notes_move(ensemble, part, request, false)) {
        notes_release(ensemble, part, OWNER_ARPEGGIATOR);
        notes_on(ensemble, part, request);
    }
    double length = step_samples(ensemble, part);
    uint64_t now = ensemble->timing.now;
    arpeggiator->step++;
    arpeggiator->stepped_at = now;
    /* From the exact time, so that rounding does not add up to a drift. */
    arpeggiator->next_step_at =
        (fabs(arpeggiator->next_step_at - (double)now) <= 1 ? arpeggiator->next_step_at : (double)now) +
        length;
    arpeggiator->release_at =
        one_voice ? NEVER : now + 1 + (uint64_t)(length * part->patch.values[PARAM_ARPEGGIATOR_GATE] / 100);
}

/* A key that comes just ahead of the beat has played already, so that beat is passed over. */
void arpeggiator_clock(Ensemble *ensemble, Part *part, uint32_t position) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    if (!arpeggiator->running || arpeggiator->step == 0 || division(part) == 0 ||
        position % division_clocks(division(part)) != 0)
        return;
    arpeggiator->beat_due =
        arpeggiator->step > 1 ||
        (double)(ensemble->timing.now - arpeggiator->stepped_at) > step_samples(ensemble, part) / 2;
}

static uint64_t next_step_time(const Ensemble *ensemble, const Part *part) {
    const Arpeggiator *arpeggiator = &part->arpeggiator;
    uint64_t own = (uint64_t)ceil(arpeggiator->next_step_at);
    uint64_t patience =
        arpeggiator->step > 0 && division(part) != 0 ? timing_clock_deadline(&ensemble->timing) : 0;
    return own > patience ? own : patience;
}

uint64_t arpeggiator_run(Ensemble *ensemble, Part *part) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    if (arpeggiator->running && !arpeggiator_enabled(part))
        arpeggiator_stop(ensemble, part);
    if (!arpeggiator->running)
        return NEVER;
    if (arpeggiator->release_at <= ensemble->timing.now) {
        arpeggiator->release_at = NEVER;
        notes_release(ensemble, part, OWNER_ARPEGGIATOR);
    }
    if (arpeggiator->beat_due || next_step_time(ensemble, part) <= ensemble->timing.now)
        step(ensemble, part);
    arpeggiator->beat_due = false;
    uint64_t next = next_step_time(ensemble, part);
    return next < arpeggiator->release_at ? next : arpeggiator->release_at;
}
