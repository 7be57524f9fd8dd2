/* A preset's phrase, as synth/sound/phrase.py has it. The plugin knows no English: it sings allophones in
   brackets, and words whose allophones came with a preset. What is wrong is thrown as an InputError. */
#pragma once

#include "plugin/library/document.hpp"
#include "plugin/preset.hpp"

namespace sidsynth {

/* Fills the preset's phrase from its [speech]. False if it has English words and no allophones for them. */
bool read_phrase(const document::Section &speech, Preset &preset);

/* A phrase as typed. Its words may be any of those in the phrases of `before` and of the factory. */
Phrase typed_phrase(const std::string &text, const Preset &before);

bool has_english(const std::string &text);
/* Such as [HH1 EH LL *OW] [WW *ER1 LL DD1]. */
std::string allophones_text(const Phrase &phrase);

} // namespace sidsynth
