#include "plugin/editor/views/saving.hpp"

#include "plugin/editor/toolkit/button.hpp"
#include "plugin/editor/toolkit/menu.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/text_field.hpp"
#include "plugin/editor/toolkit/units.hpp"

namespace sidsynth::editor {

namespace {

constexpr float FIELD_HEIGHT = 28;

TextField field_for(const std::string &name, std::string &text) {
    TextField field{name, text};
    field.style.size = 12.5f;
    field.change = [&text](const std::string &typed) { text = typed; };
    return field;
}

void save_as(Editor &editor, const SaveForm &form) {
    const Preset &before = editor.sound.preset();
    editor.edit([&](Preset &preset) {
        preset.description = stripped(form.description);
        preset.category = form.category;
    });
    bool was_described = &before != &editor.sound.preset();
    try {
        editor.sound.save_as(stripped(form.name));
    } catch (const InputError &) {
        if (was_described)
            editor.sound.undo();
        throw;
    }
}

/* A refusal stays in the sheet, where the name can be mended. */
void save(Editor &editor) {
    SaveForm &form = editor.form;
    try {
        if (editor.sheet == Sheet::overwrite)
            editor.sound.save();
        else
            save_as(editor, form);
    } catch (const InputError &error) {
        form.problem = error.what();
        return;
    }
    editor.close_sheet();
    editor.browser.rescan();
    editor.notice = "Saved " + editor.sound.preset().path;
}

Rect captioned(Gui &gui, Rect &box, const char *caption) {
    gui.canvas.text(box.cut_top(18), caption, caption_style(Align::left));
    return box.cut_top(FIELD_HEIGHT, 8);
}

void form_fields(Editor &editor, Rect &box) {
    Gui &gui = editor.gui;
    SaveForm &form = editor.form;
    text_field(gui, captioned(gui, box, "Name"), field_for("name", form.name));
    text_field(gui, captioned(gui, box, "Description"), field_for("description", form.description));
    Names titles;
    std::transform(CATEGORY_NAMES.begin(), CATEGORY_NAMES.end(), std::back_inserter(titles), capitalised);
    int chosen =
        std::find(CATEGORY_NAMES.begin(), CATEGORY_NAMES.end(), form.category) - CATEGORY_NAMES.begin();
    menu(gui, captioned(gui, box, "Category"), {"category", titles, chosen},
         [&form](int index) { form.category = CATEGORY_NAMES[index]; });
}

} // namespace

void start_saving_as(Editor &editor) {
    const Preset &preset = editor.sound.preset();
    editor.form = {preset.path.empty() ? "My " + preset.name : preset.name + " 2", preset.description,
                   preset.category, ""};
    editor.sheet = Sheet::save_as;
    focus(editor.gui, field_for("name", editor.form.name));
}

void start_saving(Editor &editor) {
    Overwrite overwrite = editor.sound.overwrite();
    if (overwrite == Overwrite::impossible)
        return start_saving_as(editor);
    editor.form = {};
    editor.sheet = Sheet::overwrite;
    editor.overwrite_warning = "This replaces " + editor.sound.preset().path + ".";
    if (overwrite == Overwrite::loses_comments)
        editor.overwrite_warning +=
            " Its comments will be lost, so the file as it was is kept beside it as a .bak.";
}

void saving_sheet(Editor &editor) {
    Gui &gui = editor.gui;
    bool replaces = editor.sheet == Sheet::overwrite;
    Area backdrop{"behind the sheet", gui.window};
    backdrop.is_barrier = true;
    gui.add(backdrop);
    gui.canvas.fill(gui.window, BLACK.faded(0.55f));
    Rect box = gui.window.centred(440, replaces ? 220 : 316);
    sheet(gui, "save sheet", box);
    box = box.inset(20, 18);
    heading(gui, box.cut_top(16, 12), replaces ? "Replace the saved preset?" : "Save as a new preset");
    Rect buttons = box.cut_bottom(30, 6);
    if (replaces)
        gui.canvas.paragraph(box.cut_top(74), editor.overwrite_warning, {TEXT_COLOUR, 12, Align::left});
    else
        form_fields(editor, box);
    gui.add({"save problem", box, editor.form.problem, editor.form.problem});
    gui.canvas.paragraph(box, editor.form.problem, {RED_COLOUR, 11.5f, Align::left});
    button(gui, buttons.cut_right(84, 4), {"confirm", replaces ? "Replace" : "Save", "", Look::plain, true},
           [&editor] { save(editor); });
    button(gui, buttons.cut_right(84), {"cancel", "Cancel"}, [&editor] { editor.close_sheet(); });
}

bool saving_key(Editor &editor, const KeyPress &press) {
    if (press.key == Key::escape)
        editor.close_sheet();
    else if (press.key == Key::enter)
        save(editor);
    else if (press.key == Key::tab && editor.sheet == Sheet::save_as)
        focus(editor.gui, editor.gui.is_typing_in("name") ? field_for("description", editor.form.description)
                                                          : field_for("name", editor.form.name));
    else
        return false;
    return true;
}

} // namespace sidsynth::editor
