/* What a controller's position makes of a parameter. */
#pragma once

#include "engine/parts/ensemble.h"

/* `position` runs from 0 to 1. */
float binding_value(const Binding *binding, float position);

/* For a parameter of a stored patch. If `centred`, the middle of the travel is the patch's own value: that is
   what General MIDI songs and MPE controllers mean by 64, and it suits sounds that share a knob. */
float binding_value_for(const Ensemble *ensemble, Binding binding, const Patch *patch, float position, bool centred);
