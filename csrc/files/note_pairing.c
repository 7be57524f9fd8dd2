#include "files/note_pairing.h"

#include <stdlib.h>

enum { CONTROL_CHANGE = 0xB0, ALL_SOUND_OFF = 120, ALL_NOTES_OFF = 123 };
enum { RELEASE_VELOCITY = 64 };

/* What is found out about a note-on. */
enum {
    MAY_BE_REVERSED = 1, /* it may be a note of no length, whose note-off was written first */
    OFF_BEFORE = 2,      /* it must end its key's previous note */
    OFF_AFTER = 4,       /* it ends at once */
    OFF_LATER = 8,       /* it ends after UNENDED_NOTE_SECONDS */
};

typedef struct {
    uint32_t open;      /* going forward, notes that sound; going back, note-offs that await their note */
    uint32_t neighbour; /* 1 + the index of the last note-off going forward, or the next note-on going back */
    bool has_spare_off; /* since a note-off ended nothing, each note-on has come right upon a note-off */
} Key;

typedef struct {
    Key keys[SMF_KEYS];
    bool is_used;
    double end_seconds; /* going back: when all its notes next end */
    bool ends_together; /* going back: no note from here to that All Notes Off has a note-off of its own */
} Channel;

typedef struct {
    SongEvent *events;
    size_t count, added;
    uint8_t *marks;
    const uint8_t *long_messages;
    Channel channels[SMF_PORTS][SMF_CHANNELS];
    const SongEvent *last_strikes[SMF_CHANNELS][SMF_KEYS]; /* on any port */
} Pairing;

static Channel *channel_of(Pairing *pairing, const SongEvent *event) {
    return &pairing->channels[event->port][event->message[0] & 0x0F];
}

static Key *key_of(Pairing *pairing, const SongEvent *event) {
    Channel *channel = channel_of(pairing, event);
    channel->is_used = true;
    return &channel->keys[event->message[1]];
}

/* General MIDI 1 and 2, GS's reset and mode set, and XG's two resets, for any device number. */
static bool is_reset(const uint8_t *sysex, uint32_t size) {
    if (size >= 6 && sysex[1] == 0x7E)
        return sysex[3] == 9 && (sysex[4] == 1 || sysex[4] == 3);
    if (size >= 9 && sysex[1] == 0x41)
        return !memcmp(sysex + 3, "\x42\x12\x40\x00\x7F", 5) || !memcmp(sysex + 3, "\x42\x12\x00\x00\x7F", 5);
    return size >= 8 && sysex[1] == 0x43 && !memcmp(sysex + 3, "\x4C\x00\x00", 3) && sysex[6] >= 0x7E;
}

static void clear_channel(Channel *channel, double seconds, bool ends_together) {
    if (channel->is_used)
        memset(channel, 0, sizeof *channel);
    channel->end_seconds = seconds;
    channel->ends_together = ends_together;
}

/* No pair spans a message that ends all of a channel's notes. */
static void follow_other_message(Pairing *pairing, const SongEvent *event) {
    uint8_t status = event->message[0], controller = event->message[1];
    if ((status & 0xF0) == CONTROL_CHANGE && (controller == ALL_SOUND_OFF || controller >= ALL_NOTES_OFF)) {
        clear_channel(channel_of(pairing, event), event->seconds, true);
    } else if (status == SMF_SYSEX) {
        uint32_t size;
        const uint8_t *sysex = long_message(pairing->long_messages, event->place, &size);
        for (int channel = 0; channel < SMF_CHANNELS && is_reset(sysex, size); channel++)
            clear_channel(&pairing->channels[event->port][channel], event->seconds, true);
    }
}

static void mark_note_off(Pairing *pairing, size_t note_on, uint8_t mark) {
    pairing->marks[note_on] |= mark;
    pairing->added++;
}

/* Follows the keys as they go down and up. */
static void look_forward(Pairing *pairing) {
    for (size_t i = 0; i < pairing->count; i++) {
        SongEvent *event = &pairing->events[i];
        const SongEvent **strike = &pairing->last_strikes[event->message[0] & 0x0F][event->message[1]];
        if (starts_note(event)) {
            Key *key = key_of(pairing, event);
            key->has_spare_off = key->has_spare_off && !key->open &&
                                 pairing->events[key->neighbour - 1].seconds == event->seconds;
            pairing->marks[i] = key->has_spare_off ? MAY_BE_REVERSED : 0;
            key->open++;
            *strike = event;
        } else if (ends_note(event)) {
            /* A track may move to another port while it holds a note. */
            if (!key_of(pairing, event)->open && *strike && (*strike)->place == event->place &&
                key_of(pairing, *strike)->open)
                event->port = (*strike)->port;
            Key *key = key_of(pairing, event);
            key->has_spare_off |= !key->open;
            key->open -= key->open > 0;
            key->neighbour = (uint32_t)i + 1;
        } else {
            follow_other_message(pairing, event);
        }
    }
}

static void end_unended_note(Pairing *pairing, size_t index) {
    const SongEvent *event = &pairing->events[index];
    const Channel *channel = channel_of(pairing, event);
    uint32_t next_strike = key_of(pairing, event)->neighbour;
    double end = next_strike ? pairing->events[next_strike - 1].seconds : channel->end_seconds;
    if (event->seconds + UNENDED_NOTE_SECONDS < end && (next_strike || !channel->ends_together))
        mark_note_off(pairing, index, OFF_LATER);
    else if (next_strike)
        mark_note_off(pairing, next_strike - 1, OFF_BEFORE);
}

static void start_from_end(Channel *channel, double seconds, const int32_t *unread_offs) {
    clear_channel(channel, seconds, false);
    for (int key = 0; key < SMF_KEYS; key++)
        if (unread_offs[key] > 0) {
            channel->keys[key].open = (uint32_t)unread_offs[key];
            channel->is_used = true;
        }
}

/* A note has no note-off if the later notes of its key need all the later note-offs. */
static void look_back(Pairing *pairing) {
    for (size_t i = pairing->count; i-- > 0;) {
        const SongEvent *event = &pairing->events[i];
        if (starts_note(event)) {
            Key *key = key_of(pairing, event);
            if (key->open) {
                key->open--;
                channel_of(pairing, event)->ends_together = false;
            } else if (pairing->marks[i] & MAY_BE_REVERSED) {
                mark_note_off(pairing, i, OFF_AFTER);
            } else {
                end_unended_note(pairing, i);
            }
            key->neighbour = (uint32_t)i + 1;
        } else if (ends_note(event)) {
            Key *key = key_of(pairing, event);
            bool is_reversed = key->neighbour && pairing->marks[key->neighbour - 1] & OFF_AFTER &&
                               pairing->events[key->neighbour - 1].seconds == event->seconds;
            key->open += !is_reversed;
        } else {
            follow_other_message(pairing, event);
        }
    }
}

static SongEvent note_off_for(SongEvent note_on, double delay) {
    note_on.seconds += delay;
    note_on.message[0] = SMF_NOTE_OFF | (note_on.message[0] & 0x0F);
    note_on.message[2] = RELEASE_VELOCITY;
    return note_on;
}

/* From the end, so that no event is overwritten before it has moved. */
static void insert_note_offs(Pairing *pairing) {
    SongEvent *events = pairing->events, *out = events + pairing->count + pairing->added;
    size_t held = pairing->count; /* the note-ons from here on have had their OFF_LATER */
    for (size_t i = pairing->count; i-- > 0 && out > events + i + 1;) {
        SongEvent event = events[i];
        for (; held > 0 && events[held - 1].seconds + UNENDED_NOTE_SECONDS >= event.seconds; held--)
            if (pairing->marks[held - 1] & OFF_LATER)
                *--out = note_off_for(events[held - 1], UNENDED_NOTE_SECONDS);
        if (pairing->marks[i] & OFF_AFTER)
            *--out = note_off_for(event, 0);
        *--out = event;
        if (pairing->marks[i] & OFF_BEFORE)
            *--out = note_off_for(event, 0);
    }
}

bool pair_notes(SmfMerge *song, const uint8_t *long_messages) {
    Pairing *pairing = calloc(1, sizeof *pairing + song->count);
    if (!pairing)
        return false;
    pairing->events = song->events;
    pairing->count = song->count;
    pairing->marks = (uint8_t *)(pairing + 1);
    pairing->long_messages = long_messages;
    look_forward(pairing);
    for (int port = 0; port < SMF_PORTS; port++)
        for (int channel = 0; channel < SMF_CHANNELS; channel++)
            start_from_end(&pairing->channels[port][channel], song->seconds,
                           song->unread[port].spare_offs[channel]);
    look_back(pairing);
    insert_note_offs(pairing);
    song->count += pairing->added;
    free(pairing);
    return true;
}
