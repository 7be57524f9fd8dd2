/* System exclusive messages: the universal ones, and who reads the makers' own. */
#pragma once

#include "engine/parts/ensemble.h"

/* `bytes` runs from F0 to F7. Any device number is taken as ours. */
void sysex_message(Ensemble *ensemble, Port *port, const uint8_t *bytes, size_t size);
