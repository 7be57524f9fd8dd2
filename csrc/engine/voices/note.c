#include "engine/voices/note.h"

#include "dsp/scalar.h"

/* Sequencers write notes of no length, and they should still be heard. */
static const float SHORTEST_GATE_MS = 2;
static const float TIME_CONSTANTS_TO_ONE_PERCENT = 4.6f;
/* A preset's level is that at this velocity. */
static const float USUAL_VELOCITY = 100;

void note_start(Note *note, const Strike *strike, uint32_t number) {
    *note = (Note){.used = true, .fresh = true, .number = number};
    note_move(note, strike);
}

void note_move(Note *note, const Strike *strike) {
    bool glides = strike->glide_from > 0 && strike->glide_ms > 0;
    note->strike = *strike;
    note->lifted = note->frozen = false;
    note->glide = glides ? strike->glide_from - strike->pitch : 0;
    note->glide_per_sample = fabsf(note->glide) / (float)(samples_from_ms(strike->glide_ms) + 1);
}

bool note_gate(const Note *note) {
    return note->used && (!note->released || note->age < samples_from_ms(SHORTEST_GATE_MS));
}

float note_touch(const Patch *patch, uint8_t velocity) {
    return powf((float)velocity / USUAL_VELOCITY, 2 * patch->values[PARAM_VOICE_VELOCITY] / 100);
}

static float approach(float level, float goal, float ms, float elapsed_ms) {
    if (ms <= 0 || fabsf(level - goal) < 1e-6f)
        return goal;
    return mixf(goal, level, expf(-TIME_CONSTANTS_TO_ONE_PERCENT * elapsed_ms / ms));
}

static void advance_envelope(Note *note, const float *values, float elapsed_ms) {
    if (!note->envelope_peaked && note_gate(note)) {
        float attack_ms = values[PARAM_MOD_ENVELOPE_ATTACK];
        note->envelope = attack_ms > 0 ? fminf(1, note->envelope + elapsed_ms / attack_ms) : 1;
        note->envelope_peaked = note->envelope == 1;
    } else if (note_gate(note)) {
        float sustain = values[PARAM_MOD_ENVELOPE_SUSTAIN] / 100;
        note->envelope = approach(note->envelope, sustain, values[PARAM_MOD_ENVELOPE_DECAY], elapsed_ms);
    } else {
        note->envelope = approach(note->envelope, 0, values[PARAM_MOD_ENVELOPE_RELEASE], elapsed_ms);
    }
}

/* The song position in steps, of which `cycle` repeat. It is never negative, also in a count-in. A step
   that is due within half a tick counts as begun. */
static double grid_steps(const Note *note, const Timing *timing, uint32_t clocks, uint32_t cycle) {
    double steps =
        timing_grid_position(timing, clocks * cycle, note->started_at + note->age + TICK_SAMPLES / 2);
    return (steps < 0 ? steps - floor(steps) : steps) * cycle;
}

/* A slow sweep that is meant to start with its note does so, from the nearest beat. */
static void lock_lfo(const Note *note, const Timing *timing, int division, bool retriggers, double *cycles) {
    uint32_t clocks = division_clocks(division), beats = clocks / CLOCKS_PER_BEAT;
    if (retriggers && beats > 1)
        *cycles += remainder(grid_steps(note, timing, CLOCKS_PER_BEAT, 1) - *cycles * beats, 1) / beats;
    else
        *cycles = grid_steps(note, timing, clocks, 1);
}

static void advance_lfo(Note *note, const Patch *patch, const Timing *timing, int lfo, double seconds) {
    int division = patch_whole(patch, lfo_parameter(lfo, PARAM_LFO1_DIVISION));
    float hz = timing_rate(timing, division, patch->values[lfo_parameter(lfo, PARAM_LFO1_RATE)]);
    if (note->fresh && !patch_whole(patch, lfo_parameter(lfo, PARAM_LFO1_RETRIGGER)))
        note->lfo_cycles[lfo] = (double)timing->now / MIX_RATE * hz;
    note->lfo_cycles[lfo] += seconds * hz;
    if (timing_locks(timing, division))
        lock_lfo(note, timing, division, patch_whole(patch, lfo_parameter(lfo, PARAM_LFO1_RETRIGGER)),
                 &note->lfo_cycles[lfo]);
}

/* Under a DAW's transport, a table that loops whole is a pattern, and has its place in the song. Any other
   starts with its note, and its first step stretches to the grid. */
static void advance_table(Note *note, const StepTable *table, const Timing *timing, double *steps,
                          double seconds) {
    *steps += seconds * timing_rate(timing, table->division, table->rate_hz);
    if (timing_locks(timing, table->division) && table->loop == 0)
        *steps = grid_steps(note, timing, division_clocks(table->division), table->length);
    else if (timing_locks(timing, table->division))
        *steps += remainder(grid_steps(note, timing, division_clocks(table->division), 1) - *steps, 1);
}

void note_advance(Note *note, const Patch *patch, const Timing *timing, uint32_t samples) {
    double seconds = (double)samples / MIX_RATE;
    note->age += samples;
    if (note->fresh)
        note->started_at = timing->now;
    float one_shot_ms = patch->values[PARAM_VOICE_ONE_SHOT];
    if (one_shot_ms > 0 && note->age >= samples_from_ms(one_shot_ms) && note->strike.owner != OWNER_INPUT)
        note->released = true;
    note->released |= note->masked_at_age > 0 && note->age >= note->masked_at_age;

    float reach = note->glide_per_sample * (float)samples;
    note->glide -= clampf(note->glide, -reach, reach);
    note->vibrato_cycles += seconds * patch->values[PARAM_VIBRATO_RATE];
    advance_envelope(note, patch->values, (float)seconds * 1000);
    for (int lfo = 0; lfo < LFOS; lfo++)
        advance_lfo(note, patch, timing, lfo, seconds);
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        const StepTable *table = &patch->tables[lane];
        if (table->length > 0)
            advance_table(note, table, timing, &note->table_steps[lane], seconds);
    }
}

static float lfo_shape(int shape, double cycles, uint32_t seed) {
    cycles = cycles > 0 ? cycles : 0;
    uint64_t whole_cycles = (uint64_t)cycles;
    float phase = (float)(cycles - (double)whole_cycles);
    switch (shape) {
    case SHAPE_SINE:
        return sinf(2 * (float)M_PI * phase);
    case SHAPE_RAMP_UP:
        return 2 * phase - 1;
    case SHAPE_RAMP_DOWN:
        return 1 - 2 * phase;
    case SHAPE_SQUARE:
        return phase < 0.5f ? 1 : -1;
    case SHAPE_SAMPLE_HOLD:
        return scramble_signed(seed + (uint32_t)whole_cycles);
    default: /* the triangle, from 0 upwards like the sine */
        return phase < 0.75f ? 1 - fabsf(4 * phase - 1) : 4 * phase - 4;
    }
}

float note_lfo(const Note *note, const Patch *patch, int lfo) {
    bool own_phase = patch_whole(patch, lfo_parameter(lfo, PARAM_LFO1_RETRIGGER));
    uint32_t seed = scramble((own_phase ? note->number * LFOS : 0) + (uint32_t)lfo);
    float value =
        lfo_shape(patch_whole(patch, lfo_parameter(lfo, PARAM_LFO1_SHAPE)), note->lfo_cycles[lfo], seed);
    float delay = (float)samples_from_ms(patch->values[lfo_parameter(lfo, PARAM_LFO1_DELAY)]);
    return delay > 0 ? value * clampf(2 * ((float)note->age / delay - 1), 0, 1) : value;
}

float note_vibrato(const Note *note) {
    return lfo_shape(SHAPE_SINE, note->vibrato_cycles, 0);
}

static float table_step(const StepTable *table, uint64_t step) {
    if (step >= table->length)
        step = table->loop + (step - table->loop) % (uint64_t)(table->length - table->loop);
    return table->steps[step];
}

float note_table(const Note *note, const Patch *patch, int lane, float otherwise) {
    const StepTable *table = &patch->tables[lane];
    if (table->length == 0)
        return otherwise;
    double position = note->table_steps[lane] > 0 ? note->table_steps[lane] : 0;
    uint64_t step = (uint64_t)position;
    float value = table_step(table, step);
    if (!table->smooth)
        return value;
    float next = table_step(table, step + 1);
    /* There is no way between a relative pitch and a fixed one. */
    if ((value >= TABLE_FIXED_PITCH) != (next >= TABLE_FIXED_PITCH))
        return value;
    return mixf(value, next, (float)(position - (double)step));
}
