#include "plugin/library/values.hpp"

#include "plugin/library/document.hpp"
#include "plugin/preset.hpp"

namespace sidsynth {
namespace {

using Kind = TomlValue::Kind;

constexpr int OCTAVE = 12;
const Words NOTE_NAMES = {"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};

std::string our_spelling(const std::string &written) {
    std::string folded = fold(written);
    for (const char *const *alias = ALIASES; *alias; alias += 2)
        if (folded == alias[0])
            return alias[1];
    return folded;
}

/* Reads names joined by +, in any order. */
int bit_mask(const std::string &place, const TomlValue &value, const Words &parts, bool may_be_off) {
    Words allowed = parts;
    if (may_be_off)
        allowed.insert(allowed.begin(), "off");
    int mask = 0;
    for (const std::string &word : split_at(value.text, '+'))
        for (const std::string &name : split_at(our_spelling(word), '+')) {
            if (place_in(allowed, name) == allowed.size())
                throw InputError(place + " cannot be " + document::shown(value) +
                                 did_you_mean(word, allowed) + "; choose from " + joined(allowed, ", ") +
                                 ", or join several with +");
            mask |= name == "off" ? 0 : 1 << place_in(parts, name);
        }
    return mask;
}

int read_choice(const ValueRule &rule, const TomlValue &value, const std::string &place) {
    Words choices = words_of(rule.choices);
    if (rule.parts) {
        bool may_be_off = choices[0] == "off";
        return bit_mask(place, value, words_of(rule.parts), may_be_off) - !may_be_off;
    }
    size_t found = place_in(choices, our_spelling(value.text));
    return int(found < choices.size() ? found : document::one_of(place, value, choices));
}

/* Such as C#4, Db4 or C-4. */
float fixed_pitch(const std::string &place, const std::string &written) {
    std::string name = stripped(written);
    size_t letter = place_in(NOTE_NAMES, {char(name[0] & ~0x20)}), at = 1;
    if (letter < NOTE_NAMES.size()) {
        int accidental = name[at] == '#' ? 1 : name[at] == 'b' || name[at] == 'B' ? -1 : 0;
        at += accidental != 0;
        at += name[at] == '-';
        if (at + 1 == name.size() && name[at] >= '0' && name[at] <= '9')
            return float(TABLE_FIXED_PITCH +
                         equal_hz(OCTAVE * (name[at] - '0' + 1) + int(letter) + accidental));
    }
    throw InputError(place + " must be a number of semitones or a note such as \"C#4\", not " +
                     document::shown(written));
}

/* An octave is one digit, so the two outermost notes are spelt from their neighbours. */
std::string note_name(double hz) {
    long note = std::lround(OCTAVE * std::log2(hz / equal_hz(0)));
    return note < OCTAVE         ? "Cb0"
           : note >= 11 * OCTAVE ? "B#9"
                                 : NOTE_NAMES[size_t(note % OCTAVE)] + std::to_string(note / OCTAVE - 1);
}

/* A number if it is one, also as .5 or 07; or else text. */
TomlValue as_typed(const std::string &typed) {
    std::string text = stripped(typed);
    size_t sign = text[0] == '-' || text[0] == '+';
    std::string digits = text.substr(sign);
    if (digits.find_first_not_of("0123456789.") == digits.npos &&
        digits.find_first_not_of('.') != digits.npos) {
        digits.erase(0, digits.find_first_not_of('0'));
        digits = (digits.empty() || digits[0] == '.' ? "0" : "") + digits + (text.back() == '.' ? "0" : "");
    }
    try {
        return parse_toml("typed = " + text.substr(0, sign) + digits).items[0];
    } catch (const TomlError &) {
        return {Kind::text, text, 0, {}, {}};
    }
}

} // namespace

std::string value_text(const ValueRule &rule, float value) {
    if (rule.kind == KIND_CHOICE)
        return words_of(rule.choices).at(size_t(std::lround(value)));
    if (rule.kind == KIND_SWITCH)
        return std::lround(value) ? "true" : "false";
    return decimal_text(rule.kind == KIND_WHOLE ? std::round(value) : value);
}

bool step_is_text(int lane, float step) {
    return LANE_RULES[lane].kind == KIND_CHOICE || (lane == LANE_PITCH && step > TABLE_FIXED_PITCH);
}

std::string step_text(int lane, float step) {
    if (lane == LANE_PITCH && step_is_text(lane, step))
        return note_name(step - TABLE_FIXED_PITCH);
    if (lane != LANE_WAVEFORM)
        return value_text(LANE_RULES[lane], step);
    Words names;
    for (int bit = 0; STEP_PARTS[bit]; bit++)
        if (int(step) >> bit & 1)
            names.push_back(STEP_PARTS[bit]);
    return names.empty() ? "off" : joined(names, "+");
}

float read_value(const ValueRule &rule, const TomlValue &value, const std::string &place) {
    if (rule.kind == KIND_CHOICE)
        return float(read_choice(rule, value, place));
    if (rule.kind == KIND_SWITCH) {
        if (value.kind != Kind::boolean)
            throw InputError(place + " must be true or false, not " + document::shown(value));
        return float(value.number);
    }
    bool is_whole = rule.kind == KIND_WHOLE;
    double number = value.kind == Kind::whole || value.kind == Kind::real ? value.number : NAN;
    if (rule.low <= number && number <= rule.high && (!is_whole || number == std::floor(number)))
        return float(number);
    std::string range = decimal_text(float(rule.low)) + " to " + decimal_text(float(rule.high));
    throw InputError(place + " must be " + (is_whole ? "a whole number" : "a number") + " from " +
                     stripped(range + " " + rule.unit) + ", not " + document::shown(value));
}

float read_step(int lane, const TomlValue &value, const std::string &place) {
    if (lane == LANE_WAVEFORM)
        return float(bit_mask(place, value, words_of(STEP_PARTS), true));
    if (lane == LANE_PITCH && value.kind == Kind::text)
        return fixed_pitch(place, value.text);
    return read_value(LANE_RULES[lane], value, place);
}

float parse_step(int lane, const std::string &text) {
    return read_step(lane, as_typed(text), "a step");
}

} // namespace sidsynth
