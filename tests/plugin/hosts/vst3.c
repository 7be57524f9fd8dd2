/* The least of a VST3 host. An object is a pointer to its table of functions, and then its own data. */
#include <assert.h>
#include <dlfcn.h>
#include <glob.h>
#include <stdlib.h>

/* DPF's headers use these names as C++ would. */
typedef struct v3_event_handler v3_event_handler;
typedef struct v3_timer_handler v3_timer_handler;
typedef struct v3_unit_info v3_unit_info;
typedef struct v3_program_list_info v3_program_list_info;

#include "travesty/audio_processor.h"
#include "travesty/component.h"
#include "travesty/factory.h"
#include "travesty/unit.h"
#include "vst3.h"

enum { MAX_QUEUES = 256, MAX_POINTS = 64 };
enum { PRESSURE_CONTROLLER = 128, BEND_CONTROLLER, PROGRAM_CONTROLLER };

typedef struct {
    struct v3_param_value_queue *functions;
    v3_param_id id;
    int32_t count, frames[MAX_POINTS];
    double values[MAX_POINTS];
} Queue;

typedef struct {
    struct v3_param_changes *functions;
    int32_t count;
    Queue queues[MAX_QUEUES];
} Changes;

typedef struct {
    struct v3_event_list *functions;
    uint32_t count;
    struct v3_event events[MAX_EVENTS];
} EventList;

typedef struct {
    struct v3_bstream *functions;
    FILE *file;
} Stream;

struct Plugin {
    struct v3_component **component;
    struct v3_audio_processor **processor;
    struct v3_edit_controller **controller;
    struct v3_midi_mapping **mapping;
    struct v3_unit_information **units;
    Changes changes;
    EventList events;
};

struct v3_edit_controller **controller_of(Plugin *plugin) {
    return plugin->controller;
}

static v3_param_id queue_id(void *queue) {
    return ((Queue *)queue)->id;
}

static int32_t count_points(void *queue) {
    return ((Queue *)queue)->count;
}

static v3_result get_point(void *queue, int32_t index, int32_t *frame, double *value) {
    *frame = ((Queue *)queue)->frames[index];
    *value = ((Queue *)queue)->values[index];
    return V3_OK;
}

static int32_t count_queues(void *changes) {
    return ((Changes *)changes)->count;
}

static struct v3_param_value_queue **get_queue(void *changes, int32_t index) {
    return &((Changes *)changes)->queues[index].functions;
}

static struct v3_param_value_queue **refuse_queue(void *, v3_param_id *, int32_t *) {
    return NULL;
}

static uint32_t count_events(void *list) {
    return ((EventList *)list)->count;
}

static v3_result get_event(void *list, int32_t index, struct v3_event *event) {
    *event = ((EventList *)list)->events[index];
    return V3_OK;
}

static v3_result read_file(void *stream, void *bytes, int32_t size, int32_t *done) {
    *done = (int32_t)fread(bytes, 1, stream_part((size_t)size), ((Stream *)stream)->file);
    return V3_OK;
}

static v3_result write_file(void *stream, void *bytes, int32_t size, int32_t *done) {
    *done = (int32_t)fwrite(bytes, 1, stream_part((size_t)size), ((Stream *)stream)->file);
    return V3_OK;
}

static struct v3_param_value_queue QUEUE = {
    .get_param_id = queue_id, .get_point_count = count_points, .get_point = get_point};
static struct v3_param_changes CHANGES = {
    .get_param_count = count_queues, .get_param_data = get_queue, .add_param_data = refuse_queue};
static struct v3_event_list EVENT_LIST = {.get_event_count = count_events, .get_event = get_event};
static struct v3_bstream STREAM = {.read = read_file, .write = write_file};

static void start(Plugin *plugin, double sample_rate) {
    struct v3_process_setup setup = {V3_REALTIME, V3_SAMPLE_32, MAX_BLOCK, sample_rate};
    assert(CALL(plugin->processor, setup_processing, &setup) == V3_OK);
    assert(CALL(plugin->component, set_active, true) == V3_OK);
    CALL(plugin->processor, set_processing, true);
}

static void stop(Plugin *plugin) {
    CALL(plugin->processor, set_processing, false);
    CALL(plugin->component, set_active, false);
}

static struct v3_plugin_factory **open_factory(const char *bundle) {
    char pattern[4096];
    glob_t found;
    snprintf(pattern, sizeof pattern, "%s/Contents/*/*.so", bundle);
    assert(glob(pattern, 0, NULL, &found) == 0);
    void *library = dlopen(found.gl_pathv[0], RTLD_NOW);
    bool (*enter)(void *) = dlsym(library, "ModuleEntry");
    struct v3_plugin_factory **(*get_factory)(void) = dlsym(library, "GetPluginFactory");
    assert(enter && enter(library));
    return get_factory();
}

Plugin *plugin_open(const char *path, double sample_rate) {
    static struct v3_plugin_factory **factory;
    if (!factory)
        factory = open_factory(path);
    struct v3_class_info class;
    Plugin *plugin = calloc(1, sizeof *plugin);
    plugin->changes.functions = &CHANGES;
    plugin->events.functions = &EVENT_LIST;
    CALL(factory, get_class_info, 0, &class);
    assert(CALL(factory, create_instance, class.class_id, v3_component_iid, (void **)&plugin->component) ==
           V3_OK);
    assert(CALL(plugin->component, initialize, host_application()) == V3_OK);
    CALL(plugin->component, query_interface, v3_audio_processor_iid, (void **)&plugin->processor);
    CALL(plugin->component, query_interface, v3_edit_controller_iid, (void **)&plugin->controller);
    CALL(plugin->controller, query_interface, v3_midi_mapping_iid, (void **)&plugin->mapping);
    CALL(plugin->controller, query_interface, v3_unit_information_iid, (void **)&plugin->units);
    start(plugin, sample_rate);
    return plugin;
}

void plugin_restart(Plugin *plugin, double sample_rate) {
    stop(plugin);
    start(plugin, sample_rate);
}

static void add_point(Changes *changes, v3_param_id id, uint32_t frame, double value) {
    Queue *queue = changes->queues;
    while (queue < changes->queues + changes->count && queue->id != id)
        queue++;
    if (queue == changes->queues + changes->count) {
        assert(changes->count++ < MAX_QUEUES);
        *queue = (Queue){.functions = &QUEUE, .id = id};
    }
    assert(queue->count < MAX_POINTS);
    queue->frames[queue->count] = (int32_t)frame;
    queue->values[queue->count++] = value;
}

void plugin_set(Plugin *plugin, const char *parameter, double value) {
    v3_param_id id = (v3_param_id)atoi(parameter);
    add_point(&plugin->changes, id, 0, CALL(plugin->controller, plain_parameter_to_normalised, id, value));
}

void plugin_save(Plugin *plugin, const char *path) {
    Stream stream = {&STREAM, fopen(path, "wb")};
    assert(CALL(plugin->component, get_state, &stream.functions) == V3_OK);
    fclose(stream.file);
}

void plugin_load(Plugin *plugin, const char *path) {
    Stream stream = {&STREAM, fopen(path, "rb")};
    CALL(plugin->component, set_state, &stream.functions);
    fclose(stream.file);
}

static void add_controller(Plugin *plugin, const Event *event, int16_t controller, double value) {
    v3_param_id id;
    if (CALL(plugin->mapping, get_midi_controller_assignment, 0, event->bytes[0] % 16, controller, &id) ==
        V3_TRUE)
        add_point(&plugin->changes, id, event->frame, value);
}

static void add_midi(Plugin *plugin, const Event *event) {
    const uint8_t kind = event->bytes[0] & 0xF0, channel = event->bytes[0] % 16;
    const uint8_t first = event->bytes[1], second = event->bytes[2];
    struct v3_event added = {.sample_offset = (int32_t)event->frame};
    switch (kind) {
    case 0xB0:
        return add_controller(plugin, event, first, second / 127.0);
    case 0xC0:
        return add_controller(plugin, event, PROGRAM_CONTROLLER, first / 127.0);
    case 0xD0:
        return add_controller(plugin, event, PRESSURE_CONTROLLER, first / 127.0);
    case 0xE0:
        return add_controller(plugin, event, BEND_CONTROLLER, (second * 128 + first) / 16383.0);
    case 0x80:
        added.type = V3_EVENT_NOTE_OFF;
        added.note_off = (struct v3_event_note_off){channel, first, second / 127.0f, -1, 0};
        break;
    case 0x90:
        added.type = V3_EVENT_NOTE_ON;
        added.note_on = (struct v3_event_note_on){channel, first, 0, second / 127.0f, 0, -1};
        break;
    case 0xA0:
        added.type = V3_EVENT_POLY_PRESSURE;
        added.poly_pressure = (struct v3_event_poly_pressure){channel, first, second / 127.0f, -1};
        break;
    default:
        added.type = V3_EVENT_DATA;
        added.data = (struct v3_event_data){event->size, 0, event->bytes};
    }
    plugin->events.events[plugin->events.count++] = added;
}

static struct v3_process_context context_of(const Song *song) {
    return (struct v3_process_context){
        .state = V3_PROCESS_CTX_TEMPO_VALID | V3_PROCESS_CTX_PROJECT_TIME_VALID |
                 V3_PROCESS_CTX_BAR_POSITION_VALID | V3_PROCESS_CTX_TIME_SIG_VALID |
                 (song->playing ? V3_PROCESS_CTX_PLAYING : 0),
        .project_time_in_samples = (int64_t)song->frame,
        .project_time_quarters = song->beat,
        .bar_position_quarters = song->bar_start,
        .bpm = song->tempo,
        .time_sig_numerator = song->beats_per_bar,
        .time_sig_denom = song->beat_unit,
    };
}

void plugin_run(Plugin *plugin, const Block *block) {
    struct v3_process_context context;
    struct v3_audio_bus_buffers audio = {2, .channel_buffers_32 = block->sides};
    /* A block of no frames comes with no buses. */
    bool has_audio = block->frames > 0;
    bool has_input = has_audio && CALL(plugin->component, get_bus_count, V3_AUDIO, V3_INPUT) > 0;
    struct v3_process_data data = {
        .nframes = (int32_t)block->frames,
        .num_input_buses = has_input,
        .num_output_buses = has_audio,
        .inputs = has_input ? &audio : NULL,
        .outputs = has_audio ? &audio : NULL,
        .input_params = &plugin->changes.functions,
        .output_params = &plugin->changes.functions,
        .input_events = &plugin->events.functions,
    };
    for (const Event *event = block->events; event < block->end; event++) {
        if (event->kind == EVENT_SONG) {
            context = context_of(&event->song);
            data.ctx = &context;
        } else {
            add_midi(plugin, event);
        }
    }
    assert(CALL(plugin->processor, process, &data) == V3_OK);
    plugin->changes.count = 0;
    plugin->events.count = 0;
}

static const char *narrowed(int16_t *wide) {
    char *text = (char *)wide;
    for (int i = 0; (text[i] = (char)wide[i]); i++)
        ;
    return text;
}

void plugin_describe(Plugin *plugin) {
    struct v3_edit_controller **controller = plugin->controller;
    for (int32_t index = 0; index < CALL(controller, get_parameter_count); index++) {
        struct v3_param_info info;
        v3_unit_info unit = {0};
        v3_str_128 text;
        assert(CALL(controller, get_parameter_info, index, &info) == V3_OK);
        if (info.flags & V3_PARAM_IS_HIDDEN)
            continue;
        v3_param_id id = info.param_id;
        for (int32_t each = 0; unit.id != info.unit_id; each++)
            assert(CALL(plugin->units, get_unit_info, each, &unit) == V3_OK);
        CALL(controller, get_parameter_string_for_value, id, CALL(controller, get_parameter_normalised, id),
             text);
        REPORT("parameter\t%u\t%s\t%g\t%g\t%s\t%s", id, narrowed(info.title),
               CALL(controller, normalised_parameter_to_plain, id, 0),
               CALL(controller, normalised_parameter_to_plain, id, 1), narrowed(unit.name), narrowed(text));
    }
    REPORT("latency\t%u", CALL(plugin->processor, get_latency_samples));
    REPORT("tail\t%u", CALL(plugin->processor, get_tail_samples));
}

void plugin_obey(Plugin *, const char *, const char *) {
    assert(!"VST3 has such a command");
}

void plugin_close(Plugin *plugin) {
    stop(plugin);
    CALL(plugin->component, terminate);
    CALL(plugin->controller, unref);
    CALL(plugin->processor, unref);
    CALL(plugin->component, unref);
    free(plugin);
}
