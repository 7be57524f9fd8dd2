#include "plugin/instrument.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "dsp/scalar.h"
#include "engine/engine.h"

enum { CHUNK_FRAMES = 256, NOTHING_CHOSEN = -1 };
/* Projects were made when the knob stopped here, so it still does unless the preset itself goes further. */
enum { FIRST_RELEASE_POLYPHONY = 32 };
static const double LOWEST_TEMPO = 4; /* beats a minute; MIDI's three bytes hold no slower one */

struct Instrument {
    _Atomic float knobs[MAX_KNOBS];

    /* The audio thread only ever tries this, and leaves what it guards for a later block if it is taken. */
    atomic_bool bank_taken;
    Bank bank;
    bool played[SOUND_SLOTS];
    bool engine_is_stale;

    Engine *engine;
    uint32_t sample_rate;
    float applied[MAX_KNOBS];
    int chosen;
    uint32_t tempo; /* microseconds a beat */
};

Instrument *instrument_create(void) {
    Instrument *instrument = calloc(1, sizeof *instrument);
    if (!instrument)
        return NULL;
    for (uint32_t knob = 0; knob < KNOB_COUNT; knob++)
        instrument->knobs[knob] = KNOBS[knob].rest;
    bank_load(&instrument->bank);
    return instrument;
}

void instrument_destroy(Instrument *instrument) {
    if (instrument->engine)
        engine_destroy(instrument->engine);
    free(instrument);
}

static void take_bank(Instrument *instrument) {
    while (atomic_exchange(&instrument->bank_taken, true))
        sched_yield();
}

void instrument_set_rate(Instrument *instrument, double sample_rate) {
    uint32_t rate = (uint32_t)fmin(fmax(round(sample_rate), 0), UINT32_MAX);
    if (rate == instrument->sample_rate)
        return;
    if (instrument->engine)
        engine_destroy(instrument->engine);
    instrument->sample_rate = rate;
    instrument->engine = engine_create(rate);
    for (const Command *command = SET_UP; instrument->engine && command->size; command++)
        engine_command(instrument->engine, command->bytes, command->size);
    take_bank(instrument);
    instrument->engine_is_stale = true;
    instrument->bank_taken = false;
    instrument_reset(instrument);
}

float instrument_knob(const Instrument *instrument, uint32_t knob) {
    return knob < KNOB_COUNT ? instrument->knobs[knob] : 0;
}

void instrument_turn(Instrument *instrument, uint32_t knob, float value) {
    if (knob < KNOB_COUNT && !isnan(value))
        instrument->knobs[knob] =
            clampf(KNOBS[knob].whole ? roundf(value) : value, KNOBS[knob].low, KNOBS[knob].high);
}

/* An empty user's slot gives way to the factory preset, and an empty factory slot to the usual one. */
static int wanted_slot(const Instrument *instrument) {
    int user = (int)instrument->knobs[KNOB_USER_PRESET], factory = (int)instrument->knobs[KNOB_PRESET];
    if (user > 0 && instrument->bank.present[FACTORY_SLOTS + user - 1])
        return FACTORY_SLOTS + user - 1;
    return instrument->bank.present[factory] ? factory : (int)KNOBS[KNOB_PRESET].rest;
}

char *instrument_state(Instrument *instrument) {
    bool wanted[SOUND_SLOTS] = {0};
    take_bank(instrument);
    memcpy(wanted + FACTORY_SLOTS, instrument->played + FACTORY_SLOTS, USER_SLOTS);
    wanted[wanted_slot(instrument)] = true;
    char *text = bank_write_state(&instrument->bank, wanted);
    instrument->bank_taken = false;
    return text;
}

void instrument_restore(Instrument *instrument, const Bank *sounds, const float *knobs, uint32_t count) {
    take_bank(instrument);
    for (int slot = 0; slot < SOUND_SLOTS; slot++) {
        instrument->played[slot] = sounds->present[slot];
        if (sounds->present[slot]) {
            instrument->bank.sounds[slot] = sounds->sounds[slot];
            instrument->bank.present[slot] = true;
        }
    }
    for (uint32_t knob = 0; knob < count; knob++)
        instrument_turn(instrument, knob, knobs[knob]);
    instrument->engine_is_stale = true;
    instrument->bank_taken = false;
}

void instrument_reset(Instrument *instrument) {
    if (instrument->engine)
        engine_reset(instrument->engine);
    instrument->chosen = NOTHING_CHOSEN;
    instrument->tempo = 0;
}

static void command(Instrument *instrument, CommandKind kind, int slot, const void *payload, size_t size) {
    uint8_t bytes[ENGINE_MAX_COMMAND];
    CommandHeader header = {(uint8_t)kind, PORT_SONG, (uint16_t)slot};
    if (!instrument->engine || size > sizeof bytes - sizeof header)
        return;
    memcpy(bytes, &header, sizeof header);
    memcpy(bytes + sizeof header, payload, size);
    engine_command(instrument->engine, bytes, sizeof header + size);
}

static float turned_value(const Knob *knob, float position, const Patch *sound) {
    Range range = PARAMETER_RANGES[knob->parameter];
    float own = sound->values[knob->parameter];
    if (knob->parameter == PARAM_VOICE_POLYPHONY && own <= FIRST_RELEASE_POLYPHONY)
        range.high = FIRST_RELEASE_POLYPHONY;
    if (knob->effect == KNOB_REPLACE)
        return position == 0 ? own : range.low + position - 1;
    return clampf(knob->effect == KNOB_OCTAVES ? own * exp2f(position) : own + position, range.low,
                  range.high);
}

static void store_sounds(Instrument *instrument) {
    for (uint32_t knob = FIRST_SOUND_KNOB; knob < KNOB_COUNT; knob++)
        instrument->applied[knob] = instrument->knobs[knob];
    for (int slot = 0; slot < SOUND_SLOTS; slot++) {
        if (!instrument->bank.present[slot])
            continue;
        Patch patch = instrument->bank.sounds[slot];
        for (uint32_t knob = FIRST_SOUND_KNOB; knob < KNOB_COUNT; knob++)
            patch.values[KNOBS[knob].parameter] =
                turned_value(&KNOBS[knob], instrument->applied[knob], &patch);
        command(instrument, COMMAND_STORE_PATCH, slot, &patch, sizeof patch);
    }
}

/* Every sound follows, so that the knobs also work on the drum kit and on General MIDI. */
static void follow_knob(Instrument *instrument, uint32_t knob) {
    float position = instrument->knobs[knob];
    if (position == instrument->applied[knob])
        return;
    instrument->applied[knob] = position;
    for (int slot = 0; slot < SOUND_SLOTS; slot++) {
        if (!instrument->bank.present[slot])
            continue;
        const Patch *sound = &instrument->bank.sounds[slot];
        ParameterChange change = {KNOBS[knob].parameter, turned_value(&KNOBS[knob], position, sound)};
        command(instrument, COMMAND_PARAMETER, slot, &change, sizeof change);
    }
}

static void follow_knobs(Instrument *instrument) {
    if (instrument->engine_is_stale)
        store_sounds(instrument);
    for (uint32_t knob = FIRST_SOUND_KNOB; knob < KNOB_COUNT; knob++)
        follow_knob(instrument, knob);
    int slot = wanted_slot(instrument);
    if (slot != instrument->chosen || instrument->engine_is_stale)
        command(instrument, COMMAND_PIN, slot, "", 0);
    instrument->chosen = slot;
    instrument->played[slot] = true;
    instrument->engine_is_stale = false;
}

void instrument_follow(Instrument *instrument, double beats_per_minute) {
    if (!atomic_exchange(&instrument->bank_taken, true)) {
        follow_knobs(instrument);
        instrument->bank_taken = false;
    }
    uint32_t tempo = beats_per_minute >= LOWEST_TEMPO ? (uint32_t)round(60e6 / beats_per_minute) : 0;
    if (tempo > 0 && tempo != instrument->tempo) {
        const uint8_t message[] = {0xFF,          0x51, 3, (uint8_t)(tempo >> 16), (uint8_t)(tempo >> 8),
                                   (uint8_t)tempo};
        instrument_midi(instrument, message, sizeof message);
        instrument->tempo = tempo;
    }
}

void instrument_midi(Instrument *instrument, const uint8_t *bytes, size_t size) {
    command(instrument, COMMAND_MIDI, 0, bytes, size);
}

void instrument_render(Instrument *instrument, float *left, float *right, size_t frames) {
    float stereo[2 * CHUNK_FRAMES] = {0};
    for (size_t done = 0, chunk; done < frames; done += chunk) {
        chunk = frames - done < CHUNK_FRAMES ? frames - done : CHUNK_FRAMES;
        if (instrument->engine)
            engine_process(instrument->engine, NULL, stereo, chunk);
        for (size_t i = 0; i < chunk; i++) {
            left[done + i] = stereo[2 * i];
            right[done + i] = stereo[2 * i + 1];
        }
    }
}
