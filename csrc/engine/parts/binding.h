/* What a controller's position makes of a parameter. */
#pragma once

#include "engine/parts/ensemble.h"

/* `position` runs from 0 to 1. */
float binding_value(const Binding *binding, float position);

/* For a parameter of a stored patch. If `centred`, the middle of the travel is the patch's own value: that is
   what General MIDI songs and MPE controllers mean by 64, and it suits sounds that share a knob. */
float binding_value_for(const Ensemble *ensemble, Binding binding, const Patch *patch, float position,
                        bool centred);

/* A 6581's filter goes no lower than some 300 Hz, and the knob's travel is not wasted below that. */
Binding binding_fitted_to_chip(const Ensemble *ensemble, Binding binding, const Patch *patch);

/* `value` after an endless encoder's clicks. From outside the range it only moves inwards, without a jump. */
float binding_turned(Binding binding, float value, int clicks);
