/* The least of a CLAP host. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clap.h"
#include "clap/entry.h"
#include "clap/ext/latency.h"
#include "clap/ext/params.h"
#include "clap/ext/state.h"
#include "clap/plugin-factory.h"
#include "system.h"

struct Plugin {
    const clap_plugin_t *clap;
    double sample_rate;
    union {
        clap_event_header_t header;
        clap_event_midi_t midi;
        clap_event_midi_sysex_t sysex;
        clap_event_note_t note;
        clap_event_transport_t transport;
        clap_event_param_value_t value;
    } events[2 * MAX_EVENTS];
    uint32_t count;
};

const clap_plugin_t *clap_of(Plugin *plugin) {
    return plugin->clap;
}

static void ignore_request(const clap_host_t *) {
}

static const clap_host_t HOST = {CLAP_VERSION_INIT,
                                 .name = "test",
                                 .vendor = "",
                                 .url = "",
                                 .version = "1",
                                 .get_extension = host_extension,
                                 .request_restart = ignore_request,
                                 .request_callback = ignore_request};

static void start(Plugin *plugin, double sample_rate) {
    plugin->sample_rate = sample_rate;
    assert(plugin->clap->activate(plugin->clap, sample_rate, 1, MAX_BLOCK));
    assert(plugin->clap->start_processing(plugin->clap));
}

static void stop(Plugin *plugin) {
    plugin->clap->stop_processing(plugin->clap);
    plugin->clap->deactivate(plugin->clap);
}

Plugin *plugin_open(const char *path, double sample_rate) {
    static const clap_plugin_entry_t *entry;
    if (!entry) {
        entry = library_symbol(path, "clap_entry");
        assert(entry && entry->init(path));
    }
    const clap_plugin_factory_t *factory = entry->get_factory(CLAP_PLUGIN_FACTORY_ID);
    Plugin *plugin = calloc(1, sizeof *plugin);
    plugin->clap = factory->create_plugin(factory, &HOST, factory->get_plugin_descriptor(factory, 0)->id);
    assert(plugin->clap && plugin->clap->init(plugin->clap));
    start(plugin, sample_rate);
    return plugin;
}

void plugin_restart(Plugin *plugin, double sample_rate) {
    stop(plugin);
    start(plugin, sample_rate);
}

void plugin_set(Plugin *plugin, const char *parameter, double value) {
    plugin->events[plugin->count++].value =
        (clap_event_param_value_t){{sizeof(clap_event_param_value_t), .type = CLAP_EVENT_PARAM_VALUE},
                                   .param_id = (clap_id)atoi(parameter),
                                   .value = value};
}

static int64_t write_file(const clap_ostream_t *stream, const void *bytes, uint64_t size) {
    return (int64_t)fwrite(bytes, 1, stream_part(size), stream->ctx);
}

static int64_t read_file(const clap_istream_t *stream, void *bytes, uint64_t size) {
    return (int64_t)fread(bytes, 1, stream_part(size), stream->ctx);
}

void plugin_save(Plugin *plugin, const char *path) {
    const clap_plugin_state_t *state = plugin->clap->get_extension(plugin->clap, CLAP_EXT_STATE);
    clap_ostream_t stream = {fopen(path, "wb"), write_file};
    assert(state->save(plugin->clap, &stream));
    fclose(stream.ctx);
}

void plugin_load(Plugin *plugin, const char *path) {
    const clap_plugin_state_t *state = plugin->clap->get_extension(plugin->clap, CLAP_EXT_STATE);
    clap_istream_t stream = {fopen(path, "rb"), read_file};
    state->load(plugin->clap, &stream);
    fclose(stream.ctx);
}

static uint32_t count_events(const clap_input_events_t *list) {
    return ((Plugin *)list->ctx)->count;
}

static const clap_event_header_t *get_event(const clap_input_events_t *list, uint32_t index) {
    return &((Plugin *)list->ctx)->events[index].header;
}

static clap_event_transport_t transport_of(const Event *event, double sample_rate) {
    const Song *song = &event->song;
    return (clap_event_transport_t){
        .header = {sizeof(clap_event_transport_t), event->frame, .type = CLAP_EVENT_TRANSPORT},
        .flags = CLAP_TRANSPORT_HAS_TEMPO | CLAP_TRANSPORT_HAS_BEATS_TIMELINE |
                 CLAP_TRANSPORT_HAS_SECONDS_TIMELINE | CLAP_TRANSPORT_HAS_TIME_SIGNATURE |
                 (song->playing ? CLAP_TRANSPORT_IS_PLAYING : 0),
        .song_pos_beats = llround(song->beat * CLAP_BEATTIME_FACTOR),
        .song_pos_seconds = llround(song->frame / sample_rate * CLAP_SECTIME_FACTOR),
        .tempo = song->tempo,
        .bar_start = llround(song->bar_start * CLAP_BEATTIME_FACTOR),
        .bar_number = song->bar,
        .tsig_num = (uint16_t)song->beats_per_bar,
        .tsig_denom = (uint16_t)song->beat_unit,
    };
}

static void add_event(Plugin *plugin, const Event *event) {
    __auto_type added = &plugin->events[plugin->count++];
    if (event->kind == EVENT_SONG) {
        added->transport = transport_of(event, plugin->sample_rate);
    } else if (event->kind == EVENT_CLAP_NOTE) {
        added->note =
            (clap_event_note_t){{sizeof added->note, event->frame, .type = (uint16_t)event->note.type},
                                event->note.id,
                                event->note.key < 0 ? -1 : 0,
                                (int16_t)event->note.channel,
                                (int16_t)event->note.key,
                                100 / 127.0};
    } else if (event->size > 3) {
        added->sysex = (clap_event_midi_sysex_t){
            {sizeof added->sysex, event->frame, .type = CLAP_EVENT_MIDI_SYSEX}, 0, event->bytes, event->size};
    } else {
        added->midi =
            (clap_event_midi_t){.header = {sizeof added->midi, event->frame, .type = CLAP_EVENT_MIDI}};
        memcpy(added->midi.data, event->bytes, event->size);
    }
}

void plugin_run(Plugin *plugin, const Block *block) {
    clap_event_transport_t transport;
    clap_audio_buffer_t audio = {.data32 = block->sides, .channel_count = 2};
    clap_process_t process = {
        .frames_count = block->frames,
        .audio_inputs = &audio,
        .audio_outputs = &audio,
        .audio_inputs_count = !strcmp(plugin->clap->desc->features[0], "audio-effect"),
        .audio_outputs_count = 1,
        .in_events = &(clap_input_events_t){plugin, count_events, get_event},
        .out_events = &(clap_output_events_t){NULL, report_event},
    };
    for (const Event *event = block->events; event < block->end; event++) {
        if (event->kind == EVENT_SONG && event->frame == 0) {
            transport = transport_of(event, plugin->sample_rate);
            process.transport = &transport;
        } else {
            add_event(plugin, event);
        }
    }
    assert(plugin->clap->process(plugin->clap, &process) != CLAP_PROCESS_ERROR);
    plugin->count = 0;
}

void plugin_describe(Plugin *plugin) {
    const clap_plugin_t *clap = plugin->clap;
    const clap_plugin_params_t *parameters = clap->get_extension(clap, CLAP_EXT_PARAMS);
    for (uint32_t index = 0; index < parameters->count(clap); index++) {
        clap_param_info_t info;
        double value;
        char text[128];
        assert(parameters->get_info(clap, index, &info) && parameters->get_value(clap, info.id, &value));
        assert(parameters->value_to_text(clap, info.id, value, text, sizeof text));
        REPORT("parameter\t%u\t%s\t%g\t%g\t%s\t%s", info.id, info.name, info.min_value, info.max_value,
               info.module, text);
    }
    /* DPF's headers lack the tail's extension, which has the same shape. */
    const clap_plugin_latency_t *latency = clap->get_extension(clap, CLAP_EXT_LATENCY),
                                *tail = clap->get_extension(clap, "clap.tail");
    REPORT("latency\t%u", latency ? latency->get(clap) : 0);
    REPORT("tail\t%u", tail ? tail->get(clap) : 0);
}

void plugin_obey(Plugin *plugin, const char *command, const char *) {
    assert(!strcmp(command, "reset"));
    watch_allocator(true);
    plugin->clap->reset(plugin->clap);
    watch_allocator(false);
}

void plugin_close(Plugin *plugin) {
    stop(plugin);
    plugin->clap->destroy(plugin->clap);
    free(plugin);
}
