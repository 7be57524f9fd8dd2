#include "plugin/library/document.hpp"

#include <algorithm>

#include "plugin/library/text_file.hpp"

namespace sidsynth::document {
namespace {

using Kind = TomlValue::Kind;

constexpr size_t LONGEST_QUOTE = 60;

std::string spelled(const TomlValue &value) {
    if (value.kind == Kind::text) {
        std::string escaped = toml_string(value.text);
        return "'" + escaped.substr(1, escaped.size() - 2) + "'";
    }
    Words items;
    for (const TomlValue &item : value.items)
        items.push_back(spelled(item));
    return value.kind == Kind::list    ? "[" + joined(items, ", ") + "]"
           : value.kind == Kind::table ? "a section"
                                       : value.text;
}

size_t folded_place(const Words &known, const std::string &written) {
    size_t exact = place_in(known, written);
    if (exact < known.size())
        return exact;
    auto matches = [folded = fold(written)](const std::string &name) { return fold(name) == folded; };
    return size_t(std::find_if(known.begin(), known.end(), matches) - known.begin());
}

std::string hint_for_key(const std::string &written, const Words &keys, const Words &elsewhere) {
    std::string folded = fold(written);
    for (const std::string &name : elsewhere)
        if (size_t dot = name.find('.'); dot != name.npos && fold(name.substr(dot + 1)) == folded)
            return " (did you mean \"" + name + "\"?)";
    return did_you_mean(written, keys);
}

} // namespace

Section::Section(const std::string &place, const TomlValue *table, const Words &keys, const Words &required,
                 const Words &elsewhere)
    : prefix(place.empty() ? "" : place + ".") {
    if (table && table->kind != Kind::table)
        throw InputError(place + " must be a section with keys such as " + keys[0] + ", not " +
                         shown(*table));
    for (size_t i = 0; table && i < table->keys.size(); i++) {
        const std::string &written = table->keys[i];
        size_t key = folded_place(keys, written);
        if (key == keys.size())
            throw InputError("unknown key " + shown(place_of(written)) +
                             hint_for_key(written, keys, elsewhere) + "; the keys there are " +
                             joined(keys, ", "));
        if (!content.emplace(keys[key], &table->items[i]).second)
            throw InputError(place_of(keys[key]) + " is given twice; remove one");
    }
    for (const std::string &key : required)
        if (!content.count(key))
            throw InputError(place_of(key) + " is missing; add it");
}

const TomlValue *Section::operator[](const std::string &key) const {
    auto found = content.find(key);
    return found == content.end() ? nullptr : found->second;
}

std::string Section::text(const std::string &key, const std::string &otherwise) const {
    const TomlValue *value = (*this)[key];
    return value ? document::text(place_of(key), *value) : otherwise;
}

std::string Section::place_of(const std::string &key) const {
    return prefix + key;
}

std::string shown(const TomlValue &value) {
    std::string whole = spelled(value), start = first_characters(whole, LONGEST_QUOTE);
    return start.size() < whole.size() ? start + "..." : start;
}

std::string shown(const std::string &text) {
    return shown(TomlValue{Kind::text, text, 0, {}, {}});
}

size_t one_of(const std::string &place, const TomlValue &value, const Words &known) {
    size_t found = folded_place(known, value.text);
    if (found == known.size())
        throw InputError(place + " cannot be " + shown(value) + did_you_mean(value.text, known) +
                         "; choose from " + joined(known, ", "));
    return found;
}

const std::string &text(const std::string &place, const TomlValue &value) {
    if (value.kind != Kind::text)
        throw InputError(place + " must be text in quotes, not " + shown(value));
    return value.text;
}

const std::vector<TomlValue> &items(const std::string &place, const TomlValue &value, size_t most) {
    bool is_list = value.kind == Kind::list;
    if (!is_list || value.items.empty() || value.items.size() > most)
        throw InputError(place + " must be a list of 1 to " + std::to_string(most) + " items, not " +
                         (is_list ? std::to_string(value.items.size()) + " items" : shown(value)));
    return value.items;
}

const std::vector<TomlValue> &any_items(const std::string &place, const TomlValue *value, size_t most) {
    static const std::vector<TomlValue> none;
    return !value || (value->kind == Kind::list && value->items.empty()) ? none : items(place, *value, most);
}

void check_format(const TomlValue &content, int newest) {
    size_t key = folded_place(content.keys, "format");
    if (key == content.keys.size())
        return;
    const TomlValue &version = content.items[key];
    if (version.kind != Kind::whole || version.number < 1)
        throw InputError("format must be a whole number such as " + std::to_string(newest) + ", not " +
                         shown(version));
    if (version.number > newest)
        throw InputError("it has format " + version.text + ", and this sidsynth reads up to " +
                         std::to_string(newest) + "; update sidsynth");
}

TomlValue parse(const std::string &toml, const std::string &source) try {
    return parse_toml(toml);
} catch (const TomlError &error) {
    Words lines = split_at(toml, '\n');
    size_t line = std::clamp<size_t>(error.line, 1, lines.size());
    throw InputError(source + " is not valid TOML: " + error.cause + " (at line " + std::to_string(line) +
                     "): " + shown(stripped(lines[line - 1])) +
                     "; text needs straight quotes, true and false lower case");
}

TomlValue read(const Path &path) {
    TomlValue content = parse(read_text(path, MOST_BYTES), text_of(path));
    if (content.keys.empty())
        throw InputError(text_of(path) + " is empty; is it the right file?");
    return content;
}

} // namespace sidsynth::document
