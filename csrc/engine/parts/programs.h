/* Which patch each part plays, and the edits made to it. */
#pragma once

#include "engine/parts/ensemble.h"

void programs_store(Ensemble *ensemble, uint16_t slot, const void *patch_bytes);
void programs_store_zones(Ensemble *ensemble, uint16_t slot, const void *zone_bytes, size_t count);
/* After a change to a slot that zones may play. */
void programs_refresh_zones(Ensemble *ensemble);
void programs_choose(Ensemble *ensemble, Port *port, uint16_t slot, bool pinned);

/* Gives the part what it would play before any program change. */
void programs_go_home(Ensemble *ensemble, Part *part);
/* Turns a part into drums, or back. */
void programs_set_drums(Ensemble *ensemble, Part *part, bool drums);
bool programs_usually_drums(Ensemble *ensemble, const Part *part);
void programs_change(Ensemble *ensemble, Part *part, uint8_t program);
void programs_load(Ensemble *ensemble, Part *part, uint16_t slot);

/* An MPE member's own controllers pass over the notes that its finger has left. */
typedef enum { EDIT_ALL, EDIT_UNFROZEN } EditReach;

/* Changes the part's patch and the notes that are sounding from it. */
void programs_edit(Ensemble *ensemble, Part *part, int parameter, float value, EditReach reach);
