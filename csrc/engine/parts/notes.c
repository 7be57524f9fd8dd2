#include "engine/parts/notes.h"

#include "engine/parts/allocator.h"
#include "engine/parts/key_pitch.h"
#include "engine/parts/restrike.h"

/* -11 dB. General MIDI songs play dozens of notes at once, and would otherwise sit in the limiter. */
static const float GENERAL_MIDI_GAIN = 0.2818f;
static const float CHORD_MS = 50;
enum { SEEDS_PER_NOTE = 32 };

static bool is_mono(int mode) {
    return mode == MODE_MONO || mode == MODE_LEGATO;
}

static int notes_mode(const Part *part) {
    int own = patch_whole(&part->patch, PARAM_VOICE_MODE);
    bool overruled = part->host->mode != UNSET && is_mono(part->host->mode) != is_mono(own);
    return overruled ? part->host->mode : own;
}

bool notes_is_mono(const Part *part) {
    return is_mono(notes_mode(part)) && part->patch.kind == PATCH_SOUND;
}

static bool of_program(const Voice *voice, const Part *part) {
    return voice_playing(voice) && voice->part == part && voice->serial == part->serial;
}

static bool held_by(const Note *note, NoteOwner owner) {
    return note->used && !note->released && note->strike.owner == owner;
}

static float glide_ms(const Part *part) {
    float own = part->patch.values[PARAM_VOICE_GLIDE];
    return own > 0 && !part->host->portamento_time_set
               ? own
               : part->host->channel.controls[CONTROL_PORTAMENTO_TIME];
}

/* A legato patch glides only between notes that overlap. */
static bool glides(const Part *part, bool overlapping) {
    if (part->host->portamento != UNSET)
        return part->host->portamento;
    return part->patch.values[PARAM_VOICE_GLIDE] > 0 && (overlapping || notes_mode(part) != MODE_LEGATO);
}

/* False for a key that the tuning leaves silent. */
static bool make_strike(const Ensemble *ensemble, const Part *part, NoteRequest request, Strike *strike) {
    float pitch = key_pitch(ensemble, part, request.key);
    *strike = (Strike){
        .owner = request.owner,
        .key = request.key,
        .velocity = request.velocity,
        .pitch = pitch + (float)request.octave,
        .press = part->keys[request.key].presses,
        .glide_ms = glide_ms(part),
    };
    return pitch > 0;
}

static Voice *start_voice(Ensemble *ensemble, Part *part, const Patch *patch, Placement placement,
                          const Strike *strike) {
    Voice *voice = allocator_take(ensemble);
    uint32_t seed = (ensemble->notes_started * SEEDS_PER_NOTE + placement.unison_index) * OSCILLATORS;
    if (part->port->general_midi && !part->host->native_bank && !ensemble->stock.is_shared)
        placement.gain *= GENERAL_MIDI_GAIN;
    voice_start(voice, part, &part->host->channel, patch, placement, &ensemble->stock, seed);
    voice->serial = patch == &part->patch ? part->serial : 0;
    voice->effects_key = part->effects_key;
    note_start(&voice->notes[0], strike, ensemble->notes_started);
    return voice;
}

static void start_unison(Ensemble *ensemble, Part *part, const Patch *patch, Placement centre,
                         const Strike *strike) {
    int count = strike->owner == OWNER_INPUT || ensemble->stock.is_shared
                    ? 1
                    : patch_whole(patch, PARAM_VOICE_UNISON);
    ensemble->notes_started++;
    for (int i = 0; i < count; i++) {
        float offset = count > 1 ? 2 * (float)i / (float)(count - 1) - 1 : 0;
        Placement placement = centre;
        placement.unison_index = (uint8_t)i;
        placement.detune = offset * patch->values[PARAM_VOICE_UNISON_DETUNE] / 1200;
        placement.pan += offset * patch->values[PARAM_VOICE_UNISON_SPREAD] / 100;
        placement.gain /= sqrtf((float)count);
        start_voice(ensemble, part, patch, placement, strike);
    }
}

void notes_strike_drum(Ensemble *ensemble, Part *part, const DrumKey *drum, const Patch *sound,
                       uint32_t effects_key, NoteRequest request) {
    uint32_t ringing = restrike_drum(ensemble, part, drum->key, sound, request.velocity);
    restrike_choke_group(ensemble, part, drum->choke_group, drum->key, request.key);
    /* A kit keeps its pitches in any tuning. */
    Strike strike = {request.owner, request.key, request.velocity, .pitch = drum->pitch,
                     .press = part->keys[request.key].presses};
    Placement placement = {.pan = drum->pan,
                           .gain = drum->gain,
                           .drum = true,
                           .drum_key = drum->key,
                           .choke_group = drum->choke_group};
    start_unison(ensemble, part, sound, placement, &strike);
    restrike_match_phases(ensemble, ensemble->notes_started, ringing);
    EACH_VOICE (voice, ensemble)
        if (voice->part && voice->notes[0].number == ensemble->notes_started)
            voice->effects_key = effects_key;
}

void notes_choke(Ensemble *ensemble, const Part *host, uint16_t drum_key) {
    EACH_VOICE (voice, ensemble)
        if (voice_playing(voice) && voice->channel == &host->channel && voice->placement.drum_key == drum_key)
            voice_choke(voice);
}

/* A layer's notes can be choked as drums are. */
static Placement usual_placement(const Part *part) {
    if (part->host == part)
        return (Placement){.gain = 1};
    return (Placement){
        .gain = 1, .drum_key = KEYS + part->layer.zone, .choke_group = part->layer.choke_group};
}

/* A key that still rings keeps its oscillator, which goes on from the level that it has. */
static int oscillator_for(const Voice *voice, const Strike *strike) {
    for (int i = 0; i < OSCILLATORS && !patch_is_one_shot(&voice->patch); i++)
        if (held_by(&voice->notes[i], strike->owner) && voice->notes[i].strike.key == strike->key)
            return i;
    return allocator_take_oscillator(voice);
}

static void strike_shared_chip(Ensemble *ensemble, Part *part, const Strike *strike) {
    ensemble->notes_started++;
    EACH_VOICE (voice, ensemble) {
        if (of_program(voice, part) && voice->single_chip) {
            voice->newest = oscillator_for(voice, strike);
            note_start(&voice->notes[voice->newest], strike, ensemble->notes_started);
            voice_interrupt(voice);
            return;
        }
    }
    start_voice(ensemble, part, &part->patch, usual_placement(part), strike)->single_chip = true;
}

/* Cuts the note that a mono part is playing, and returns the pitch that it had reached. */
static float cut_mono_note(Ensemble *ensemble, Part *part) {
    float pitch = part->last_pitch;
    EACH_VOICE (voice, ensemble) {
        const Note *note = voice_newest_note(voice);
        if (of_program(voice, part) && note->strike.owner != OWNER_INPUT) {
            pitch = note->strike.pitch + note->glide;
            voice_cut(voice);
        }
    }
    return pitch;
}

bool notes_move(Ensemble *ensemble, Part *part, NoteRequest request, bool glide) {
    Strike strike;
    bool sounds = make_strike(ensemble, part, request, &strike);
    bool found = false;
    EACH_VOICE (voice, ensemble) {
        Note *note = &voice->notes[voice->newest];
        if (!of_program(voice, part) || !held_by(note, request.owner) || note->number != part->last_note)
            continue;
        found = true;
        if (!sounds)
            continue;
        strike.velocity = note->strike.velocity;
        strike.extra_gain = note->strike.extra_gain;
        strike.glide_from = glide && glides(part, true) ? note->strike.pitch + note->glide : 0;
        note_move(note, &strike);
        voice_interrupt(voice);
        part->last_pitch = strike.pitch;
    }
    return found;
}

/* The notes of a chord share a word. */
static uint32_t take_word(const Ensemble *ensemble, Part *part) {
    if (part->words_sung == 0 || ensemble->timing.now - part->word_started_at > samples_from_ms(CHORD_MS)) {
        part->words_sung++;
        part->word_started_at = ensemble->timing.now;
    }
    return part->words_sung - 1;
}

void notes_on(Ensemble *ensemble, Part *part, NoteRequest request) {
    if (part->patch.kind == PATCH_DRUM_KIT) {
        const DrumKey *drum = &ensemble->programs.drums[request.key];
        if (slot_stored(ensemble, drum->slot))
            notes_strike_drum(ensemble, part, drum, &ensemble->slots[drum->slot], part->effects_key, request);
        return;
    }
    Strike strike;
    if (part->patch.kind == PATCH_ZONES || !slot_stored(ensemble, part->slot) ||
        !make_strike(ensemble, part, request, &strike))
        return;
    if (request.owner == OWNER_INPUT) {
        start_unison(ensemble, part, &part->patch, usual_placement(part), &strike);
        return;
    }
    restrike_choke_group(ensemble, part->host, part->layer.choke_group, KEYS + part->layer.zone, request.key);
    int mode = notes_mode(part);
    bool repeats = request.owner == OWNER_KEY && notes_mono_key(ensemble, part) == request.key;
    if (mode == MODE_LEGATO && !repeats && notes_move(ensemble, part, request, true))
        return;

    float from = is_mono(mode) ? cut_mono_note(ensemble, part) : part->last_pitch;
    strike.glide_from = glides(part, false) ? from : 0;
    if (part->host->portamento_source != UNSET)
        strike.glide_from = key_pitch(ensemble, part, part->host->portamento_source);
    part->host->portamento_source = UNSET;
    part->last_pitch = strike.pitch;
    strike.word = take_word(ensemble, part);

    if (mode == MODE_SINGLE_CHIP && !ensemble->stock.is_shared) {
        strike_shared_chip(ensemble, part, &strike);
    } else {
        uint32_t ringing = restrike_key(ensemble, part, &strike);
        allocator_limit_notes(ensemble, part, patch_whole(&part->patch, PARAM_VOICE_POLYPHONY));
        start_unison(ensemble, part, &part->patch, usual_placement(part), &strike);
        restrike_match_phases(ensemble, ensemble->notes_started, ringing);
    }
    part->last_note = ensemble->notes_started;
}

static void release(Voice *voice, Note *note) {
    if (note->released || (patch_is_one_shot(&voice->patch) && note->strike.owner != OWNER_INPUT))
        return;
    note->released = true;
    voice_interrupt(voice);
}

void notes_release(Ensemble *ensemble, Part *part, NoteOwner owner) {
    EACH_VOICE (voice, ensemble)
        for (Note *note = voice->notes; voice->part == part && note < voice->notes + OSCILLATORS; note++)
            if (held_by(note, owner))
                release(voice, note);
}

static void lift(Note *note, const Part *part) {
    note->lifted = true;
    note->frozen = part->host->master != NULL;
    note->frozen_bend = part->host->channel.bend;
    note->frozen_pressure = channel_pressure(&part->host->channel, note->strike.key);
}

void notes_follow_keys(Ensemble *ensemble, Part *part) {
    EACH_VOICE (voice, ensemble) {
        for (Note *note = voice->notes; voice->part == part && note < voice->notes + OSCILLATORS; note++) {
            if (!note->used || note->strike.owner != OWNER_KEY)
                continue;
            if (!note->lifted && (int32_t)(note->strike.press - part->keys[note->strike.key].lifts) <= 0)
                lift(note, part);
            if (note->lifted && !part_pedal_holds(part, note->strike.key))
                release(voice, note);
        }
    }
}

int notes_mono_key(Ensemble *ensemble, const Part *part) {
    if (!notes_is_mono(part))
        return UNSET;
    EACH_VOICE (voice, ensemble)
        if (of_program(voice, part) && held_by(voice_newest_note(voice), OWNER_KEY))
            return voice_newest_note(voice)->strike.key;
    return UNSET;
}

void notes_retune(Ensemble *ensemble, Part *part, int key) {
    EACH_VOICE (voice, ensemble)
        for (Note *note = voice->notes;
             voice->part && voice->part->host == part && note < voice->notes + OSCILLATORS; note++)
            if (note->used && note->strike.owner == OWNER_KEY && note->strike.key == key &&
                !voice->placement.drum)
                note->strike.pitch = key_pitch(ensemble, voice->part, key);
}

void notes_cut(Ensemble *ensemble, Part *part) {
    ensemble->silenced = true;
    EACH_VOICE (voice, ensemble)
        if (voice->part && voice->channel == &part->channel)
            voice_cut(voice);
}
