/* A plugin format, as host.c drives it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { MAX_INSTANCES = 8, MAX_BLOCK = 8192, MAX_EVENTS = 4096, MAX_MESSAGE = 64 };

typedef struct {
    int playing, beats_per_bar, beat_unit, bar;
    double tempo, frame, beat, bar_start; /* in quarter notes */
} Song;

typedef struct {
    enum { EVENT_MIDI, EVENT_SONG, EVENT_CLAP_NOTE } kind;
    uint32_t frame, size;
    uint8_t bytes[MAX_MESSAGE];
    Song song;
    struct {
        int type, channel, key, id;
    } note;
} Event;

typedef struct {
    const Event *events, *end;
    float **sides; /* an effect works in place */
    uint32_t frames;
} Block;

typedef struct Plugin Plugin;

Plugin *plugin_open(const char *path, double sample_rate);
/* Deactivates it, and activates it again at this rate. */
void plugin_restart(Plugin *plugin, double sample_rate);
/* A parameter is named by its symbol in LV2, and elsewhere by its id. */
void plugin_set(Plugin *plugin, const char *parameter, double value);
void plugin_save(Plugin *plugin, const char *path);
void plugin_load(Plugin *plugin, const char *path);
void plugin_run(Plugin *plugin, const Block *block);
/* Reports its parameters, latency and tail. */
void plugin_describe(Plugin *plugin);
/* A command that only this format has. */
void plugin_obey(Plugin *plugin, const char *command, const char *text);
void plugin_close(Plugin *plugin);

/* In editor/commands.c. False if it has no such command. */
bool editor_obey(Plugin *plugin, const char *command, double number, const char *text);

/* What host.c gives the formats. */

/* How many of these bytes a stream takes or gives in one call. */
size_t stream_part(size_t size);
/* While it is on, any use of the allocator fails the run. */
void watch_allocator(bool on);

/* One line of fields, with a tab between them. */
#define REPORT(format, ...) fprintf(stderr, "report\t" format "\n", __VA_ARGS__)
