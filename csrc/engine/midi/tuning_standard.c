#include "engine/midi/tuning_standard.h"

#include "engine/midi/midi_values.h"
#include "engine/parts/key_pitch.h"
#include "engine/parts/notes.h"

enum {
    DUMP = 1,
    NOTES = 2,
    BANK_DUMP = 4,
    SCALE_DUMP_IN_CENTS = 5,
    SCALE_DUMP_IN_14_BITS = 6,
    BANK_NOTES = 7,
    SCALE_IN_CENTS = 8,
    SCALE_IN_14_BITS = 9,
};
enum { NAME_BYTES = 16, PITCH_BYTES = 3, CHANNEL_MASK_BYTES = 3, A4 = 69 };

static float pitch_of(float semitones) {
    return log2f(440) + (semitones - A4) / NOTES_PER_OCTAVE;
}

/* A key number and 14 bits of a semitone. All bits set means no change. */
static void tune_key(TuningProgram *program, int key, const uint8_t *pitch) {
    if ((pitch[0] & pitch[1] & pitch[2]) != 0x7F)
        program->pitches[key] = pitch_of((float)pitch[0] + (float)(pitch[1] << 7 | pitch[2]) / 16384);
}

/* A count, then a key and a pitch for each. */
static void tune_notes(Ensemble *ensemble, Port *port, uint16_t number, bool real_time, const uint8_t *data,
                       size_t size) {
    TuningProgram *program = key_pitch_program(port, number);
    for (size_t i = 0, at = 1; at + PITCH_BYTES < size && i < data[0]; i++, at += 1 + PITCH_BYTES) {
        tune_key(program, data[at], data + at + 1);
        EACH_PART (part, ensemble, port)
            if (real_time && key_pitch_program_number(part) == number)
                notes_retune(ensemble, part, data[at]);
    }
}

/* Of the twelve notes from C, in semitones. */
static float scale_offset(const uint8_t *offsets, int note, bool fine) {
    return fine ? signed_14_bits(offsets[2 * note + 1], offsets[2 * note])
                : semitones_from_cents_byte(offsets[note]);
}

static void tune_channels(Part *parts, const uint8_t *data, size_t size, bool fine) {
    if (size < CHANNEL_MASK_BYTES + NOTES_PER_OCTAVE * (1u + fine))
        return;
    unsigned channels = (unsigned)(data[0] << 14 | data[1] << 7 | data[2]);
    for (int channel = 0; channel < CHANNELS; channel++)
        for (int note = 0; channels >> channel & 1 && note < NOTES_PER_OCTAVE; note++)
            parts[channel].scale_tuning[note] = scale_offset(data + CHANNEL_MASK_BYTES, note, fine);
}

/* A name, then the pitch of every key or a scale. Senders disagree on the checksum, so it is ignored. */
static void take_dump(Port *port, uint16_t number, uint8_t kind, const uint8_t *data, size_t size) {
    bool fine = kind == SCALE_DUMP_IN_14_BITS, is_scale = fine || kind == SCALE_DUMP_IN_CENTS;
    if (size < NAME_BYTES + (is_scale ? NOTES_PER_OCTAVE * (1u + fine) : KEYS * PITCH_BYTES))
        return;
    TuningProgram *program = key_pitch_program(port, number);
    data += NAME_BYTES;
    for (int key = 0; key < KEYS; key++) {
        if (is_scale)
            program->pitches[key] = pitch_of((float)key + scale_offset(data, key % NOTES_PER_OCTAVE, fine));
        else
            tune_key(program, key, data + key * PITCH_BYTES);
    }
}

void tuning_standard_message(Ensemble *ensemble, Port *port, uint8_t kind, bool real_time,
                             const uint8_t *data, size_t size) {
    if (kind == SCALE_IN_CENTS || kind == SCALE_IN_14_BITS) {
        tune_channels(first_part(ensemble, port), data, size, kind == SCALE_IN_14_BITS);
        return;
    }
    size_t number_bytes = kind >= BANK_DUMP ? 2 : 1;
    if (size <= number_bytes)
        return;
    uint16_t number = (uint16_t)(number_bytes == 2 ? data[0] << 7 | data[1] : data[0]);
    if (kind == NOTES || kind == BANK_NOTES)
        tune_notes(ensemble, port, number, real_time, data + number_bytes, size - number_bytes);
    else if (kind == DUMP || (kind >= BANK_DUMP && kind <= SCALE_DUMP_IN_14_BITS))
        take_dump(port, number, kind, data + number_bytes, size - number_bytes);
}
