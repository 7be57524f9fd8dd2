/* Steps through UTF-8 text by whole characters. */
#pragma once

#include <string>

namespace sidsynth::editor {

inline bool continues_character(char byte) {
    return (byte & 0xC0) == 0x80;
}

inline size_t next_character(const std::string &text, size_t at) {
    while (at < text.size() && ++at < text.size() && continues_character(text[at])) {
    }
    return at;
}

inline size_t previous_character(const std::string &text, size_t at) {
    while (at > 0 && continues_character(text[--at])) {
    }
    return at;
}

/* Line breaks and other control characters become spaces. */
inline std::string on_one_line(std::string text) {
    for (char &byte : text)
        if (static_cast<unsigned char>(byte) < ' ' || byte == 0x7F)
            byte = ' ';
    return text;
}

} // namespace sidsynth::editor
