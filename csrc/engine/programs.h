/* Which patch each part plays, and the edits made to it. */
#pragma once

#include "engine/state.h"

void programs_store(Engine *engine, uint16_t slot, const void *patch_bytes);
void programs_choose(Engine *engine, Port *port, uint16_t slot, bool pinned);

/* Gives the part what it would play before any program change. */
void programs_go_home(Engine *engine, Part *part);
/* Turns a part into drums, or back. */
void programs_set_drums(Engine *engine, Part *part, bool drums);
bool programs_usually_drums(Engine *engine, const Part *part);
void programs_change(Engine *engine, Part *part, uint8_t program);
void programs_load(Engine *engine, Part *part, uint16_t slot);

/* An MPE member's own controllers pass over the notes that its finger has left. */
typedef enum { EDIT_ALL, EDIT_UNFROZEN } EditReach;

/* Changes the part's patch and the notes that are sounding from it. */
void programs_edit(Engine *engine, Part *part, int parameter, float value, EditReach reach);
