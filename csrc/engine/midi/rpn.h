/* Registered parameters: bend range, tuning, vibrato depth and the size of an MPE zone. */
#pragma once

#include "engine/parts/ensemble.h"

/* False if the controller has nothing to do with them. */
bool rpn_control(Ensemble *ensemble, Part *part, uint8_t controller, uint8_t value);
