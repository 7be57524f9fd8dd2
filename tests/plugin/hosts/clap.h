/* What clap.c and editor/clap.c give each other. */
#pragma once

#include "clap/plugin.h"
#include "host.h"

const clap_plugin_t *clap_of(Plugin *plugin);

const void *host_extension(const clap_host_t *host, const char *id);
bool report_event(const clap_output_events_t *list, const clap_event_header_t *event);
