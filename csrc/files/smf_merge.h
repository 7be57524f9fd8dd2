/* Merges the tracks of a Standard MIDI File into one list of events, timed in seconds. */
#pragma once

#include "files/smf_track.h"

typedef struct {
    uint16_t division;          /* as in the file's header, with a unit of time that is not 0 */
    bool tracks_in_sequence;    /* type 2 */
    uint8_t ports[SMF_OUTPUTS]; /* by output, each below SMF_PORTS */
    double wanted_seconds;
    size_t events_past_wanted; /* how many more to read */

    /* The result. Where reading stopped early, the song lasts at least this long. */
    SongEvent *events;
    size_t count;
    double seconds;
    NoteBalance unread[SMF_PORTS]; /* zeros at first */
} SmfMerge;

/* Each track of a sequence may need an event and these bytes to go back to the default tempo. */
enum { SMF_TEMPO_ROOM = 10 };

/* Takes surveyed tracks. The events and the file's long messages need the room that the survey measured,
   and that for a tempo a track. False when memory runs out. */
bool smf_merge(SmfMerge *merge, SmfFile *file, const SmfTrack *tracks, size_t track_count);
