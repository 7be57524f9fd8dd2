/* What the racks are set to: a patch's effects, and the fixed ones that a song sends to. */
#pragma once

#include "dsp/rack.h"
#include "engine/mixer.h"

extern const RackSettings SONG_EFFECTS[SEND_COUNT];

/* At CC 91's highest. General MIDI's usual 40 then puts the reverb 13 dB below the dry sound. */
static const float SONG_REVERB_GAIN = 0.7f;

bool patch_has_effects(const Patch *patch);
bool patches_share_effects(const Patch *patch, const Patch *other);

/* `present` is what a sounding rack has now, or NULL. */
RackSettings effect_settings(const Patch *patch, const Timing *timing, const RackSettings *present);
