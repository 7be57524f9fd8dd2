#include "plugin/editor/views/controls.hpp"

#include "plugin/editor/toolkit/button.hpp"
#include "plugin/editor/toolkit/dial.hpp"
#include "plugin/editor/toolkit/glyphs.hpp"
#include "plugin/editor/toolkit/menu.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"

namespace sidsynth::editor {

namespace {

constexpr float TALL_BUTTON_HEIGHT = 32, CAPTION_HEIGHT = 17, MENU_WIDTH = 66;

std::string help_for(const Label &label) {
    bool combines = label.control == Control::combination;
    return label.title + ": " + label.help + (combines ? " Shift-click or right-click combines them." : "");
}

int choice_of(const Editor &editor, int parameter) {
    return std::lround(editor.sound.value(parameter));
}

Button choice_button(const Label &label, const std::string &choice, bool is_on) {
    size_t index = std::find(label.choices.begin(), label.choices.end(), choice) - label.choices.begin();
    std::string text = has_glyph(choice) ? choice : label.choice_captions[index];
    return {label.name + " " + choice, text, help_for(label), Look::plain, is_on};
}

void choice_buttons(Editor &editor, Rect box, int parameter) {
    const Label &label = PARAMETER_LABELS[parameter];
    std::vector<Button> buttons;
    for (const std::string &choice : label.choices) {
        buttons.push_back(
            choice_button(label, choice, choice == label.choices[choice_of(editor, parameter)]));
        if (parameter == PARAM_CHIP)
            buttons.back().style = {TEXT_COLOUR, 11, Align::centre, Face::bold};
    }
    button_row(editor.gui, box, buttons, [&editor, parameter](int index, const Pointer &) {
        editor.sound.set_value(parameter, index);
    });
}

void combination_buttons(Editor &editor, Rect box, int parameter) {
    const Label &label = PARAMETER_LABELS[parameter];
    int bits = bits_of(label, editor.sound.value(parameter));
    std::vector<Button> buttons;
    for (const std::string &part : parts_of(label))
        buttons.push_back(choice_button(label, part, bits >> buttons.size() & 1));
    button_row(editor.gui, box, buttons, [=, &editor, &label](int index, const Pointer &pointer) {
        bool toggles = pointer.shift || pointer.is_right_click || bits == 1 << index;
        if (auto value = value_with(label, toggles ? bits ^ 1 << index : 1 << index))
            editor.sound.set_value(parameter, *value);
    });
}

Button switch_button(const Editor &editor, int parameter) {
    const Label &label = PARAMETER_LABELS[parameter];
    return {label.name, label.caption, help_for(label), Look::lamp, choice_of(editor, parameter) > 0};
}

Action flip(Editor &editor, int parameter) {
    return [&editor, parameter] { editor.sound.set_value(parameter, !choice_of(editor, parameter)); };
}

void mark_if_idle(Editor &editor, Gui::Scope &scope, int parameter) {
    const Label &label = PARAMETER_LABELS[parameter];
    bool acts_on_zones = !editor.sound.preset().zones.empty() && shared_by_zones(parameter);
    scope.disable_if(!editor.has_own_sound() && !acts_on_zones);
    scope.dim_if(editor.is_for_other_chip(label.family) ||
                 (label.overridden_by >= 0 && choice_of(editor, label.overridden_by) > 0));
}

float height_of(int parameter, float knob_size) {
    const Label &label = PARAMETER_LABELS[parameter];
    if (label.control == Control::knob)
        return DIAL_SIZE * knob_size * label.knob_size + DIAL_TEXT_HEIGHT;
    if (label.control == Control::menu)
        return CAPTION_HEIGHT + BUTTON_HEIGHT;
    bool is_tall = parameter == PARAM_CHIP || (knob_size > 1 && label.control != Control::toggle);
    return is_tall ? TALL_BUTTON_HEIGHT : BUTTON_HEIGHT;
}

void control(Editor &editor, Rect box, int parameter, float knob_size) {
    Gui &gui = editor.gui;
    const Label &label = PARAMETER_LABELS[parameter];
    auto set = [&editor, parameter](float value) { editor.sound.set_value(parameter, value); };
    Gui::Scope scope(gui);
    mark_if_idle(editor, scope, parameter);
    if (label.control == Control::knob) {
        auto reset = [&editor, parameter] { editor.sound.reset_value(parameter); };
        dial(gui, box, {label.name, editor.label(parameter), editor.sound.value(parameter), set, reset},
             DIAL_SIZE * knob_size * label.knob_size);
    } else if (label.control == Control::toggle) {
        Button lamp = switch_button(editor, parameter);
        button(gui, box.centred(std::min(box.w, width_of(gui, lamp) + 18), box.h), lamp,
               flip(editor, parameter));
    } else if (label.control == Control::menu) {
        gui.canvas.text(box.cut_top(CAPTION_HEIGHT), label.caption, caption_style());
        menu(gui, box.centred(MENU_WIDTH, box.h),
             {label.name, label.choice_captions, choice_of(editor, parameter), help_for(label)}, set);
    } else {
        (label.control == Control::buttons ? choice_buttons : combination_buttons)(editor, box, parameter);
    }
}

bool has_off(const Label &combination) {
    return combination.choices.front() == "off";
}

} // namespace

Names parts_of(const Label &combination) {
    Names parts;
    for (const std::string &choice : combination.choices)
        if (choice != "off" && choice.find('+') == std::string::npos)
            parts.push_back(choice);
    return parts;
}

int bits_of(const Label &combination, float value) {
    return std::lround(value) + !has_off(combination);
}

std::optional<float> value_with(const Label &combination, int bits) {
    if (bits == 0 && !has_off(combination))
        return {};
    return bits - !has_off(combination);
}

float row_height(const Row &row, float knob_size) {
    float height = 0;
    for (int parameter : row)
        height = std::max(height, height_of(parameter, knob_size));
    return height;
}

void control_row(Editor &editor, Rect box, const Row &row, float knob_size) {
    std::vector<float> weights;
    bool has_knobs = false;
    for (int parameter : row) {
        const Label &label = PARAMETER_LABELS[parameter];
        bool is_wide = label.control == Control::buttons || label.control == Control::combination;
        weights.push_back(is_wide ? 3 : label.knob_size);
        has_knobs |= label.control == Control::knob;
    }
    std::vector<Rect> cells = box.columns(weights, 0);
    for (size_t index = 0; index < row.size(); index++) {
        bool is_knob = PARAMETER_LABELS[row[index]].control == Control::knob;
        float height = height_of(row[index], knob_size);
        Rect cell = cells[index];
        if (row.size() == 1 && !is_knob)
            control(editor, cell, row[index], knob_size);
        else
            control(editor, has_knobs && !is_knob ? cell.centred(cell.w, height) : cell.cut_bottom(height),
                    row[index], knob_size);
    }
}

void switch_row(Editor &editor, Rect box, const Row &row) {
    for (size_t index = 0; index < row.size(); index++) {
        Gui::Scope scope(editor.gui);
        mark_if_idle(editor, scope, row[index]);
        Button lamp = switch_button(editor, row[index]);
        lamp.style.size = 10;
        button(editor.gui, box.column(index, row.size(), 2), lamp, flip(editor, row[index]));
    }
}

} // namespace sidsynth::editor
