/* Adds the note-offs that a song lacks. The engine lets a note-off end the oldest note of its key, so one
   that is missing would make every later note of that key too long, and leave the last sounding. */
#pragma once

#include "files/smf_merge.h"

/* The longest that a note without a note-off is held. */
enum { UNENDED_NOTE_SECONDS = 4 };

/* The song's events need room for one more a note. False when memory runs out. */
bool pair_notes(SmfMerge *song, const uint8_t *long_messages);
