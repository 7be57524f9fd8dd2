/* The messages of the MIDI Tuning Standard: single notes, dumps and scales. */
#pragma once

#include "engine/parts/ensemble.h"

/* `data` follows the message's `kind`. A real-time change of a note also reaches the notes that sound. */
void tuning_standard_message(Ensemble *ensemble, Port *port, uint8_t kind, bool real_time,
                             const uint8_t *data, size_t size);
