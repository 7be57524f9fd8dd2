#include "engine/parts/arpeggiator.h"

#include "dsp/scalar.h"
#include "engine/parts/notes.h"

/* The fingers of a chord land within this time. */
static const float CHORD_MS = 40;
static const float LATE_KEY_MS = 15;

bool arpeggiator_enabled(const Part *part) {
    return patch_whole(&part->patch, PARAM_ARPEGGIATOR_PATTERN) != PATTERN_OFF;
}

static int division(const Part *part) {
    return patch_whole(&part->patch, PARAM_ARPEGGIATOR_DIVISION);
}

static bool latches(const Part *part) {
    return patch_whole(&part->patch, PARAM_ARPEGGIATOR_LATCH);
}

static double straight_step_samples(const Ensemble *ensemble, const Part *part) {
    return MIX_RATE /
           (double)timing_rate(&ensemble->timing, division(part), part->patch.values[PARAM_ARPEGGIATOR_RATE]);
}

/* Swing lengthens the first step of each pair at the cost of the second. */
static double step_samples(const Ensemble *ensemble, const Part *part, bool off_beat) {
    double first_share = part->patch.values[PARAM_ARPEGGIATOR_SWING] / 100.0;
    return 2 * straight_step_samples(ensemble, part) * (off_beat ? 1 - first_share : first_share);
}

static void add_held_keys(Chord *chord, const Part *part) {
    for (const uint8_t *key = part->held; key < part->held + part->held_count; key++) {
        if (!chord->velocities[*key])
            chord->keys[chord->count++] = *key;
        chord->velocities[*key] = part->keys[*key].velocity;
    }
}

static void stop(Ensemble *ensemble, Part *part) {
    if (part->arpeggiator.running)
        notes_release(ensemble, part, OWNER_ARPEGGIATOR);
    part->arpeggiator.running = false;
}

static void restart(Ensemble *ensemble, Part *part) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    uint64_t now = ensemble->timing.now;
    if (arpeggiator->running)
        EACH_VOICE (voice, ensemble)
            if (voice->part == part && voice_held(voice) &&
                voice_newest_note(voice)->strike.owner == OWNER_ARPEGGIATOR)
                voice_cut(voice);
    *arpeggiator = (Arpeggiator){.running = true,
                                 .chord = arpeggiator->chord,
                                 .beat_at = NEVER,
                                 .struck_at = now,
                                 .next_step_at = (double)now,
                                 .release_at = NEVER};
}

/* A chord that replaces a latched one keeps its beat. */
void arpeggiator_press(Ensemble *ensemble, Part *part) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    bool first_key = part->held_count == 1;
    if (latches(part) && first_key)
        arpeggiator->first_step = arpeggiator->step;
    if (!latches(part) || first_key || !arpeggiator->running)
        arpeggiator->chord = (Chord){0};
    add_held_keys(&arpeggiator->chord, part);
    /* One voice never retriggers by itself, so each new chord has to. */
    bool retriggers = patch_whole(&part->patch, PARAM_ARPEGGIATOR_ONE_VOICE) &&
                      ensemble->timing.now - arpeggiator->struck_at > samples_from_ms(CHORD_MS);
    if (!arpeggiator->running || retriggers)
        restart(ensemble, part);
}

void arpeggiator_unlatch(Ensemble *ensemble, Part *part) {
    if (!part->arpeggiator.running)
        return;
    part->arpeggiator.chord = (Chord){0};
    add_held_keys(&part->arpeggiator.chord, part);
    if (part->held_count == 0)
        stop(ensemble, part);
}

void arpeggiator_lift(Ensemble *ensemble, Part *part) {
    if (!latches(part))
        arpeggiator_unlatch(ensemble, part);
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

static uint8_t nth_lowest_key(const Chord *chord, uint32_t rank) {
    uint8_t key = 0;
    while (key < KEYS - 1 && !(chord->velocities[key] && rank-- == 0))
        key++;
    return key;
}

static NoteRequest next_note(const Part *part) {
    const Arpeggiator *arpeggiator = &part->arpeggiator;
    int pattern = patch_whole(&part->patch, PARAM_ARPEGGIATOR_PATTERN);
    const Chord *chord = &arpeggiator->chord;
    uint32_t length = chord->count * (uint32_t)patch_whole(&part->patch, PARAM_ARPEGGIATOR_OCTAVES);
    uint32_t place = place_in_pattern(pattern, arpeggiator->step - arpeggiator->first_step, length,
                                      (uint32_t)arpeggiator->struck_at + arpeggiator->first_step);
    uint32_t rank = place % chord->count;
    uint8_t key = pattern == PATTERN_PLAYED ? chord->keys[rank] : nth_lowest_key(chord, rank);
    return (NoteRequest){OWNER_ARPEGGIATOR, key, chord->velocities[key], (int)(place / chord->count)};
}

static void step(Ensemble *ensemble, Part *part) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    NoteRequest request = next_note(part);
    bool one_voice = patch_whole(&part->patch, PARAM_ARPEGGIATOR_ONE_VOICE);
    if (!one_voice || !notes_move(ensemble, part, request, false)) {
        notes_release(ensemble, part, OWNER_ARPEGGIATOR);
        notes_on(ensemble, part, request);
    }
    double length = step_samples(ensemble, part, arpeggiator->off_beat);
    uint64_t now = ensemble->timing.now;
    arpeggiator->step++;
    arpeggiator->off_beat = !arpeggiator->off_beat;
    arpeggiator->beat_at = NEVER;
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
    bool off_beat = position / division_clocks(division(part)) % 2;
    double step_before = step_samples(ensemble, part, !off_beat);
    double delay = off_beat ? fmax(step_before - straight_step_samples(ensemble, part), 0) : 0;
    uint64_t beat_at = ensemble->timing.now + (uint64_t)delay;
    if (arpeggiator->step > 1 || (double)(beat_at - arpeggiator->stepped_at) > step_before / 2) {
        arpeggiator->beat_at = beat_at;
        arpeggiator->off_beat = off_beat;
    }
}

/* The first step of a DAW's grid that is not before `earliest`. Steps come in pairs, for the swing. */
static void aim_at_grid(const Ensemble *ensemble, Part *part, int64_t earliest) {
    double pair_samples = 2 * straight_step_samples(ensemble, part);
    double first_share = part->patch.values[PARAM_ARPEGGIATOR_SWING] / 100.0;
    double pairs =
        timing_grid_position(&ensemble->timing, 2 * division_clocks(division(part)), (uint64_t)earliest);
    double into_pair = pairs - floor(pairs);
    part->arpeggiator.off_beat = into_pair <= first_share;
    double wait = ((part->arpeggiator.off_beat ? first_share : 1) - into_pair) * pair_samples;
    part->arpeggiator.next_step_at = fmax(0, (double)earliest + wait);
}

/* A key that is only a little late for a step still plays it; any other waits for the next. */
static uint64_t next_grid_time(const Ensemble *ensemble, Part *part) {
    const Arpeggiator *arpeggiator = &part->arpeggiator;
    int64_t grace =
        (int64_t)fmin(straight_step_samples(ensemble, part) / 8, (double)samples_from_ms(LATE_KEY_MS));
    int64_t earliest = (int64_t)ensemble->timing.now - grace,
            after_last = (int64_t)arpeggiator->stepped_at + 2 * grace;
    aim_at_grid(ensemble, part, arpeggiator->step > 0 && after_last > earliest ? after_last : earliest);
    return (uint64_t)(arpeggiator->next_step_at + 0.5);
}

static uint64_t next_step_time(const Ensemble *ensemble, Part *part) {
    const Arpeggiator *arpeggiator = &part->arpeggiator;
    if (timing_locks(&ensemble->timing, division(part)))
        return next_grid_time(ensemble, part);
    if (arpeggiator->beat_at != NEVER)
        return arpeggiator->beat_at;
    uint64_t own = (uint64_t)ceil(arpeggiator->next_step_at);
    uint64_t patience =
        arpeggiator->step > 0 && division(part) != 0 ? timing_clock_deadline(&ensemble->timing) : 0;
    return own > patience ? own : patience;
}

uint64_t arpeggiator_run(Ensemble *ensemble, Part *part) {
    Arpeggiator *arpeggiator = &part->arpeggiator;
    if (!arpeggiator_enabled(part))
        stop(ensemble, part);
    arpeggiator_lift(ensemble, part); /* the latch may have been switched off */
    if (!arpeggiator->running)
        return NEVER;
    if (arpeggiator->release_at <= ensemble->timing.now) {
        arpeggiator->release_at = NEVER;
        notes_release(ensemble, part, OWNER_ARPEGGIATOR);
    }
    if (next_step_time(ensemble, part) <= ensemble->timing.now)
        step(ensemble, part);
    uint64_t next = next_step_time(ensemble, part);
    return next < arpeggiator->release_at ? next : arpeggiator->release_at;
}
