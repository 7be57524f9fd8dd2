/* Splits, layers and kits: a part whose patch is a PATCH_ZONES hands each key to the zones that fit it. A
   drum's zone is struck and forgotten; any other plays on a layer. */
#pragma once

#include "engine/parts/ensemble.h"

/* Whether a parameter of the zoned patch itself acts on all its zones. */
bool zones_share(int parameter);

/* Whether one of the slot's zones names this channel, counted from 0. */
bool zones_name_channel(const Ensemble *ensemble, uint16_t slot, int channel);

/* Strikes the drums that fit the key, and stores the layers that should play it. Returns their count. */
size_t zones_strike(Ensemble *ensemble, Part *host, uint8_t key, uint8_t velocity, Part *layers[LAYER_POOL]);

/* Whether the key is a cymbal's, in a kit of either kind. If so, and `grabbed`, it is choked. */
bool zones_choke_cymbals(Ensemble *ensemble, Part *host, uint8_t key, bool grabbed);

/* The host's layers and their notes take up a change to its patch, its zones or their sounds. A layer whose
   zone is gone keeps its notes and takes no more. */
void zones_refresh(Ensemble *ensemble, Part *host, bool reaches_frozen_notes);
