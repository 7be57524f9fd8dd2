/* Starts and ends notes according to a part's mode. */
#pragma once

#include "engine/parts/ensemble.h"

typedef struct {
    NoteOwner owner;
    uint8_t key;
    uint8_t velocity;
    int octave;
} NoteRequest;

bool notes_is_mono(const Part *part);
void notes_on(Ensemble *ensemble, Part *part, NoteRequest request);

/* Gives the owner's held note another pitch, without a retrigger. False if it holds none. */
bool notes_move(Ensemble *ensemble, Part *part, NoteRequest request, bool glide);

/* Whatever the mode and program are now, so that a change of either cannot leave a note stuck. */
void notes_release(Ensemble *ensemble, Part *part, NoteOwner owner);

/* Marks the notes whose finger has left, and releases those that no pedal holds. */
void notes_follow_keys(Ensemble *ensemble, Part *part);

/* The key whose note a mono part holds, or UNSET. */
int notes_mono_key(Ensemble *ensemble, const Part *part);

/* Sounding notes take up a change in their key's tuning. */
void notes_retune(Ensemble *ensemble, Part *part, int key);

void notes_strike_drum(Ensemble *ensemble, Part *part, const DrumKey *drum, const Patch *sound,
                       uint32_t effects_key, NoteRequest request);

/* Stops a cymbal, as a drummer's hand does. */
void notes_choke(Ensemble *ensemble, const Part *host, uint16_t drum_key);

/* Those of its layers too. */
void notes_cut(Ensemble *ensemble, Part *part);
