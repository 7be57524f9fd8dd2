/* A song as packed arrays: one of events, and one of bytes for the messages that an event cannot hold. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { SMF_PORTS = 16, SMF_CHANNELS = 16, SMF_KEYS = 128 };
enum { SMF_NOTE_OFF = 0x80, SMF_NOTE_ON = 0x90, SMF_SYSEX = 0xF0, SMF_SYSEX_END = 0xF7, SMF_META = 0xFF };

typedef struct {
    double seconds;
    uint8_t message[3]; /* a channel message, or only the status of a SysEx or a tempo */
    uint8_t port;
    uint32_t place; /* of a channel message, its track; of any other, its offset among the long messages */
} SongEvent;

/* Whole SysEx messages and tempos (FF 51 03 tt tt tt), each after its size as a uint32_t. */
typedef struct {
    uint8_t *bytes; /* NULL to measure only */
    size_t size;
} LongMessages;

/* For each key of a port, its note-offs less its note-ons. */
typedef struct {
    int32_t spare_offs[SMF_CHANNELS][SMF_KEYS];
} NoteBalance;

static inline const uint8_t *long_message(const uint8_t *long_messages, uint32_t offset, uint32_t *size) {
    memcpy(size, long_messages + offset, sizeof *size);
    return long_messages + offset + sizeof *size;
}

static inline bool starts_note(const SongEvent *event) {
    return (event->message[0] & 0xF0) == SMF_NOTE_ON && event->message[2] > 0;
}

static inline bool ends_note(const SongEvent *event) {
    return event->message[0] < SMF_NOTE_ON + SMF_CHANNELS && !starts_note(event);
}

/* `sign` is 1 to count the event in, and -1 to count it out. */
static inline void balance_note(NoteBalance *balance, const SongEvent *event, int sign) {
    balance->spare_offs[event->message[0] & 0x0F][event->message[1]] +=
        sign * (ends_note(event) - starts_note(event));
}
