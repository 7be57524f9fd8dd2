/* The controllers that the host has mapped to parameters. */
#pragma once

#include "engine/parts/programs.h"

/* `position` runs from 0 to 1. */
void knobs_move(Ensemble *ensemble, Part *part, const Binding *binding, float position, EditReach reach);
