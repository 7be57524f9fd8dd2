/* Registered parameters: bend range, tuning, vibrato depth and the size of an MPE zone. */
#pragma once

#include "engine/state.h"

/* False if the controller has nothing to do with them. */
bool rpn_control(Engine *engine, Part *part, uint8_t controller, uint8_t value);
