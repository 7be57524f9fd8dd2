/* The least of an LV2 host, on lilv. */
#include <assert.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/midi/midi.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/port-groups/port-groups.h>
#include <lv2/presets/presets.h>
#include <lv2/time/time.h>
#include <lv2/units/units.h>
#include <lv2/worker/worker.h>
#include <stdlib.h>
#include <string.h>

#include "lv2.h"

enum { MAX_URIS = 256 };

static LilvWorld *world;
const LilvPlugin *description;
static char uris[MAX_URIS][256];
static LV2_Atom_Forge forge;

static LV2_URID map_uri(LV2_URID_Map_Handle, const char *uri) {
    LV2_URID id = 1;
    while (uris[id][0] && strcmp(uris[id], uri) != 0)
        id++;
    strcpy(uris[id], uri);
    return id;
}

static const char *unmap_uri(LV2_URID_Unmap_Handle, LV2_URID id) {
    return uris[id];
}

LV2_URID_Map map = {NULL, map_uri};
static LV2_URID_Unmap unmap = {NULL, unmap_uri};

static const LilvPort *find_port(const char *symbol) {
    return lilv_plugin_get_port_by_symbol(description, lilv_new_string(world, symbol));
}

static uint32_t port_index(const char *symbol) {
    const LilvPort *port = find_port(symbol);
    assert(port);
    return lilv_port_get_index(description, port);
}

static uint32_t inputs[2], outputs[2];

static void find_plugin(const char *bundle) {
    char folder[4096];
    snprintf(folder, sizeof folder, "%s/", bundle);
    world = lilv_world_new();
    lilv_world_load_bundle(world, lilv_new_file_uri(world, NULL, folder));
    const LilvPlugins *plugins = lilv_world_get_all_plugins(world);
    description = lilv_plugins_get(plugins, lilv_plugins_begin(plugins));
    assert(description && lilv_plugin_verify(description));
    outputs[0] = port_index("lv2_audio_out_1");
    outputs[1] = port_index("lv2_audio_out_2");
    bool is_effect = find_port("lv2_audio_in_1");
    inputs[0] = is_effect ? port_index("lv2_audio_in_1") : outputs[0];
    inputs[1] = is_effect ? port_index("lv2_audio_in_2") : outputs[1];
    lv2_atom_forge_init(&forge, &map);
}

Plugin *plugin_open(const char *path, double sample_rate) {
    if (!world)
        find_plugin(path);
    static const int32_t block = MAX_BLOCK;
    static LV2_Worker_Schedule schedule;
    LV2_Options_Option options[] = {
        {LV2_OPTIONS_INSTANCE, 0, ID(LV2_BUF_SIZE__maxBlockLength), sizeof block, forge.Int, &block}, {0}};
    const LV2_Feature *features[] = {&(LV2_Feature){LV2_URID__map, &map},
                                     &(LV2_Feature){LV2_OPTIONS__options, options},
                                     &(LV2_Feature){LV2_WORKER__schedule, &schedule}, NULL};
    Plugin *plugin = calloc(1, sizeof *plugin);
    plugin->instance = lilv_plugin_instantiate(description, sample_rate, features);
    assert(plugin->instance);
    lilv_plugin_get_port_ranges_float(description, NULL, NULL, plugin->controls);
    for (uint32_t port = 0; port < lilv_plugin_get_num_ports(description); port++)
        lilv_instance_connect_port(plugin->instance, port, &plugin->controls[port]);
    lilv_instance_connect_port(plugin->instance, port_index("lv2_events_in"), plugin->events_in);
    if (find_port("lv2_events_out"))
        lilv_instance_connect_port(plugin->instance, port_index("lv2_events_out"), plugin->events_out);
    lilv_instance_activate(plugin->instance);
    return plugin;
}

void plugin_restart(Plugin *plugin, double sample_rate) {
    const LV2_Options_Interface *interface =
        lilv_instance_get_extension_data(plugin->instance, LV2_OPTIONS__interface);
    float rate = (float)sample_rate;
    LV2_Options_Option options[] = {
        {LV2_OPTIONS_INSTANCE, 0, ID(LV2_PARAMETERS__sampleRate), sizeof rate, forge.Float, &rate}, {0}};
    lilv_instance_deactivate(plugin->instance);
    interface->set(lilv_instance_get_handle(plugin->instance), options);
    lilv_instance_activate(plugin->instance);
}

void plugin_set(Plugin *plugin, const char *symbol, double value) {
    plugin->controls[port_index(symbol)] = (float)value;
}

static const void *get_port(const char *symbol, void *plugin, uint32_t *size, uint32_t *type) {
    *size = sizeof(float);
    *type = forge.Float;
    return &((Plugin *)plugin)->controls[port_index(symbol)];
}

static void set_port(const char *symbol, void *plugin, const void *value, uint32_t, uint32_t type) {
    assert(type == forge.Float);
    plugin_set(plugin, symbol, *(const float *)value);
}

void plugin_save(Plugin *plugin, const char *path) {
    LilvState *state = lilv_state_new_from_instance(description, plugin->instance, &map, NULL, NULL, NULL,
                                                    NULL, get_port, plugin, 0, NULL);
    FILE *file = fopen(path, "w");
    fputs(lilv_state_to_string(world, &map, &unmap, state, "urn:test:state", NULL), file);
    fclose(file);
}

void plugin_load(Plugin *plugin, const char *path) {
    static char text[1 << 20];
    FILE *file = fopen(path, "r");
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    fclose(file);
    LilvState *state = lilv_state_new_from_string(world, &map, text);
    assert(state);
    lilv_state_restore(state, plugin->instance, set_port, plugin, 0, NULL);
}

static void forge_position(const Song *song) {
    LV2_Atom_Forge_Frame position;
    lv2_atom_forge_object(&forge, &position, 0, ID(LV2_TIME__Position));
    lv2_atom_forge_key(&forge, ID(LV2_TIME__frame));
    lv2_atom_forge_long(&forge, (int64_t)song->frame);
    lv2_atom_forge_key(&forge, ID(LV2_TIME__speed));
    lv2_atom_forge_float(&forge, (float)song->playing);
    lv2_atom_forge_key(&forge, ID(LV2_TIME__bar));
    lv2_atom_forge_long(&forge, song->bar);
    lv2_atom_forge_key(&forge, ID(LV2_TIME__barBeat));
    lv2_atom_forge_float(&forge, (float)((song->beat - song->bar_start) * song->beat_unit / 4));
    lv2_atom_forge_key(&forge, ID(LV2_TIME__beatUnit));
    lv2_atom_forge_int(&forge, song->beat_unit);
    lv2_atom_forge_key(&forge, ID(LV2_TIME__beatsPerBar));
    lv2_atom_forge_float(&forge, (float)song->beats_per_bar);
    lv2_atom_forge_key(&forge, ID(LV2_TIME__beatsPerMinute));
    lv2_atom_forge_float(&forge, (float)song->tempo);
    lv2_atom_forge_pop(&forge, &position);
}

void plugin_run(Plugin *plugin, const Block *block) {
    LV2_Atom_Forge_Frame sequence;
    lv2_atom_forge_set_buffer(&forge, (uint8_t *)plugin->events_in, sizeof plugin->events_in);
    lv2_atom_forge_sequence_head(&forge, &sequence, 0);
    forge_messages(plugin, &forge);
    for (const Event *event = block->events; event < block->end; event++) {
        lv2_atom_forge_frame_time(&forge, event->frame);
        if (event->kind == EVENT_SONG) {
            forge_position(&event->song);
        } else {
            lv2_atom_forge_atom(&forge, event->size, ID(LV2_MIDI__MidiEvent));
            lv2_atom_forge_write(&forge, event->bytes, event->size);
        }
    }
    lv2_atom_forge_pop(&forge, &sequence);
    *(LV2_Atom *)plugin->events_out = (LV2_Atom){sizeof plugin->events_out - sizeof(LV2_Atom), forge.Chunk};
    for (int side = 0; side < 2; side++) {
        lilv_instance_connect_port(plugin->instance, inputs[side], block->sides[side]);
        lilv_instance_connect_port(plugin->instance, outputs[side], block->sides[side]);
    }
    lilv_instance_run(plugin->instance, block->frames);
    report_messages(plugin);
}

static const char *text_about(const LilvNode *subject, const char *predicate, const char *otherwise) {
    LilvNode *text = subject ? lilv_world_get(world, subject, lilv_new_uri(world, predicate), NULL) : NULL;
    return text ? lilv_node_as_string(text) : otherwise;
}

void plugin_describe(Plugin *plugin) {
    float lows[MAX_PORTS], highs[MAX_PORTS];
    lilv_plugin_get_port_ranges_float(description, lows, highs, NULL);
    for (uint32_t index = 0; index < lilv_plugin_get_num_ports(description); index++) {
        const LilvPort *port = lilv_plugin_get_port_by_index(description, index);
        if (!lilv_port_is_a(description, port, lilv_new_uri(world, LV2_CORE__ControlPort)) ||
            !lilv_port_is_a(description, port, lilv_new_uri(world, LV2_CORE__InputPort)))
            continue;
        const LilvNode *group = lilv_port_get(description, port, lilv_new_uri(world, LV2_PORT_GROUPS__group));
        const LilvNode *unit = lilv_port_get(description, port, lilv_new_uri(world, LV2_UNITS__unit));
        char text[128];
        snprintf(text, sizeof text, text_about(unit, LV2_UNITS__render, "%g"), plugin->controls[index]);
        REPORT("parameter\t%u\t%s\t%g\t%g\t%s\t%s", index,
               lilv_node_as_string(lilv_port_get_name(description, port)), lows[index], highs[index],
               text_about(group, LV2_CORE__name, ""), text);
    }
    if (lilv_plugin_has_latency(description))
        REPORT("latency\t%g", plugin->controls[lilv_plugin_get_latency_port_index(description)]);
}

/* Chooses from the menu of presets, by name. */
void plugin_obey(Plugin *plugin, const char *command, const char *text) {
    assert(!strcmp(command, "menu"));
    LilvNodes *presets = lilv_plugin_get_related(description, lilv_new_uri(world, LV2_PRESETS__Preset));
    LILV_FOREACH(nodes, each, presets) {
        const LilvNode *preset = lilv_nodes_get(presets, each);
        if (strcmp(text_about(preset, LILV_NS_RDFS "label", ""), text) != 0)
            continue;
        lilv_world_load_resource(world, preset);
        lilv_state_restore(lilv_state_new_from_world(world, &map, preset), plugin->instance, set_port, plugin,
                           0, NULL);
        return;
    }
    assert(!"the menu has that name");
}

void plugin_close(Plugin *plugin) {
    lilv_instance_deactivate(plugin->instance);
    lilv_instance_free(plugin->instance);
    free(plugin);
}
