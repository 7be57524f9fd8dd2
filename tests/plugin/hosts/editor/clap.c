/* CLAP's part of a host with editors. */
#include "../clap.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "clap/ext/gui.h"
#include "clap/ext/params.h"
#include "clap/ext/state.h"
#include "clap/ext/timer-support.h"
#include "editor.h"

#ifdef _WIN32
#define WINDOW_API CLAP_WINDOW_API_WIN32
#else
#define WINDOW_API CLAP_WINDOW_API_X11
#endif

struct Editor {
    const clap_plugin_t *clap;
    const clap_plugin_gui_t *gui;
    uintptr_t window;
    bool has_timer, wants_flush;
};

/* An editor calls its host only from within the host's own call. */
static Editor *caller;

static bool resize_window(const clap_host_t *, uint32_t width, uint32_t height) {
    resize_frame(caller->window, (Size){width, height});
    return true;
}

static void ignore_hints(const clap_host_t *) {
}

static bool start_timer(const clap_host_t *, uint32_t, clap_id *id) {
    assert(!caller->has_timer);
    *id = 0;
    return caller->has_timer = true;
}

static bool stop_timer(const clap_host_t *, clap_id) {
    assert(caller->has_timer);
    caller->has_timer = false;
    return true;
}

static void ignore_rescan(const clap_host_t *, clap_param_rescan_flags) {
}

static void request_flush(const clap_host_t *) {
    caller->wants_flush = true;
}

static void mark_dirty(const clap_host_t *) {
    REPORT_CHANGED_STATE();
}

const void *host_extension(const clap_host_t *, const char *id) {
    static const clap_host_gui_t gui = {.resize_hints_changed = ignore_hints,
                                        .request_resize = resize_window};
    static const clap_host_timer_support_t timers = {start_timer, stop_timer};
    static const clap_host_params_t parameters = {.rescan = ignore_rescan, .request_flush = request_flush};
    static const clap_host_state_t state = {mark_dirty};
    return !strcmp(id, CLAP_EXT_GUI)             ? (const void *)&gui
           : !strcmp(id, CLAP_EXT_TIMER_SUPPORT) ? (const void *)&timers
           : !strcmp(id, CLAP_EXT_PARAMS)        ? (const void *)&parameters
           : !strcmp(id, CLAP_EXT_STATE)         ? (const void *)&state
                                                 : NULL;
}

bool report_event(const clap_output_events_t *, const clap_event_header_t *header) {
    const clap_event_param_value_t *event = (const void *)header;
    if (header->type == CLAP_EVENT_PARAM_VALUE)
        REPORT_TURN(event->param_id, event->value);
    else
        REPORT_GESTURE(event->param_id, header->type == CLAP_EVENT_PARAM_GESTURE_BEGIN);
    return true;
}

Editor *editor_open(Plugin *plugin, uintptr_t window, double scale) {
    const clap_plugin_t *clap = clap_of(plugin);
    const clap_plugin_gui_t *gui = clap->get_extension(clap, CLAP_EXT_GUI);
    Editor *editor = caller = malloc(sizeof *editor);
    *editor = (Editor){clap, gui, .window = window};
    Size size;
    assert(gui && gui->create(clap, WINDOW_API, false) && gui->set_scale(clap, scale) &&
           gui->can_resize(clap));
    assert(gui->get_size(clap, &size.width, &size.height));
    resize_frame(window, size);
    assert(gui->set_parent(clap, &(clap_window_t){WINDOW_API, .ptr = (void *)window}) && gui->show(clap));
    return editor;
}

static uint32_t no_events(const clap_input_events_t *) {
    return 0;
}

void editor_idle(Editor *editor) {
    const clap_plugin_t *clap = editor->clap;
    const clap_plugin_timer_support_t *timers = clap->get_extension(clap, CLAP_EXT_TIMER_SUPPORT);
    const clap_plugin_params_t *parameters = clap->get_extension(clap, CLAP_EXT_PARAMS);
    caller = editor;
    if (editor->has_timer)
        timers->on_timer(clap, 0);
    if (editor->wants_flush) {
        lock_audio(true);
        parameters->flush(clap, &(clap_input_events_t){.size = no_events},
                          &(clap_output_events_t){NULL, report_event});
        lock_audio(false);
    }
    editor->wants_flush = false;
}

void editor_resize(Editor *editor, Size size) {
    caller = editor;
    assert(editor->gui->set_size(editor->clap, size.width, size.height));
}

void editor_close(Editor *editor) {
    caller = editor;
    editor->gui->destroy(editor->clap);
    assert(!editor->has_timer);
    free(editor);
}
