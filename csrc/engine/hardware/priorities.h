/* How much each note matters to the music. An arranger keeps the melody, the bass and the beat, and drops
 * inner parts. */
#pragma once

#include "engine/hardware/candidates.h"

/* The pitches between which the music has lately moved. It starts as all zero. */
typedef struct {
    float lowest, highest;
} RecentRange;

/* Once a frame: gives each candidate its priority, and puts the most important first. */
void priorities_rank(RecentRange *range, Candidate *candidates, size_t count);
