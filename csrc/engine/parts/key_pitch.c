#include "engine/parts/key_pitch.h"

static const float LOWEST_HZ = 2; /* keeps a pitch above 0, which means silence */

static TuningProgram *find_program(Port *port, uint16_t number) {
    for (size_t i = 0; i < port->tuning_programs_heard && i < PORT_TUNING_PROGRAMS; i++)
        if (port->tuning_programs[i].number == number)
            return &port->tuning_programs[i];
    return NULL;
}

TuningProgram *key_pitch_program(Port *port, uint16_t number) {
    TuningProgram *program = find_program(port, number);
    if (!program) {
        program = &port->tuning_programs[port->tuning_programs_heard++ % PORT_TUNING_PROGRAMS];
        *program = (TuningProgram){.number = number};
    }
    return program;
}

float key_pitch(const Ensemble *ensemble, const Part *part, int key) {
    const TuningProgram *program = find_program(part->port, key_pitch_program_number(part));
    float pitch = program && program->pitches[key] > 0
                      ? program->pitches[key]
                      : ensemble->key_pitches[chip_is_sid(patch_whole(&part->patch, PARAM_CHIP))][key];
    if (pitch == 0)
        return 0;
    /* A scale that is sent to a whole zone must not count twice. */
    float semitones = part->host->scale_tuning[key % NOTES_PER_OCTAVE];
    if (semitones == 0 && part->host->master)
        semitones = part->host->master->scale_tuning[key % NOTES_PER_OCTAVE];
    pitch += (semitones + part->layer.transpose) / NOTES_PER_OCTAVE;
    return part->host->hz_offset == 0 ? pitch : log2f(fmaxf(LOWEST_HZ, exp2f(pitch) + part->host->hz_offset));
}
