/* Sings one word of a phrase on a speech chip, at the mixing rate. */
#pragma once

#include "chips/speech.h"
#include "engine/voices/chip_setting.h"

enum { SINGER_TAPS = 16, SINGER_PHASES = 512 };

/* Interpolates between the speech chip's samples. A Resampler would have to be allocated for each note. */
typedef struct {
    float rows[SINGER_PHASES][SINGER_TAPS];
} SingerKernel;

/* All zero but for its kernel, it is silent. */
typedef struct {
    const SingerKernel *kernel;
    Speech chip;
    uint16_t first, next; /* steps of the phrase */
    bool has_more;        /* the closing pause has yet to be loaded */
    bool sounds;
    uint32_t fraction; /* of a speech sample, in 1/MIX_RATE */
    float recent[SINGER_TAPS];
} Singer;

void singer_kernel_init(SingerKernel *kernel);

/* `word` counts round the phrase. It takes over from one that still sounds. An empty phrase starts
   nothing. */
void singer_start(Singer *singer, const Phrase *phrase, uint32_t word);
/* Once a tick, while it sounds. It takes its pitch from `leader`. */
void singer_follow(Singer *singer, const Phrase *phrase, const OscillatorSetting *leader, bool holds);
void singer_run(Singer *singer, float *out, int count);
