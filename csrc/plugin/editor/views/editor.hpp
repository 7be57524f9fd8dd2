/* What all views of one window share: the sound, what is heard of it, and which pages are open. */
#pragma once

#include "plugin/editor/toolkit/gui.hpp"
#include "plugin/editor/views/activity.hpp"
#include "plugin/library/browser.hpp"
#include "plugin/library/sound_editor.hpp"

namespace sidsynth::editor {

enum class Sheet { none, presets, zone_sounds, save_as, overwrite };

struct SaveForm {
    std::string name, description, category, problem;
};

struct Editor {
    Editor(Gui gui, Instrument &instrument, EditorHost &host);

    /* Changes what has no knob in the host. Throws InputError. */
    void edit(const std::function<void(Preset &)> &change);

    void close_sheet();

    Family family() const;
    /* Whether it does nothing on the chip that plays. */
    bool is_for_other_chip(Family only) const;
    /* False if it only plays other presets, as one with zones does. */
    bool has_own_sound() const;
    /* The parameter's label, with the range that the chip can reach. */
    Label label(int parameter) const;

    Gui gui;
    Instrument &instrument;
    EditorHost &host;
    SoundEditor sound;
    Activity activity;

    /* The window's, as a multiple of its usual size on this screen. */
    float size = 1;
    std::function<void(float size)> resize;

    size_t tab = 0, lane = 0, zone = 0;
    float step_reach = 0; /* the height of the step grid, held still during a stroke */
    Sheet sheet = Sheet::none;
    Browser browser;
    BrowserFilter filter;
    std::vector<BrowserEntry> found; /* by the filter */
    bool reveals_choice = false;     /* the next frame scrolls to the chosen preset or zone */
    SaveForm form;
    std::string overwrite_warning;
    std::string notice; /* shown until the next click */
    bool notice_is_problem = false;
};

} // namespace sidsynth::editor
