/* Reads the events of one track of a Standard MIDI File, as far as they make sense. */
#pragma once

#include "files/song_event.h"

/* A file addresses an output by a port's number, by a device's name, or not at all. */
enum {
    SMF_FIRST_NAMED_OUTPUT = 256,
    SMF_MAX_DEVICE_NAMES = 64,
    SMF_UNSTATED_OUTPUT = SMF_FIRST_NAMED_OUTPUT + SMF_MAX_DEVICE_NAMES,
    SMF_OUTPUTS,
};

typedef struct {
    const uint8_t *bytes;
    size_t size;
} SmfSpan;

/* What a file's tracks share. It starts as zeros. */
typedef struct {
    LongMessages long_messages;
    size_t events, notes;
    SmfSpan device_names[SMF_MAX_DEVICE_NAMES];
    size_t device_count;
    bool has_events[SMF_OUTPUTS], has_notes[SMF_OUTPUTS];
    NoteBalance balances[SMF_OUTPUTS];
} SmfFile;

typedef struct {
    SmfSpan content;
    size_t position;
    uint64_t tick;
    uint8_t running_status;
    uint16_t output, first_output;
    bool has_port_number;

    SmfSpan name, karaoke_title, byline, copyright;
    bool ended;  /* its End of Track event was there */
    bool broken; /* reading stopped at an event that is incomplete or makes no sense */
    size_t bad_values;
} SmfTrack;

/* Reads to the track's end and keeps no event: it fills in `track`, and adds to what `file` counts. */
void smf_track_survey(SmfTrack *track, SmfFile *file, const uint8_t *content, size_t size);

/* A surveyed track, back at its start. */
SmfTrack smf_track_rewound(const SmfTrack *track);

/* False at the end. The event's time and output are left in the track's `tick` and `output`. */
bool smf_track_next(SmfTrack *track, SmfFile *file, SongEvent *event);
