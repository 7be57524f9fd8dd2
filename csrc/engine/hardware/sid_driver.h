/* Plays the channels' notes on real SIDs, by registers alone, as a C64 music driver does. */
#pragma once

#include "engine/hardware/chip_channels.h"

/* The hard restart: with its gate closed and its rates at 0 for this long, an envelope's counter has wrapped
   round, and the next attack is on time. A song's notes are planned this far ahead, so the rhythm stays. */
enum { RESTART_FRAMES = 2 };

/* A SID's voice has no volume, and its attack always aims at the peak. A soft note gets round that. */
typedef enum {
    ONSET_FULL,  /* the preset's own envelope */
    ONSET_DROP,  /* to the peak and straight down to the note's level, within the first frame */
    ONSET_SWELL, /* a slower attack, cut off at the note's level; the slowest release then holds it */
} SidOnset;

typedef struct {
    uint32_t delay; /* frames */
    uint32_t rested_frames;
    uint32_t envelope_frames; /* since the envelope began */
    SidOnset onset;
    uint8_t attack;
    uint8_t sustain; /* it may only fall: a SID's note dies when it is raised */
    uint32_t swell_frames;
} SidChannelState;

typedef struct {
    const SidStock *stock;
    uint8_t plan[RESTART_FRAMES + 1][MOST_REAL_SIDS][FRAME_REGISTERS]; /* this frame, and those to come */
    SidChannelState states[MOST_CHIP_CHANNELS];
} SidDriver;

/* `frame` gets the registers of silence. */
void sid_driver_init(SidDriver *driver, const SidStock *stock, RegisterFrame *frame);
void sid_driver_run(SidDriver *driver, const ChipChannels *channels, RegisterFrame *frame);
