/* A song's events as the timed commands of a Sequence. */
#pragma once

#include "engine/commands.h"
#include "engine/sequence.h"
#include "files/song_event.h"

enum { SONG_COMMAND_ROOM = sizeof(CommandHeader) + sizeof((SongEvent){0}.message) };

/* Writes one command for each event, at its nearest frame, with SONG_COMMAND_ROOM of `bytes` for each. That
   of a SysEx or a tempo only keeps its place and time: the host replaces it. */
void song_commands(const SongEvent *events, size_t count, uint32_t sample_rate, TimedCommand *commands,
                   uint8_t *bytes);
