/* MIDI messages. docs/midi.md is the chart of what each does. */
#pragma once

#include "engine/state.h"

void midi_message(Engine *engine, Port *port, const uint8_t *bytes, size_t size);
