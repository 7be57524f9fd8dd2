#include "plugin/editor/toolkit/gui.hpp"

#include <utility>

namespace sidsynth::editor {

Gui::Scope::Scope(Gui &gui) : gui(gui), outer(gui.context) {
    gui.canvas.save();
}

Gui::Scope::~Scope() {
    gui.canvas.restore();
    gui.context = outer;
}

void Gui::Scope::clip(Rect box) {
    gui.context.clip = gui.context.clip.within(box);
    gui.canvas.clip(box);
}

void Gui::Scope::dim_if(bool condition) {
    if (condition)
        gui.canvas.set_opacity(0.38f);
}

void Gui::Scope::disable_if(bool condition) {
    dim_if(condition);
    gui.context.is_enabled &= !condition;
}

Gui::Gui(Canvas canvas, Clipboard clipboard) : canvas(canvas), clipboard(std::move(clipboard)) {
}

void Gui::begin_frame(Rect new_window, float scale, bool paints) {
    window = new_window;
    context = {VIOLET_COLOUR, window, true};
    all.clear();
    live_views.clear();
    canvas.begin(scale, paints);
}

bool Gui::add(Area area) {
    area.box = area.box.within(context.clip);
    if (!context.is_enabled || area.box.w <= 0 || area.box.h <= 0)
        return false;
    all.push_back(std::move(area));
    return all.back().name == hovered_name;
}

const std::vector<Area> &Gui::areas() const {
    return all;
}

void Gui::add_live_view(Action draw) {
    draw();
    live_views.push_back(std::move(draw));
}

bool Gui::has_live_views() const {
    return !live_views.empty();
}

void Gui::redraw_live_views(float scale) {
    context.is_enabled = false;
    canvas.begin(scale, true);
    for (const Action &draw : live_views)
        draw();
}

const Area *Gui::hovered() const {
    for (const Area &area : all)
        if (area.name == hovered_name)
            return &area;
    return nullptr;
}

const Area *Gui::area_at(Point point) const {
    for (auto area = all.rbegin(); area != all.rend(); ++area)
        if (area->box.contains(point))
            return &*area;
    return nullptr;
}

void Gui::press(const Pointer &pointer) {
    release();
    move(pointer);
    if (!is_typing_in(hovered_name))
        finish_typing();
    const Area *area = area_at(pointer.at);
    if (area && area->press)
        drag = area->press(pointer);
}

bool Gui::move(const Pointer &pointer) {
    if (drag) {
        if (drag->move)
            drag->move(pointer);
        return bool(drag->move);
    }
    const Area *area = area_at(pointer.at);
    std::string before = std::exchange(hovered_name, area ? area->name : "");
    return hovered_name != before;
}

void Gui::release() {
    std::optional<Drag> ended = std::exchange(drag, std::nullopt);
    if (ended && ended->end)
        ended->end();
}

bool Gui::is_dragging() const {
    return drag.has_value();
}

void Gui::scroll(const Pointer &pointer, float clicks) {
    /* A touchpad sends many small moves. */
    wheel_travel += clicks;
    int whole = static_cast<int>(wheel_travel);
    wheel_travel -= whole;
    for (auto area = all.rbegin(); whole && area != all.rend(); ++area) {
        if (!area->box.contains(pointer.at))
            continue;
        if (area->scroll)
            area->scroll(whole, pointer.shift);
        if (area->scroll || area->is_barrier)
            return;
    }
}

bool Gui::key(const KeyPress &press) {
    if (menu && press.key == Key::escape) {
        menu.reset();
    } else if (!typing) {
        return false;
    } else if (press.key == Key::escape) {
        typing.reset();
    } else if (press.key == Key::enter || press.key == Key::tab) {
        commit_or_keep_typing();
    } else {
        std::string before = typing->line.text;
        typing->line.press(press, clipboard);
        report_change(before);
    }
    return true;
}

bool Gui::type(const std::string &text) {
    if (!typing)
        return false;
    std::string before = typing->line.text;
    typing->line.insert(text);
    report_change(before);
    return true;
}

void Gui::report_change(const std::string &before) {
    if (typing->change && typing->line.text != before)
        typing->change(typing->line.text);
}

void Gui::start_typing(Typing field) {
    finish_typing();
    typing = std::move(field);
    typing->original = typing->line.text;
    typing->line.select_all();
}

void Gui::finish_typing() {
    std::optional<Typing> done = std::exchange(typing, std::nullopt);
    if (done && done->commit && done->line.text != done->original)
        done->commit(done->line.text);
}

/* What is refused stays in its field, to be mended. */
void Gui::commit_or_keep_typing() {
    Typing typed = *typing;
    try {
        finish_typing();
    } catch (...) {
        typing = typed;
        throw;
    }
}

bool Gui::is_typing_in(const std::string &field) const {
    return typing && typing->field == field;
}

} // namespace sidsynth::editor
