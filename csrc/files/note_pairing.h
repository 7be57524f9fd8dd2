/* Adds the note-offs that a song lacks. The engine lets a note-off end the oldest note of its key, so one
   that is missing would make every later note of that key too long, and leave the last sounding. */
#pragma once

#include "files/song_event.h"

/* The longest that a note without a note-off is held. */
enum { UNENDED_NOTE_SECONDS = 4 };

/* `events` needs room for one more event a note, and `count` grows by those added. False when memory runs
 * out. */
bool pair_notes(SongEvent *events, size_t *count, const uint8_t *long_messages, double song_seconds);
