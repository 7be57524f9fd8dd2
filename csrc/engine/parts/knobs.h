/* The controllers that the host has mapped to parameters. */
#pragma once

#include "engine/parts/programs.h"

/* `position` runs from 0 to 1. */
void knobs_move(Ensemble *ensemble, Part *part, const Binding *binding, float position, EditReach reach);

/* An endless encoder moves a value on from where it is. */
void knobs_turn(Ensemble *ensemble, Part *part, const Binding *binding, int clicks, EditReach reach);
