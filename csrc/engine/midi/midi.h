/* MIDI messages. docs/reference/midi.md is the chart of what each does. */
#pragma once

#include "engine/parts/ensemble.h"

void midi_message(Ensemble *ensemble, Port *port, const uint8_t *bytes, size_t size);
