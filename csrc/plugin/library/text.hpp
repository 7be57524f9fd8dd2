/* UTF-8 text, and the comparing of names. No locale touches it. */
#pragma once

#include <string>
#include <vector>

namespace sidsynth {

using Words = std::vector<std::string>;

/* A byte that is not UTF-8 becomes U+FFFD. */
std::u32string code_points(const std::string &utf8);
std::string utf8_of(const std::u32string &codes);
bool is_character(char32_t code);

std::string stripped(const std::string &text);
/* The form in which names are compared: letter case and the choice of separator do not count. */
std::string fold(const std::string &name);
/* The runs of letters and digits, without their case. */
Words alphanumeric_words(const std::string &text);
std::string first_characters(const std::string &text, size_t most);

/* Empty pieces too. */
Words split_at(const std::string &text, char separator);
std::string joined(const Words &words, const std::string &separator);
/* Of a list that ends with a NULL. */
Words words_of(const char *const *list);
/* words.size() if it is not there. */
size_t place_in(const Words &words, const std::string &word);

/* Such as ` (did you mean "attack"?)`, or nothing if none is near. */
std::string did_you_mean(const std::string &word, const Words &known);

} // namespace sidsynth
