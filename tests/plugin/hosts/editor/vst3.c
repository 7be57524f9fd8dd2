/* VST3's part of a host with editors. */
#include "../vst3.h"

#include <assert.h>
#include <stddef.h>
#include <stdlib.h>

#include "editor.h"
#include "travesty/view.h"

enum { FIRST_KNOB_ID = 2080 };

/* It is the four objects that the plugin calls. */
struct Editor {
    struct v3_component_handler *handler;
    struct v3_component_handler2 *handler2;
    struct v3_plugin_frame *frame;
    struct v3_run_loop *loop;
    Plugin *plugin;
    struct v3_plugin_view **view;
    v3_timer_handler **timer;
    uintptr_t window;
};

#define EDITOR_OF(object, member) ((Editor *)((char *)(object) - offsetof(Editor, member)))

static v3_result begin_edit(void *, v3_param_id id) {
    REPORT_GESTURE(id - FIRST_KNOB_ID, true);
    return V3_OK;
}

static v3_result end_edit(void *, v3_param_id id) {
    REPORT_GESTURE(id - FIRST_KNOB_ID, false);
    return V3_OK;
}

/* A host passes the change on in the next block. */
static v3_result perform_edit(void *handler, v3_param_id id, double normalised) {
    Plugin *plugin = EDITOR_OF(handler, handler)->plugin;
    double position = CALL(controller_of(plugin), normalised_parameter_to_plain, id, normalised);
    char name[16];
    snprintf(name, sizeof name, "%u", id);
    lock_audio(true);
    plugin_set(plugin, name, position);
    lock_audio(false);
    REPORT_TURN(id - FIRST_KNOB_ID, position);
    return V3_OK;
}

static v3_result ignore_restart(void *, int32_t) {
    return V3_OK;
}

static v3_result set_dirty(void *, v3_bool is_dirty) {
    assert(is_dirty);
    REPORT_CHANGED_STATE();
    return V3_OK;
}

static v3_result find_handler2(void *handler, const v3_tuid id, void **found) {
    *found = v3_tuid_match(id, v3_component_handler2_iid) ? &EDITOR_OF(handler, handler)->handler2 : NULL;
    return *found ? V3_OK : V3_NO_INTERFACE;
}

static v3_result find_run_loop(void *frame, const v3_tuid id, void **found) {
    *found = v3_tuid_match(id, v3_run_loop_iid) ? &EDITOR_OF(frame, frame)->loop : NULL;
    return *found ? V3_OK : V3_NO_INTERFACE;
}

static v3_result resize_view(void *frame, struct v3_plugin_view **view, struct v3_view_rect *box) {
    resize_frame(EDITOR_OF(frame, frame)->window, (Size){(uint32_t)box->right, (uint32_t)box->bottom});
    return CALL(view, on_size, box);
}

static v3_result start_timer(void *loop, v3_timer_handler **timer, uint64_t) {
    EDITOR_OF(loop, loop)->timer = timer;
    return V3_OK;
}

static v3_result stop_timer(void *loop, v3_timer_handler **) {
    return start_timer(loop, NULL, 0);
}

static struct v3_component_handler HANDLER = {
    {find_handler2, uncounted, uncounted}, begin_edit, perform_edit, end_edit, ignore_restart};
static struct v3_component_handler2 HANDLER2 = {.unref = uncounted, .set_dirty = set_dirty};
static struct v3_plugin_frame FRAME = {{find_run_loop, uncounted, uncounted}, resize_view};
static struct v3_run_loop LOOP = {
    .unref = uncounted, .register_timer = start_timer, .unregister_timer = stop_timer};

Editor *editor_open(Plugin *plugin, uintptr_t window, double scale) {
    struct v3_plugin_view **view = CALL(controller_of(plugin), create_view, "editor");
    struct v3_plugin_view_content_scale **scaler;
    struct v3_view_rect box;
    Editor *editor = malloc(sizeof *editor);
    *editor = (Editor){&HANDLER, &HANDLER2, &FRAME, &LOOP, plugin, view, NULL, window};
    CALL(controller_of(plugin), set_component_handler, &editor->handler);
    assert(view && CALL(view, query_interface, v3_plugin_view_content_scale_iid, (void **)&scaler) == V3_OK);
    CALL(scaler, set_content_scale_factor, (float)scale);
    CALL(scaler, unref);
    CALL(view, set_frame, &editor->frame);
    assert(CALL(view, can_resize) == V3_TRUE && CALL(view, get_size, &box) == V3_OK);
    resize_frame(window, (Size){(uint32_t)box.right, (uint32_t)box.bottom});
    assert(CALL(view, attached, (void *)window, V3_VIEW_PLATFORM_TYPE_NATIVE) == V3_OK);
    return editor;
}

void editor_idle(Editor *editor) {
    if (editor->timer)
        CALL(editor->timer, on_timer);
}

void editor_resize(Editor *editor, Size size) {
    struct v3_view_rect box = {0, 0, (int32_t)size.width, (int32_t)size.height};
    assert(CALL(editor->view, on_size, &box) == V3_OK);
}

void editor_close(Editor *editor) {
    assert(CALL(editor->view, removed) == V3_OK && !editor->timer);
    CALL(editor->view, unref);
    CALL(controller_of(editor->plugin), set_component_handler, NULL);
    free(editor);
}
