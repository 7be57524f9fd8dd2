/* Runs an engine on the audio thread, which never locks, allocates or waits for the host.

     host -- LIVE_KEYBOARD queue, LIVE_SONG queue --> audio thread --> sound card
     host -- live_push_input, live_backing --------->  |  <------- audio input
     host <-- live_read_audio, _status and others -----'

   Each queue and each of the other push and read functions serves one host thread at a time. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "engine/engine.h"
#include "live/backing.h"

typedef struct Live Live;

/* Two queues, so that a key never waits behind a song's future. */
typedef enum { LIVE_KEYBOARD, LIVE_SONG, LIVE_QUEUES } LiveQueue;

enum { LIVE_STAMPS_PER_SECOND = 1000000 };

/* A queue is a stream of these, each followed by an engine command. Commands keep their order, and one whose
   time has passed is applied at once. In the song's, one of size 0 sets the song's clock to its `when`. */
typedef struct {
    uint64_t when; /* the song's: a frame of its clock. The keyboard's: a time stamp of its arrival
                      (frame_clock.h). */
    uint64_t size; /* bytes, at most ENGINE_MAX_COMMAND */
} LiveHeader;

typedef struct {
    uint64_t frames;           /* rendered so far */
    uint64_t blocks;           /* asked for so far, also past the end */
    uint64_t dropouts;         /* gaps that the sound card's driver reported */
    uint64_t lost_frames;      /* heard, but dropped because live_read_audio came too late */
    uint64_t commands;         /* taken from the keyboard queue so far */
    uint64_t backing_frames;   /* the place in the tune */
    uint64_t backing_switches; /* done so far */
    uint64_t song_frames;      /* the song's clock */
    uint64_t song_starts;      /* how often it has been set since the song was last dropped */
    uint64_t song_drops;       /* done so far */
    double time;               /* at which `frames` is due, by frame_clock_time */
    float peak[2];             /* left and right, 1 at full scale; falls back like a meter's needle */
    float load;                /* smoothed share of a block's duration that it took to render */
    bool has_ended;
    EngineSnapshot engine;
} LiveStatus;

/* NULL when memory runs out. The engine must outlive it. */
Live *live_new(Engine *engine, uint32_t sample_rate);
void live_free(Live *live);

/* Takes as many bytes as fit and returns their count. The stream may be cut anywhere. */
size_t live_push(Live *live, LiveQueue queue, const uint8_t *bytes, size_t size);
/* Mono samples for EXT IN; returns how many fitted. From the first call on, silence fills any lack. */
size_t live_push_input(Live *live, const float *samples, size_t count);
/* Empties the song's queue; push nothing to it until the status counts the drop. */
void live_drop_song(Live *live);
/* What is mixed with the engine's sound. */
Backing *live_backing(Live *live);
/* Before a stream starts: how many interleaved channels its input has. They are mixed for EXT IN. */
void live_set_input_channels(Live *live, unsigned channels);
/* Fades out in the last LIVE_FADE_FRAMES before `frame`, and renders nothing from there on. If it is too
   late for that, the fade starts at once. An end can be brought forward, but not put off. */
enum { LIVE_FADE_FRAMES = 256 };
void live_end_at(Live *live, uint64_t frame);
/* What was heard since the last call, as interleaved stereo. Returns the count of frames. */
size_t live_read_audio(Live *live, float *stereo, size_t frames);
/* The same audio for a display. What a reader comes too late for is dropped. */
size_t live_read_scope(Live *live, float *stereo, size_t frames);
/* The keyboard queue's stream again, with the frame at which each command took effect. It may be cut
   anywhere. Commands that find no room are left out whole. */
size_t live_read_obeyed(Live *live, uint8_t *bytes, size_t size);
/* While real chips play: their RegisterFrames, each after a LiveHeader with the time stamp at which it is
   due. The stream may be cut anywhere. Frames that find no room are left out. */
size_t live_read_frames(Live *live, uint8_t *bytes, size_t size);
void live_read_status(Live *live, LiveStatus *status);

/* Renders a block of interleaved stereo, as if a sound card asked for it at the time `now`. */
void live_render(Live *live, float *stereo, size_t frames, double now);
/* PortAudio's PaStreamCallback for float32 samples, with the Live as user data. While one device hands
   over to another both may call; the one that comes second gets silence. */
int live_stereo_callback(const void *input, void *output, unsigned long frames, const void *times,
                         unsigned long flags, void *live);
int live_mono_callback(const void *input, void *output, unsigned long frames, const void *times,
                       unsigned long flags, void *live);
