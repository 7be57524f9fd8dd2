#include "plugin/editor/toolkit/line_editor.hpp"

#include "plugin/editor/toolkit/utf8.hpp"

namespace sidsynth::editor {

void LineEditor::select_all() {
    anchor = 0;
    caret = text.size();
}

void LineEditor::insert(const std::string &typed) {
    size_t first = std::min(caret, anchor), count = std::max(caret, anchor) - first;
    if (!typed.empty() && text.size() - count + typed.size() > MOST_BYTES)
        return;
    text.replace(first, count, on_one_line(typed));
    caret = anchor = first + typed.size();
}

void LineEditor::press(const KeyPress &press, const Clipboard &clipboard) {
    size_t first = std::min(caret, anchor), last = std::max(caret, anchor);
    bool leaves_selection = first != last && !press.shift;
    auto move_to = [&](size_t place) {
        caret = place;
        anchor = press.shift ? anchor : place;
    };
    if (press.key == Key::left) {
        move_to(leaves_selection ? first : previous_character(text, caret));
    } else if (press.key == Key::right) {
        move_to(leaves_selection ? last : next_character(text, caret));
    } else if (press.key == Key::home || press.key == Key::end) {
        move_to(press.key == Key::home ? 0 : text.size());
    } else if (press.key == Key::backspace || press.key == Key::erase) {
        if (first == last)
            anchor = (press.key == Key::erase ? next_character : previous_character)(text, caret);
        insert("");
    } else if (press.control && press.letter == 'a') {
        select_all();
    } else if (press.control && press.letter == 'v') {
        insert(clipboard.read());
    } else if (press.control && (press.letter == 'c' || press.letter == 'x') && first != last) {
        clipboard.write(text.substr(first, last - first));
        if (press.letter == 'x')
            insert("");
    }
}

} // namespace sidsynth::editor
