/* What lv2.c and editor/lv2.c give each other. */
#pragma once

#include <lilv/lilv.h>
#include <lv2/atom/forge.h>

#include "host.h"

enum { MAX_PORTS = 512, SEQUENCE_WORDS = 4 * MAX_EVENTS };

struct Plugin {
    LilvInstance *instance;
    float controls[MAX_PORTS];
    uint64_t events_in[SEQUENCE_WORDS], events_out[SEQUENCE_WORDS];
    uint64_t messages[SEQUENCE_WORDS / 8]; /* atoms from the editor, for the next block */
    uint32_t message_bytes;
};

extern const LilvPlugin *description;
extern LV2_URID_Map map;
#define ID(uri) map.map(NULL, uri)

void forge_messages(Plugin *plugin, LV2_Atom_Forge *forge);
void report_messages(const Plugin *plugin);
