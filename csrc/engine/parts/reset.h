/* Puts parts and ports back to rest. */
#pragma once

#include "engine/parts/ensemble.h"

/* What the MIDI Association's RP-015 lists: volume, pan, the program and sound edits stay. */
void reset_controllers(Ensemble *ensemble, Part *part);

/* Silences it, and leaves it with no program and in no MPE zone. */
void reset_part(Ensemble *ensemble, Part *part, Port *port);

/* As at power-on, or after a standard's reset message. */
void reset_port(Ensemble *ensemble, Port *port, MidiStandard standard);

/* Lets go of every key and pedal; with `cut`, silences the notes too. */
void release_port(Ensemble *ensemble, Port *port, bool cut);
