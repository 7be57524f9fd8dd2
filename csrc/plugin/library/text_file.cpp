#include "plugin/library/text_file.hpp"

#include <algorithm>
#include <optional>
#include <string_view>

#include "plugin/library/text.hpp"
#include "plugin/library/text_tables.h"

namespace sidsynth {
namespace {

using Decoded = std::optional<std::u32string>;
using namespace std::string_view_literals;

constexpr char32_t BYTE_ORDER_MARK = 0xFEFF, DOS_END_OF_FILE = 0x1A;
constexpr std::string_view UTF8_MARK = "\xEF\xBB\xBF";

bool begins_with(std::string_view bytes, std::string_view start) {
    return bytes.substr(0, start.size()) == start;
}

/* UTF-16 or UTF-32. */
Decoded from_units(const std::string &bytes, size_t width, bool is_big_endian) {
    if (bytes.size() % width)
        return {};
    std::u32string codes;
    for (size_t at = 0; at < bytes.size(); at += width) {
        char32_t unit = 0;
        for (size_t i = 0; i < width; i++)
            unit = unit << 8 | uint8_t(bytes[at + (is_big_endian ? i : width - 1 - i)]);
        if (width == 2 && unit >> 10 == 0xDC00 >> 10 && !codes.empty() && codes.back() >> 10 == 0xD800 >> 10)
            codes.back() = 0x10000 + ((codes.back() & 0x3FF) << 10 | (unit & 0x3FF));
        else
            codes += unit;
    }
    return std::all_of(codes.begin(), codes.end(), is_character) ? Decoded(codes) : Decoded();
}

/* This goes by the byte-order mark, or by where the first characters have their zero bytes. */
Decoded from_unicode(const std::string &bytes) {
    bool is_long = bytes.size() >= 4;
    if (begins_with(bytes, "\0\0"sv) || begins_with(bytes, "\xFF\xFE\0\0"sv))
        return from_units(bytes, 4, bytes[0] == 0);
    if (begins_with(bytes, "\xFF\xFE") || begins_with(bytes, "\xFE\xFF"))
        return from_units(bytes, 2, bytes[0] == '\xFE');
    if (is_long && (bytes[0] == 0 || bytes[1] == 0))
        return from_units(bytes, bytes[1] || bytes[2] || bytes[3] ? 2 : 4, bytes[0] == 0);
    std::u32string codes = code_points(bytes);
    return utf8_of(codes) == bytes ? Decoded(codes) : Decoded();
}

bool is_latin_letter(char32_t code) {
    return (code | 0x20) >= 'a' && (code | 0x20) <= 'z';
}

/* A letter, or a sign that stands among letters, in the Western code page. */
bool is_western(char byte) {
    return is_latin_letter(uint8_t(byte)) || uint8_t(byte) >= 0xC0 ||
           std::string_view(
               "\x85\x8A\x8C\x8E\x91\x92\x93\x94\x95\x96\x97\x99\x9A\x9C\x9E\xA0\xA1\xAB\xBB\xBF")
                   .find(byte) != std::string_view::npos;
}

bool is_full_width(char32_t code) {
    return code >= 0x80 && (code < 0xFF61 || code > 0xFF9F);
}

/* Three different half-width kana, one of whose bytes is no letter or quotation mark in other code pages. */
bool has_half_width_word(const std::u32string &codes) {
    std::u32string word;
    for (char32_t code : codes) {
        if (code < 0xFF66 || code > 0xFF9F)
            word.clear();
        else if (word.find(code) == word.npos)
            word += code;
        if (word.size() > 2 &&
            word.find_first_of(U"\uFF6C\uFF6D\uFF6E\uFF70\uFF71\uFF75\uFF76\uFF77\uFF79\uFF7C\uFF7D\uFF7E") !=
                word.npos)
            return true;
    }
    return false;
}

/* An accent or a curly quote before a letter makes a kanji too, but one that stands alone or within a Latin
   word. `starts` has each character's place in the bytes, and their end. */
bool has_full_width_word(const std::u32string &codes, const std::string &bytes,
                         const std::vector<size_t> &starts) {
    for (size_t first = 0, end; first < codes.size(); first = end + 1) {
        for (end = first; is_full_width(codes[end]);)
            end++;
        bool is_everyday = false; /* Western letters start rare kanji */
        for (size_t at = starts[first]; at < starts[end]; at += 2) {
            uint8_t lead = uint8_t(bytes[at]);
            is_everyday |= (lead >= 0x81 && lead <= 0x83) || (lead >= 0x87 && lead <= 0x98);
        }
        bool stands_apart = end - first > 1 && !(first > 0 && is_latin_letter(codes[first - 1])) &&
                            !is_latin_letter(codes[end]);
        if (is_everyday &&
            (stands_apart || !std::all_of(&bytes[starts[first]], &bytes[starts[end]], is_western)))
            return true;
    }
    return false;
}

/* Only if the bytes were likely meant so. */
Decoded from_shift_jis(const std::string &bytes) {
    std::u32string codes;
    std::vector<size_t> starts{0};
    for (size_t at = 0; at < bytes.size(); starts.push_back(at)) {
        uint8_t lead = uint8_t(bytes[at++]);
        char32_t code = lead < 0x80 ? lead : SHIFT_JIS[lead - 0x80];
        if (code == NO_CHARACTER)
            code = SHIFT_JIS_PAIRS[(lead - 0x80) << 8 | uint8_t(bytes[at++])];
        if (code == NO_CHARACTER)
            return {};
        codes += code;
    }
    auto are_kana = [](char32_t a, char32_t b) {
        return std::min(a, b) >= 0x3041 && std::max(a, b) <= 0x30FF;
    };
    bool is_japanese = std::adjacent_find(codes.begin(), codes.end(), are_kana) != codes.end() ||
                       has_half_width_word(codes) || has_full_width_word(codes, bytes, starts);
    return is_japanese ? Decoded(codes) : Decoded();
}

std::u32string from_code_page(const std::string &bytes) {
    auto is_at_least = [](char byte, int least) { return uint8_t(byte) >= least; };
    bool has_cyrillic_word = std::search_n(bytes.begin(), bytes.end(), 4, 0xC0, is_at_least) != bytes.end();
    std::u32string codes;
    for (uint8_t byte : bytes)
        codes += char32_t(byte < 0x80 ? byte : (has_cyrillic_word ? CYRILLIC : WESTERN)[byte - 0x80]);
    return codes;
}

std::u32string decode(std::string bytes) {
    if (Decoded codes = from_unicode(bytes))
        return codes->erase(0, codes->find_first_not_of(BYTE_ORDER_MARK));
    if (begins_with(bytes, UTF8_MARK))
        bytes.erase(0, UTF8_MARK.size());
    Decoded japanese = from_shift_jis(bytes);
    return japanese ? *japanese : from_code_page(bytes);
}

} // namespace

std::string read_text(const Path &path, size_t most_bytes) {
    std::u32string codes = decode(read_bytes(path, most_bytes)), text;
    codes.erase(codes.find_last_not_of(DOS_END_OF_FILE) + 1);
    for (size_t at = 0; at < codes.size(); at++) {
        if (codes[at] == 0)
            throw InputError(text_of(path) + " is not a text file; save it as plain text in UTF-8");
        if (codes[at] != '\r' || codes[at + 1] != '\n')
            text += codes[at] == '\r' ? U'\n' : codes[at];
    }
    return utf8_of(text);
}

} // namespace sidsynth
