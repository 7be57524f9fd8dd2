#include "plugin/library/toml.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

/* Some bad files trip its assertions, just before the check that reports them. */
#undef NDEBUG
#define TOML_ASSERT(condition) static_cast<void>(0)
#define TOML_ENABLE_FORMATTERS 0
#define TOML_ENABLE_WINDOWS_COMPAT 0
#define TOML_MAX_NESTED_VALUES 32
#include <toml++/toml.h>

namespace sidsynth {
namespace {

constexpr size_t MOST_KEY_PARTS = 32;
constexpr char32_t UNUSED_PLANE = 13;
constexpr int MOST_DECIMALS = 15; /* ten to this power is exact in a double */

template <typename Value> std::string printed(const Value &value, int digits = 15) {
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    stream.precision(digits);
    stream << value;
    return stream.str();
}

/* From a string's opening quote to the place after its closing one. */
size_t after_string(const std::string &toml, size_t at) {
    char quote = toml[at];
    size_t width = toml.compare(at, 3, std::string(3, quote)) == 0 ? 3 : 1;
    const std::string end(width, quote);
    for (at += width; at < toml.size() && toml.compare(at, width, end) != 0; at++)
        at += quote == '"' && toml[at] == '\\';
    return width == 3 ? toml.find_first_not_of(quote, at) : at + 1;
}

/* Calls `visit` with each place that is not within a string or a comment, and with each comment's first. */
template <typename Visit> void each_bare_place(const std::string &toml, Visit visit) {
    for (size_t at = 0; at < toml.size();) {
        visit(at);
        char byte = toml[at];
        at = byte == '#'                   ? toml.find('\n', at)
             : byte == '"' || byte == '\'' ? after_string(toml, at)
                                           : at + 1;
    }
}

/* toml++ overflows the stack on a key of very many parts, and names a curly quote by its number. */
void check_bare_text(const std::string &toml) {
    size_t dots = 0;
    each_bare_place(toml, [&](size_t at) {
        char byte = toml[at];
        dots = byte == '\n' || byte == ',' || byte == '=' ? 0 : dots + (byte == '.');
        if (dots >= MOST_KEY_PARTS || uint8_t(byte) >= 0x80)
            throw TomlError{dots >= MOST_KEY_PARTS ? "A key has too many parts" : "Invalid character",
                            1 + size_t(std::count(toml.data(), toml.data() + at, '\n'))};
    });
}

/* toml++ takes some characters past ASCII for spaces, and its test for them has undefined behaviour on
   others, such as accented letters. So it sees them all moved to a plane of Unicode that is not in use. */
std::string with_plane_moved(std::string_view text, char32_t from, char32_t to) {
    std::u32string codes = code_points(std::string(text));
    for (char32_t &code : codes)
        code = code >= 0x80 && code >> 16 == from ? to << 16 | (code & 0xFFFF) : code;
    return utf8_of(codes);
}

std::string restored(std::string_view text) {
    return with_plane_moved(text, UNUSED_PLANE, 0);
}

TomlValue plain(const toml::node &node);

TomlValue plain_table(const toml::table &table) {
    std::vector<std::pair<const toml::key *, const toml::node *>> entries;
    for (const auto &[key, item] : table)
        entries.emplace_back(&key, &item);
    std::sort(entries.begin(), entries.end(),
              [](auto a, auto b) { return a.first->source().begin < b.first->source().begin; });
    TomlValue value;
    for (const auto &[key, item] : entries) {
        value.keys.push_back(restored(key->str()));
        value.items.push_back(plain(*item));
    }
    return value;
}

TomlValue plain(const toml::node &node) {
    using Kind = TomlValue::Kind;
    if (const auto *table = node.as_table())
        return plain_table(*table);
    if (const auto *text = node.as_string())
        return {Kind::text, restored(text->get()), 0, {}, {}};
    if (const auto *whole = node.as_integer())
        return {Kind::whole, printed(whole->get()), double(whole->get()), {}, {}};
    if (const auto *boolean = node.as_boolean())
        return {Kind::boolean, boolean->get() ? "true" : "false", double(boolean->get()), {}, {}};
    if (const auto *real = node.as_floating_point()) {
        std::string text = printed(real->get());
        return {Kind::real, text.find_first_of(".en") == text.npos ? text + ".0" : text, real->get(), {}, {}};
    }
    if (!node.is_array())
        return {Kind::date, "a date or a time", 0, {}, {}};
    TomlValue list{Kind::list, "", 0, {}, {}};
    for (const toml::node &item : *node.as_array())
        list.items.push_back(plain(item));
    return list;
}

double power_of_ten(int exponent) {
    return exponent == 0 ? 1 : 10 * power_of_ten(exponent - 1);
}

} // namespace

TomlValue parse_toml(const std::string &text) try {
    check_bare_text(text);
    return plain(toml::parse(with_plane_moved(text, 0, UNUSED_PLANE)));
} catch (const toml::parse_error &error) {
    throw TomlError{restored(error.description()), error.source().begin.line};
}

bool has_comments(const std::string &toml) {
    bool found = false;
    each_bare_place(toml, [&](size_t at) { found |= toml[at] == '#'; });
    return found;
}

std::string toml_string(const std::string &text) {
    const char *digits = "0123456789ABCDEF";
    std::string quoted = "\"";
    for (char byte : text)
        if (byte == '"' || byte == '\\' || byte == '\n')
            quoted += {'\\', byte == '\n' ? 'n' : byte};
        else if (uint8_t(byte) < ' ' || byte == 0x7F)
            quoted += {'\\', 'u', '0', '0', digits[byte >> 4], digits[byte & 15]};
        else
            quoted += byte;
    return quoted + '"';
}

float rounded(float value, int decimals) {
    return float(std::round(value * power_of_ten(decimals)) / power_of_ten(decimals));
}

std::string decimal_text(float value) {
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++)
        if (rounded(value, decimals) == value)
            return printed(std::round(value * power_of_ten(decimals)) / power_of_ten(decimals) + 0.0);
    return printed(value, 9);
}

} // namespace sidsynth
