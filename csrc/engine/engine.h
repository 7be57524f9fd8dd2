/* The synthesizer. After engine_create nothing allocates, locks or waits. One thread at a time may call in.
   The same commands at the same frames give the same samples, however the frames are split into blocks. */
#pragma once

#include <stddef.h>

#include "engine/commands.h"
#include "engine/hardware/register_frame.h"

typedef struct Engine Engine;

enum { SNAPSHOT_REGISTERS = 25 };

typedef struct {
    uint8_t notes[KEYS]; /* the velocity of each held key, on any part */
    uint32_t voices;     /* chips that are playing notes */
    float tail_seconds;  /* as engine_tail_seconds */
    float tempo;         /* beats a minute */
    bool follows_clock;

    /* The keyboard part that was last played, as its controllers have left it. */
    uint32_t channel;
    uint32_t program; /* its slot */
    float values[PARAM_COUNT];
    float controls[CONTROL_COUNT];

    /* The newest note's chip, if there are voices; or the first of the real chips. */
    uint32_t chip;
    uint8_t registers[SNAPSHOT_REGISTERS];
    ChipLosses losses; /* since COMMAND_REAL_CHIPS */
} EngineSnapshot;

/* NULL if memory runs out. The engine is silent until it has a tuning, programs and patches. */
Engine *engine_create(uint32_t sample_rate);
void engine_destroy(Engine *engine);

/* Before an audio thread first renders: writes to the effects' memory, so that the thread meets no page
   fault. A render to a file leaves this out, and pays only for the effects that it uses. */
void engine_prepare_real_time(Engine *engine);

/* From now on a song's CC 91 and 93 send its channels to a reverb and a chorus. */
void engine_follow_song_effects(Engine *engine);

/* Stops every voice and effect, and puts the parts, the tempo and the chips back as a new engine has them.
   What the host has stored and chosen stays. */
void engine_reset(Engine *engine);

/* Takes effect at the next frame rendered. A malformed command is ignored. */
void engine_command(Engine *engine, const uint8_t *bytes, size_t size);

/* Makes interleaved stereo, within full scale. `input` is mono audio for the SIDs' EXT IN, or NULL for none.
 */
void engine_process(Engine *engine, const float *input, float *stereo, size_t frames);

/* The longest that the effects now sounding can go on after the last voice has ended; 0 once they are silent.
 */
float engine_tail_seconds(const Engine *engine);

/* After COMMAND_REAL_CHIPS: the frames played since the last call, or their last two and a half seconds.
   Returns their count. */
size_t engine_read_frames(Engine *engine, RegisterFrame *frames, size_t most);

/* The same for the effects of a stored patch and of its zones, whether or not they sound. */
float engine_slot_tail_seconds(const Engine *engine, uint16_t slot);

void engine_snapshot(const Engine *engine, EngineSnapshot *snapshot);
