/* Roland's GS and Yamaha's XG: their resets, and the system and part settings that songs commonly send. */
#pragma once

#include "engine/parts/ensemble.h"

/* `body` runs from the model's number to the last byte before F7. */
void gs_message(Ensemble *ensemble, Port *port, const uint8_t *body, size_t size);
void xg_message(Ensemble *ensemble, Port *port, const uint8_t *body, size_t size);
