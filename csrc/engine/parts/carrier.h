/* The chip that carries an audio input through a part's filter while no key is down. */
#pragma once

#include "engine/parts/ensemble.h"

/* Lets this part's filter take an ungated input, if its patch asks for one. */
void carrier_offer_part(Ensemble *ensemble, Part *part);

/* Starts, replaces or ends it, as the input and the part's patch now call for. */
void carrier_keep(Ensemble *ensemble, bool has_input);
