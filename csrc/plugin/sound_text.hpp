/* Presets as one line of ASCII, for saved state and exported presets.

     sidsynth-sound FORMAT BUNDLE end
     sidsynth-state FORMAT KNOBS COUNT {SLOT BUNDLE} CHOICE end

     CHOICE = 0  |  1 PRESET_KNOB USER_PRESET_KNOB MORE_PRESETS_KNOB EDITED BUNDLE
     BUNDLE = COUNT {PRESET}      the sounds of its zones, each after those that it names; then the preset
     PRESET = PATCH  KEY PATH NAME DESCRIPTION CATEGORY PHRASE  COUNT {ZONE}
     PATCH  = KIND  COUNT {VALUE}  COUNT {SOURCE VIA TARGET AMOUNT}  COUNT {TABLE}  COUNT {ALLOPHONE}
     TABLE  = 0  |  LENGTH LOOP OSCILLATORS DIVISION SMOOTH RATE {STEP}
     ZONE   = PLACE_IN_BUNDLE WRITTEN NAME KEY KEY VELOCITY VELOCITY CHANNEL CHOKE CYMBAL TRANSPOSE LEVEL PAN
              (0 | 1 NOTE)

   Formats 1 and 2 have a PATCH in place of a BUNDLE, and no CHOICE. Format 1 has no allophones, nor their
   count. Every number is hexadecimal, and a float is its 32 bits, so that no locale or rounding touches it.
   A text is an x and then two digits for each byte of its UTF-8.
   The lists of synth/sound/parameters.py only grow at the end: what an older text lacks keeps its default.
   The first three words of a state keep their meaning in every later format. */
#pragma once

#include <map>

#include "plugin/preset.hpp"

namespace sidsynth {

enum class Verdict { good, damaged, too_new };

/* Where the three Preset knobs stand. */
using Selection = std::array<uint32_t, 3>;

/* A sound that the editor has put in the place of the one that the knobs select. */
struct Choice {
    SharedPreset preset; /* null: none */
    Selection selection{};
    bool edited = false; /* since it was read or saved */
};

struct SavedState {
    uint32_t knobs = 0; /* how many the plugin had that saved it, or 0 if the text does not tell */
    std::map<uint32_t, SharedPreset> sounds; /* by slot */
    Choice choice;
};

/* These check every field, since the engine trusts a patch. */
Verdict read_sound(const char *text, SharedPreset &preset);
Verdict read_state(const char *text, SavedState &state);

std::string sound_text(const Preset &preset);
std::string state_text(const SavedState &state);

/* Tells the host's log. */
void complain(const std::string &what, Verdict verdict);

} // namespace sidsynth
