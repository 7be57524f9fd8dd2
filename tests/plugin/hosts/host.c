/* host PLUGIN: follows the commands on standard input, and writes stereo floats to standard output. It fails
   if the plugin allocates or frees while it processes. */
#include "host.h"

#include <assert.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "system.h"

static size_t longest_part = SIZE_MAX;

size_t stream_part(size_t size) {
    return size < longest_part ? size : longest_part;
}

static void run(Plugin *plugin, const Event *events, int count, FILE *input, uint32_t frames) {
    static float left[MAX_BLOCK], right[MAX_BLOCK], stereo[MAX_BLOCK][2];
    memset(stereo, 0, frames * sizeof *stereo);
    assert(!input || fread(stereo, sizeof *stereo, frames, input) == frames);
    for (uint32_t i = 0; i < frames; i++)
        left[i] = stereo[i][0], right[i] = stereo[i][1];
    watch_allocator(true);
    plugin_run(plugin, &(Block){events, events + count, (float *[]){left, right}, frames});
    watch_allocator(false);
    for (uint32_t i = 0; i < frames; i++)
        stereo[i][0] = left[i], stereo[i][1] = right[i];
    fwrite(stereo, sizeof *stereo, frames, stdout);
}

static bool read_event(const char *command, uint32_t frame, const char *text, Event *event) {
    *event = (Event){.frame = frame};
    if (!strcmp(command, "midi")) {
        while (sscanf(text + 2 * event->size, "%2hhx", event->bytes + event->size) == 1)
            assert(++event->size < MAX_MESSAGE);
        return true;
    }
    if (!strcmp(command, "note")) {
        event->kind = EVENT_CLAP_NOTE;
        return sscanf(text, "%d %d %d %d", &event->note.type, &event->note.channel, &event->note.key,
                      &event->note.id) == 4;
    }
    Song *song = &event->song;
    event->kind = EVENT_SONG;
    return !strcmp(command, "song") &&
           sscanf(text, "%d %d/%d %d %lf %lf %lf %lf", &song->playing, &song->beats_per_bar, &song->beat_unit,
                  &song->bar, &song->tempo, &song->frame, &song->beat, &song->bar_start) == 8;
}

int main(int, char **argv) {
    static Event events[MAX_EVENTS];
    Plugin *plugins[MAX_INSTANCES], *plugin = NULL;
    FILE *input = NULL;
    int opened = 0, count = 0;
    double number;
    char command[16], text[4096];
    const char *path = system_start(argv);
    /* The plugin works in the environment's locale, and the commands are read in C's. */
    while (use_plain_locale(true), scanf("%15s %lf %4095[^\n]", command, &number, text) == 3) {
        if (read_event(command, (uint32_t)number, text, &events[count])) {
            count++;
            continue;
        }
        use_plain_locale(false);
        if (!strcmp(command, "open")) {
            plugin = plugins[opened++] = plugin_open(path, number);
        } else if (!strcmp(command, "use")) {
            plugin = plugins[(int)number];
        } else if (!strcmp(command, "restart")) {
            plugin_restart(plugin, number);
        } else if (!strcmp(command, "set")) {
            plugin_set(plugin, text, number);
        } else if (!strcmp(command, "parts")) {
            longest_part = (size_t)number;
        } else if (!strcmp(command, "save")) {
            plugin_save(plugin, text);
        } else if (!strcmp(command, "load")) {
            plugin_load(plugin, text);
        } else if (!strcmp(command, "input")) {
            assert((input = fopen(text, "rb")));
        } else if (!strcmp(command, "run")) {
            run(plugin, events, count, input, (uint32_t)number);
            count = 0;
        } else if (!strcmp(command, "describe")) {
            REPORT("decimal point\t%s", localeconv()->decimal_point);
            plugin_describe(plugin);
        } else if (!strcmp(command, "allocate")) { /* shows that the watch works */
            watch_allocator(true);
            puts(strdup(text));
        } else if (!editor_obey(plugin, command, number, text)) {
            plugin_obey(plugin, command, text);
        }
    }
    while (opened > 0)
        plugin_close(plugins[--opened]);
    return 0;
}
