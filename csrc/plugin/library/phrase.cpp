#include "plugin/library/phrase.hpp"

#include <algorithm>

#include "plugin/factory.hpp"

namespace sidsynth {
namespace {

constexpr size_t LONGEST_PHRASE = 2000;
constexpr uint8_t MARKS = PHRASE_HELD | PHRASE_STARTS_WORD;
constexpr char HELD_SIGN = '*';

using Steps = std::vector<uint8_t>;

struct PhraseWord {
    std::string text;
    bool is_bracketed;
};

Words pieces_between(std::string text, const char *separators) {
    for (size_t at = 0; (at = text.find_first_of(separators, at)) != text.npos; at++)
        text[at] = ' ';
    Words pieces = split_at(text, ' ');
    pieces.erase(std::remove(pieces.begin(), pieces.end(), ""), pieces.end());
    return pieces;
}

std::vector<PhraseWord> phrase_words(const std::string &text) {
    std::vector<PhraseWord> words;
    size_t done = 0;
    auto add_english = [&](size_t end) {
        for (const std::string &word : pieces_between(text.substr(done, end - done), "\t\r\n,.;:!?-"))
            words.push_back({word, false});
    };
    for (size_t open = text.find('['); open != text.npos; open = text.find('[', open + 1))
        if (size_t close = text.find_first_of("[]", open + 1); close != text.npos && text[close] == ']') {
            add_english(open);
            words.push_back({text.substr(open + 1, close - open - 1), true});
            done = close + 1;
        }
    add_english(text.size());
    return words;
}

/* It holds the allophone with a star, or else its first vowel. */
Steps bracketed_word(const std::string &names) {
    static const Words known = words_of(ALLOPHONES), vowels = words_of(VOWELS);
    Steps steps;
    std::optional<size_t> starred, vowel;
    for (std::string name : pieces_between(names, "\t\r\n,")) {
        if (name[0] == HELD_SIGN && !starred) {
            starred = steps.size();
            name.erase(0, 1);
        }
        std::string capitals = name;
        for (char &letter : capitals)
            letter = letter >= 'a' && letter <= 'z' ? char(letter - 'a' + 'A') : letter;
        if (place_in(known, capitals) == known.size())
            throw InputError(document::shown(name) + " is not an allophone" + did_you_mean(name, known) +
                             ". Put words outside the brackets");
        if (!vowel && place_in(vowels, capitals) < vowels.size())
            vowel = steps.size();
        steps.push_back(uint8_t(place_in(known, capitals)));
    }
    if (!steps.empty()) {
        steps[0] |= PHRASE_STARTS_WORD;
        steps[starred.value_or(vowel.value_or(0))] |= PHRASE_HELD;
    }
    return steps;
}

std::vector<Steps> sung_words(const Phrase &phrase) {
    std::vector<Steps> words;
    for (int i = 0; i < phrase.length; i++) {
        if (words.empty() || phrase.steps[i] & PHRASE_STARTS_WORD)
            words.emplace_back();
        words.back().push_back(phrase.steps[i]);
    }
    return words;
}

using Dictionary = std::map<std::string, Steps>; /* by folded word */

/* Not from a phrase in which one word is sung as several, as a number is. */
void learn(const Preset &preset, Dictionary &dictionary) {
    std::vector<PhraseWord> words = phrase_words(preset.phrase);
    std::vector<Steps> sung = sung_words(preset.patch.phrase);
    for (size_t i = 0; words.size() == sung.size() && i < words.size(); i++)
        if (!words[i].is_bracketed)
            dictionary.emplace(fold(words[i].text), sung[i]);
}

Steps word_steps(const PhraseWord &word, const Dictionary &dictionary) {
    if (word.is_bracketed)
        return bracketed_word(word.text);
    auto found = dictionary.find(fold(word.text));
    if (found == dictionary.end())
        throw InputError("the plugin cannot pronounce " + document::shown(word.text) +
                         "; give its allophones in brackets, such as [HH1 EH LL OW], or type the phrase in "
                         "`sidsynth play --panel` and save it there");
    return found->second;
}

Phrase phrase_of(const std::string &place, const std::string &text, const Dictionary &dictionary = {}) {
    Steps steps;
    for (const PhraseWord &word : phrase_words(text))
        for (uint8_t step : document::naming(place, [&] { return word_steps(word, dictionary); }))
            steps.push_back(step);
    if (steps.empty() && !stripped(text).empty())
        throw InputError(place + " has nothing to sing; give English words, or allophones in brackets");
    if (steps.size() > PHRASE_MAX_STEPS)
        throw InputError(place + " has " + std::to_string(steps.size()) + " sounds; keep it to " +
                         std::to_string(PHRASE_MAX_STEPS));
    Phrase phrase{uint16_t(steps.size()), {}};
    std::copy(steps.begin(), steps.end(), phrase.steps);
    return phrase;
}

} // namespace

bool read_phrase(const document::Section &speech, Preset &preset) {
    std::string text = preset.phrase = speech.text("phrase"), allophones = speech.text("allophones");
    if (size_t length = code_points(text).size(); length > LONGEST_PHRASE)
        throw InputError("speech.phrase has " + std::to_string(length) + " characters; keep it to " +
                         std::to_string(LONGEST_PHRASE));
    bool are_current = speech.text("allophones_for") == text && !stripped(allophones).empty();
    if (!has_english(text)) {
        preset.patch.phrase = phrase_of("speech.phrase", text);
    } else if (are_current) {
        if (has_english(allophones))
            throw InputError(
                "speech.allophones must be names in brackets; remove it, and save the preset again");
        preset.patch.phrase = phrase_of("speech.allophones", allophones);
    } else {
        const std::vector<SharedPreset> &factory = factory_presets();
        auto same = std::find_if(factory.begin(), factory.end(),
                                 [&](const SharedPreset &each) { return each->phrase == text; });
        if (same == factory.end())
            return false;
        preset.patch.phrase = (*same)->patch.phrase;
    }
    return true;
}

Phrase typed_phrase(const std::string &text, const Preset &before) {
    Dictionary dictionary;
    learn(before, dictionary);
    for (const SharedPreset &preset : factory_presets())
        learn(*preset, dictionary);
    return phrase_of("the phrase", text, dictionary);
}

bool has_english(const std::string &text) {
    std::vector<PhraseWord> words = phrase_words(text);
    return std::any_of(words.begin(), words.end(), [](const PhraseWord &word) { return !word.is_bracketed; });
}

std::string allophones_text(const Phrase &phrase) {
    Words words;
    for (const Steps &steps : sung_words(phrase)) {
        Words names;
        for (uint8_t step : steps)
            names.push_back(std::string(step & PHRASE_HELD ? 1 : 0, HELD_SIGN) + ALLOPHONES[step & ~MARKS]);
        words.push_back("[" + joined(names, " ") + "]");
    }
    return joined(words, " ");
}

} // namespace sidsynth
