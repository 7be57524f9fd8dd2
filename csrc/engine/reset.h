/* Puts parts and ports back to rest. */
#pragma once

#include "engine/state.h"

/* What the MIDI Association's RP-015 lists: volume, pan, the program and sound edits stay. */
void reset_controllers(Engine *engine, Part *part);

/* Silences it, and leaves it with no program and in no MPE zone. */
void reset_part(Engine *engine, Part *part, Port *port);

/* As at power-on, or after a standard's reset message. */
void reset_port(Engine *engine, Port *port, MidiStandard standard);

/* Lets go of every key and pedal; with `cut`, silences the notes too. */
void release_port(Engine *engine, Port *port, bool cut);
