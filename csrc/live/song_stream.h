/* A song's timed commands as the stream that the LIVE_SONG queue takes. */
#pragma once

#include "engine/sequence.h"
#include "live/live.h"

/* Returns the stream's size. With a `stream` of NULL it only measures. */
size_t song_stream(const TimedCommand *commands, size_t count, const uint8_t *bytes, uint8_t *stream);
