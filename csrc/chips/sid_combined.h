/* A model of what the SID outputs with several waveforms selected.

   Selecting them joins their bit lines. A line that any of them holds at 0 stays 0, and through the
   selector switches it drains the lines near it, less the further off they are. A 1 survives if the
   total drain on it stays under a threshold. */
#pragma once

#include <stdint.h>

#include "chips/sid_registers.h"

enum { SID_WAVE_BITS = 12, SID_PHASES = 1 << SID_WAVE_BITS };

typedef enum {
    SID_SAW_TRI,
    SID_PULSE_TRI,
    SID_PULSE_SAW,
    SID_PULSE_SAW_TRI,
    SID_COMBINATIONS
} SidCombination;

typedef struct {
    float from_above, from_below; /* how much of a 0's drain passes each further line, by direction */
    float below_strength;         /* of a 0 on the line below, where one on the line above is 1 */
    float far_drain;              /* what any 0 drains at any distance, through the shared pulse line */
    float top_strength;           /* of a 0 on the top line, which is driven differently */
    float threshold;
    float tilt;          /* the threshold's growth per line, towards the top */
    float top_threshold; /* that of the top line */
} SidCombinedModel;

void sid_combined_evaluate(uint16_t waveforms[SID_PHASES], const SidCombinedModel *model,
                           SidCombination combination);
/* The same with the parameters fitted to real chips. */
void sid_combined_fill(uint16_t waveforms[SID_PHASES], SidModel model, SidCombination combination);
