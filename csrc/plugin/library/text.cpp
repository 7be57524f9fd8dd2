#include "plugin/library/text.hpp"

#include <algorithm>
#include <string_view>

#include "plugin/library/text_tables.h"

namespace sidsynth {
namespace {

constexpr size_t LONGEST_COMPARED = 60;
constexpr double LEAST_LIKENESS = 0.6;

bool in_class(char32_t code, const uint32_t *edges, size_t count) {
    return (std::upper_bound(edges, edges + count, code) - edges) % 2;
}

bool is_space(char32_t code) {
    return in_class(code, SPACE_EDGES, SPACE_EDGES_COUNT);
}

size_t utf8_length(char32_t code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

std::u32string without_case(const std::string &text) {
    std::u32string folded;
    const CaseFold *end = CASE_FOLDS + CASE_FOLDS_COUNT;
    for (char32_t code : code_points(text)) {
        const CaseFold *row = std::lower_bound(
            CASE_FOLDS, end, code, [](const CaseFold &each, char32_t sought) { return each.code < sought; });
        if (row != end && row->code == code)
            folded.append(row->folded, std::find(row->folded, row->folded + 3, 0u));
        else
            folded += code;
    }
    return folded;
}

/* Ratcliff and Obershelp's count: the longest common run, and then the same on either side of it. */
size_t matching_bytes(std::string_view a, std::string_view b) {
    size_t longest = 0, in_a = 0, in_b = 0;
    for (size_t i = 0; i < a.size(); i++)
        for (size_t j = 0; j < b.size(); j++) {
            size_t length =
                size_t(std::mismatch(a.begin() + i, a.end(), b.begin() + j, b.end()).first - (a.begin() + i));
            if (length > longest)
                longest = length, in_a = i, in_b = j;
        }
    if (longest == 0)
        return 0;
    return longest + matching_bytes(a.substr(0, in_a), b.substr(0, in_b)) +
           matching_bytes(a.substr(in_a + longest), b.substr(in_b + longest));
}

} // namespace

bool is_character(char32_t code) {
    return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF);
}

std::u32string code_points(const std::string &utf8) {
    std::u32string codes;
    for (size_t at = 0; at < utf8.size();) {
        uint8_t lead = uint8_t(utf8[at]);
        size_t length = lead < 0xC0 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4, taken = 1;
        char32_t code = length == 1 ? lead : lead & 0xFFu >> length;
        for (; taken < length && (utf8[at + taken] & 0xC0) == 0x80; taken++)
            code = code << 6 | char32_t(utf8[at + taken] & 0x3F);
        bool is_good = taken == length && utf8_length(code) == length && is_character(code);
        codes += is_good ? code : char32_t(NO_CHARACTER);
        at += is_good ? length : 1;
    }
    return codes;
}

std::string utf8_of(const std::u32string &codes) {
    std::string utf8;
    for (char32_t code : codes) {
        size_t length = utf8_length(code);
        utf8 += char(length == 1 ? code : 0xFF00u >> length | code >> 6 * (length - 1));
        while (--length > 0)
            utf8 += char(0x80 | (code >> 6 * (length - 1) & 0x3F));
    }
    return utf8;
}

std::string stripped(const std::string &text) {
    std::u32string codes = code_points(text);
    codes.erase(std::find_if_not(codes.rbegin(), codes.rend(), is_space).base(), codes.end());
    codes.erase(codes.begin(), std::find_if_not(codes.begin(), codes.end(), is_space));
    return utf8_of(codes);
}

std::string fold(const std::string &name) {
    std::u32string folded;
    for (char32_t code : without_case(stripped(name))) {
        code = is_space(code) || code == '_' ? '-' : code;
        if (code != '-' || folded.empty() || folded.back() != '-')
            folded += code;
    }
    return utf8_of(folded);
}

Words alphanumeric_words(const std::string &text) {
    std::u32string codes = without_case(text);
    for (char32_t &code : codes)
        code = in_class(code, ALPHANUMERIC_EDGES, ALPHANUMERIC_EDGES_COUNT) ? code : ' ';
    Words words = split_at(utf8_of(codes), ' ');
    words.erase(std::remove(words.begin(), words.end(), ""), words.end());
    return words;
}

std::string first_characters(const std::string &text, size_t most) {
    return utf8_of(code_points(text).substr(0, most));
}

Words split_at(const std::string &text, char separator) {
    Words pieces(1);
    for (char each : text)
        if (each == separator)
            pieces.emplace_back();
        else
            pieces.back() += each;
    return pieces;
}

std::string joined(const Words &words, const std::string &separator) {
    std::string text;
    for (const std::string &word : words)
        text += (&word == words.data() ? "" : separator) + word;
    return text;
}

Words words_of(const char *const *list) {
    Words words;
    while (*list)
        words.push_back(*list++);
    return words;
}

size_t place_in(const Words &words, const std::string &word) {
    return size_t(std::find(words.begin(), words.end(), word) - words.begin());
}

std::string did_you_mean(const std::string &word, const Words &known) {
    std::string sought = first_characters(fold(word), LONGEST_COMPARED), nearest;
    std::pair<double, std::string> best{LEAST_LIKENESS, ""};
    for (const std::string &name : known) {
        std::string folded = fold(name);
        double likeness =
            2.0 * double(matching_bytes(folded, sought)) / double(folded.size() + sought.size());
        if (std::pair(likeness, folded) > best)
            best = {likeness, folded}, nearest = name;
    }
    return nearest.empty() ? "" : " (did you mean \"" + nearest + "\"?)";
}

} // namespace sidsynth
