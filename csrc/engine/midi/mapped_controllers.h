/* The controllers of the host's map: plain knobs, 14-bit pairs and endless encoders. */
#pragma once

#include "engine/parts/programs.h"

void mapped_control(Ensemble *ensemble, Part *part, uint8_t controller, uint8_t value, EditReach reach);
