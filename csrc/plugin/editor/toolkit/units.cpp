#include "plugin/editor/toolkit/units.hpp"

#include <charconv>
#include <cmath>
#include <sstream>

namespace sidsynth::editor {

namespace {

const char *const NOTE_NAMES[] = {"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};

std::string three_figures(double value) {
    double size = std::abs(value);
    return number_text(value, size >= 100 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : 3);
}

std::string with_unit(double value, const std::string &unit, const std::string &thousands_unit) {
    if (!thousands_unit.empty() && value >= 999.5)
        return three_figures(value / 1000) + " " + thousands_unit;
    return stripped(three_figures(value) + " " + unit);
}

float nearest_step(const std::vector<float> &times_ms, double ms) {
    auto nearer = [&](float a, float b) { return std::abs(a - ms) < std::abs(b - ms); };
    return std::min_element(times_ms.begin(), times_ms.end(), nearer) - times_ms.begin();
}

} // namespace

std::string number_text(double value, int most_decimals) {
    long long unit = std::llround(std::pow(10, most_decimals)), units = std::llround(std::abs(value) * unit);
    std::string decimals = std::to_string(unit + units % unit).substr(1);
    decimals.erase(decimals.find_last_not_of('0') + 1);
    return (value < 0 && units ? "-" : "") + std::to_string(units / unit) + (decimals.empty() ? "" : ".") +
           decimals;
}

std::string note_name(int note) {
    note = std::max(note, 0);
    return NOTE_NAMES[note % 12] + std::to_string(note / 12 - 1);
}

std::string value_text(const Label &label, float value) {
    value = std::clamp(label.is_whole ? std::round(value) : value, label.low, label.high);
    if (!label.lowest_text.empty() && value == label.low)
        return label.lowest_text;
    if (label.is_note)
        return note_name(std::lround(value));
    if (!label.times_ms.empty())
        return with_unit(label.times_ms[static_cast<size_t>(value)], "ms", "s");
    std::string text = label.percent_of ? number_text(100 * value / label.percent_of, 0) + " %"
                                        : with_unit(value, label.unit, label.thousands_unit);
    return label.is_signed && value >= 0.0005f ? "+" + text : text;
}

std::optional<int> typed_note(const std::string &text) {
    std::string name = lower_case(stripped(text));
    size_t semitone = std::string("c d ef g a b").find(name[0]);
    if (name.size() < 2 || semitone == std::string::npos)
        return {};
    int accidental = (name[1] == '#') - (name[1] == 'b'), octave = 0;
    const char *end = name.data() + name.size();
    auto read = std::from_chars(name.data() + 1 + (accidental != 0), end, octave);
    if (read.ec != std::errc() || read.ptr != end || octave < -9 || octave > 9)
        return {};
    /* Trackers write C-4 for C4. */
    return 12 * ((octave == -1 ? -1 : std::abs(octave)) + 1) + static_cast<int>(semitone) + accidental;
}

std::optional<float> typed_value(const Label &label, const std::string &text) {
    std::string words = lower_case(stripped(text));
    std::replace(words.begin(), words.end(), ',', '.');
    if (!label.lowest_text.empty() && (words == label.lowest_text || words == number_text(label.low, 0)))
        return label.low;
    double value = 0;
    if (auto note = label.is_note ? typed_note(words) : std::nullopt) {
        value = *note;
    } else if (words != "off") {
        /* A stream would take the letters of "5ms" or "3ct" for a part of the number in some libraries. */
        size_t length = std::min(words.find_first_not_of("+-.0123456789"), words.size());
        std::istringstream digits(words.substr(0, length));
        digits.imbue(std::locale::classic());
        if (!(digits >> value) || !digits.eof())
            return {};
        std::string suffix = stripped(words.substr(length));
        if (suffix == "k" || suffix == "khz" || suffix == "s")
            value *= 1000;
    }
    if (!label.times_ms.empty())
        return nearest_step(label.times_ms, std::min<double>(value, label.times_ms.back()));
    if (label.percent_of)
        value *= label.percent_of / 100.0;
    return std::clamp<double>(label.is_whole ? std::round(value) : value, label.low, label.high);
}

std::string lower_case(std::string text) {
    for (char &letter : text)
        if (letter >= 'A' && letter <= 'Z')
            letter += 'a' - 'A';
    return text;
}

std::string upper_case(std::string text) {
    for (char &letter : text)
        if (letter >= 'a' && letter <= 'z')
            letter -= 'a' - 'A';
    return text;
}

std::string capitalised(std::string text) {
    return text.replace(0, 1, upper_case(text.substr(0, 1)));
}

Names split(const std::string &text, const char *separators) {
    Names words;
    for (size_t start, end = 0; (start = text.find_first_not_of(separators, end)) != std::string::npos;) {
        end = text.find_first_of(separators, start);
        words.push_back(text.substr(start, end - start));
    }
    return words;
}

} // namespace sidsynth::editor
