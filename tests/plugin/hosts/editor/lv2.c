/* LV2's part of a host with editors. */
#include "../lv2.h"

#include <assert.h>
#include <dlfcn.h>
#include <lv2/atom/util.h>
#include <lv2/data-access/data-access.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/state/state.h>
#include <lv2/ui/ui.h>
#include <stdlib.h>
#include <string.h>

#include "editor.h"

enum { FIRST_KNOB_PORT = 4 };

struct Editor {
    Plugin *plugin;
    const LV2UI_Descriptor *ui;
    LV2UI_Handle handle;
    uintptr_t window;
    LV2UI_Resize resize;
};

static void write_port(LV2UI_Controller editor, uint32_t port, uint32_t size, uint32_t protocol,
                       const void *data) {
    Plugin *plugin = ((Editor *)editor)->plugin;
    lock_audio(true);
    if (protocol == 0) {
        plugin->controls[port] = *(const float *)data;
        REPORT_TURN(port - FIRST_KNOB_PORT, plugin->controls[port]);
    } else {
        assert(plugin->message_bytes + size <= sizeof plugin->messages);
        memcpy((char *)plugin->messages + plugin->message_bytes, data, size);
        plugin->message_bytes += lv2_atom_pad_size(size);
    }
    lock_audio(false);
}

static void touch(LV2UI_Feature_Handle, uint32_t port, bool grabbed) {
    REPORT_GESTURE(port - FIRST_KNOB_PORT, grabbed);
}

static int resize_window(LV2UI_Feature_Handle editor, int width, int height) {
    resize_frame(((Editor *)editor)->window, (Size){(uint32_t)width, (uint32_t)height});
    return 0;
}

void forge_messages(Plugin *plugin, LV2_Atom_Forge *forge) {
    for (uint32_t done = 0; done < plugin->message_bytes;) {
        const LV2_Atom *atom = (const LV2_Atom *)((const char *)plugin->messages + done);
        lv2_atom_forge_frame_time(forge, 0);
        lv2_atom_forge_write(forge, atom, lv2_atom_total_size(atom));
        done += lv2_atom_pad_size(lv2_atom_total_size(atom));
    }
    plugin->message_bytes = 0;
}

void report_messages(const Plugin *plugin) {
    const LV2_Atom_Sequence *sequence = (const LV2_Atom_Sequence *)plugin->events_out;
    if (sequence->atom.type != ID(LV2_ATOM__Sequence))
        return;
    LV2_ATOM_SEQUENCE_FOREACH(sequence, event) {
        if (((const LV2_Atom_Object *)&event->body)->body.otype == ID(LV2_STATE__StateChanged))
            REPORT_CHANGED_STATE();
    }
}

static const LV2UI_Descriptor *find_ui(void) {
    static const LV2UI_Descriptor *found;
    if (!found) {
        LilvUIs *uis = lilv_plugin_get_uis(description);
        const LilvUI *ui = lilv_uis_get(uis, lilv_uis_begin(uis));
        assert(ui);
        char *path = lilv_file_uri_parse(lilv_node_as_uri(lilv_ui_get_binary_uri(ui)), NULL);
        found = ((LV2UI_DescriptorFunction)dlsym(dlopen(path, RTLD_NOW), "lv2ui_descriptor"))(0);
        assert(!strcmp(found->URI, lilv_node_as_uri(lilv_ui_get_uri(ui))));
    }
    return found;
}

Editor *editor_open(Plugin *plugin, uintptr_t window, double scale) {
    static LV2UI_Touch touches = {NULL, touch};
    Editor *editor = malloc(sizeof *editor);
    const float factor = (float)scale, rate = 48000;
    LV2_Options_Option options[] = {
        {LV2_OPTIONS_INSTANCE, 0, ID(LV2_UI__scaleFactor), sizeof factor, ID(LV2_ATOM__Float), &factor},
        {LV2_OPTIONS_INSTANCE, 0, ID(LV2_PARAMETERS__sampleRate), sizeof rate, ID(LV2_ATOM__Float), &rate},
        {0}};
    LV2_Extension_Data_Feature data = {lilv_instance_get_descriptor(plugin->instance)->extension_data};
    const LV2_Feature *features[] = {
        &(LV2_Feature){LV2_URID__map, &map},
        &(LV2_Feature){LV2_OPTIONS__options, options},
        &(LV2_Feature){LV2_UI__parent, (void *)window},
        &(LV2_Feature){LV2_UI__touch, &touches},
        &(LV2_Feature){LV2_UI__resize, &editor->resize},
        &(LV2_Feature){LV2_DATA_ACCESS_URI, &data},
        &(LV2_Feature){LV2_INSTANCE_ACCESS_URI, lilv_instance_get_handle(plugin->instance)},
        NULL};
    LV2UI_Widget widget;
    *editor = (Editor){plugin, find_ui(), .window = window, .resize = {editor, resize_window}};
    editor->handle = editor->ui->instantiate(editor->ui, lilv_node_as_uri(lilv_plugin_get_uri(description)),
                                             "", write_port, editor, &widget, features);
    assert(editor->handle);
    window_deliver();
    resize_frame(window, window_editor_size(window));
    return editor;
}

void editor_idle(Editor *editor) {
    const LV2UI_Idle_Interface *interface = editor->ui->extension_data(LV2_UI__idleInterface);
    assert(interface->idle(editor->handle) == 0);
}

void editor_resize(Editor *editor, Size size) {
    window_resize_editor(editor->window, size);
}

void editor_close(Editor *editor) {
    editor->ui->cleanup(editor->handle);
    free(editor);
}
