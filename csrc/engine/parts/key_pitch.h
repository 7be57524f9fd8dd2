/* The pitch of a part's key: the host's tuning, and what MIDI has laid over it. */
#pragma once

#include "engine/parts/ensemble.h"

/* log2 of Hz, or 0 for a key that the tuning leaves silent. */
float key_pitch(const Ensemble *ensemble, const Part *part, int key);

/* Makes a new one, with no key changed, if the port has not heard of this number. */
TuningProgram *key_pitch_program(Port *port, uint16_t number);

/* An MPE member follows its master's. */
static inline uint16_t key_pitch_program_number(const Part *part) {
    return part->host->master ? part->host->master->tuning_program : part->host->tuning_program;
}
