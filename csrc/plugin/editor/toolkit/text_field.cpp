#include "plugin/editor/toolkit/text_field.hpp"

#include "plugin/editor/toolkit/utf8.hpp"

namespace sidsynth::editor {

namespace {

float offset_of(Gui &gui, size_t place, const TextStyle &style) {
    return gui.canvas.width_of(gui.typing->line.text.substr(0, place), style);
}

/* The boundary between characters that is nearest to this distance from the start. */
size_t place_at(Gui &gui, float offset, const TextStyle &style) {
    const std::string &text = gui.typing->line.text;
    std::vector<size_t> starts;
    for (size_t place = 0; place < text.size(); place = next_character(text, place))
        starts.push_back(place);
    auto after = std::partition_point(starts.begin(), starts.end(), [&](size_t start) {
        return offset_of(gui, start, style) + offset_of(gui, next_character(text, start), style) < 2 * offset;
    });
    return after == starts.end() ? text.size() : *after;
}

Drag select_by_dragging(Gui &gui, Rect inner, const TextField &field, const Pointer &down) {
    Drag drag{[&gui, inner, field](const Pointer &now) {
        if (gui.is_typing_in(field.name))
            gui.typing->line.caret = place_at(gui, now.at.x - inner.x + gui.typing->scrolled, field.style);
    }};
    drag.move(down);
    if (!down.shift)
        gui.typing->line.anchor = gui.typing->line.caret;
    return drag;
}

void draw_typing(Gui &gui, Rect inner, TextStyle style) {
    Typing &typing = *gui.typing;
    const std::string &text = typing.line.text;
    float caret = offset_of(gui, typing.line.caret, style),
          anchor = offset_of(gui, typing.line.anchor, style);
    float overhang = std::max(0.f, offset_of(gui, text.size(), style) - inner.w);
    typing.scrolled = std::clamp(std::min(typing.scrolled, overhang), caret - inner.w, caret);
    Gui::Scope scope(gui);
    scope.clip(inner.inset(-2, 0));
    Rect line = inner.centred(inner.w, style.size * 1.3f).moved(-typing.scrolled, 0);
    gui.canvas.fill({line.x + std::min(caret, anchor), line.y, std::abs(caret - anchor), line.h},
                    gui.context.accent.faded(0.35f));
    size_t first = previous_character(text, place_at(gui, typing.scrolled, style));
    style.align = Align::left;
    gui.canvas.text({line.x + offset_of(gui, first, style), line.y, 2 * inner.w + 50, line.h},
                    text.substr(first), style);
    gui.canvas.fill({line.x + caret, line.y, 1, line.h}, TEXT_COLOUR);
}

} // namespace

void field_background(Gui &gui, Rect box, bool is_active) {
    gui.canvas.fill(box, FIELD_COLOUR, 4);
    gui.canvas.outline(box, is_active ? gui.context.accent : EDGE_COLOUR, 4);
}

void focus(Gui &gui, const TextField &field) {
    gui.start_typing({field.name, {field.text}, field.commit, field.change});
}

void text_field(Gui &gui, Rect box, const TextField &field) {
    Rect inner = box.inset(field.style.size / 2, 0);
    bool is_active = gui.is_typing_in(field.name);
    const std::string &text = is_active ? gui.typing->line.text : field.text;
    Area area{field.name, box, field.help, text, Cursor::caret};
    area.press = [&gui, inner, field](const Pointer &down) {
        if (!gui.is_typing_in(field.name))
            focus(gui, field);
        else if (down.is_double_click)
            gui.typing->line.select_all();
        else
            return select_by_dragging(gui, inner, field, down);
        return Drag{};
    };
    gui.add(area);
    field_background(gui, box, is_active);
    TextStyle faint = field.style;
    faint.colour = SILENT_COLOUR;
    if (text.empty())
        gui.canvas.text(inner, field.placeholder, faint);
    if (is_active)
        draw_typing(gui, inner, field.style);
    else
        gui.canvas.text(inner, text, field.style);
}

} // namespace sidsynth::editor
