/* A SID in the Commodore 64. It runs only when it is read or written, in one span up to then. */
#pragma once

#include "chips/sid_stream.h"
#include "tunes/cycle.h"

enum { SID_SOCKET_FRAMES = 16384, SID_WRITABLE = SID_MODE_VOL + 1 };

/* In a log, this plus a voice's index stands for the level of its envelope. */
enum { SID_LOG_ENVELOPE = 32 };

typedef struct {
    uint64_t cycle;
    uint8_t reg, value;
} SidLogEntry;

/* Each write that changes a register, and each envelope's level when it has moved, every 2 ms. */
typedef struct {
    SidLogEntry *entries;
    size_t capacity, count; /* what does not fit is left out; the owner empties it in time */
    uint8_t levels[SID_VOICES];
} SidLog;

typedef struct {
    SidStream stream;
    uint16_t address;
    uint8_t written[SID_WRITABLE];
    Cycle ran_to;
    Cycle begins_at; /* its first note or sample */
    bool was_gated;
    unsigned volume_changes;
    Cycle volume_changed_at;
    unsigned quick_changes; /* of volume, in a row; once they are enough to be a sample, the count stays */
    bool mutes_samples;
    SidLog *log;   /* or NULL */
    size_t frames; /* in `audio`, which the owner empties in time */
    float audio[SID_SOCKET_FRAMES];
} SidSocket;

/* At full volume, as tunes expect. False if memory ran out. Free `stream` afterwards. */
bool sid_socket_init(SidSocket *socket, uint16_t address, SidModel model, uint32_t clock_hz,
                     uint32_t sample_rate);
void sid_socket_run_to(SidSocket *socket, Cycle end);
/* `voices` has a bit for each. */
void sid_socket_mute(SidSocket *socket, unsigned voices, bool samples);
uint8_t sid_socket_read(SidSocket *socket, unsigned reg, Cycle now);
void sid_socket_write(SidSocket *socket, unsigned reg, uint8_t value, Cycle now);
