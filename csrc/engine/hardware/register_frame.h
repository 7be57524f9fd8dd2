/* The one stream that drives real chips: what their registers hold, a frame at a time. The emulated chips, an
   ASID port and the file writers all receive it. */
#pragma once

#include <stdint.h>

enum { MOST_REAL_SIDS = 3, MOST_REAL_PSGS = 2, FRAME_REGISTERS = 25 };

/* A SID's frame is a PAL C64's. A PSG's is what a YM file can state. */
enum { SID_FRAME_CYCLES = 19656, PSG_FRAMES_PER_SECOND = 50 };

/* A receiver writes those that changed. On a SID, a voice's control register goes before its attack and
   sustain: the other way round, a new release rate would set off the envelope's delay bug. */
typedef struct {
    double seconds_ago; /* when it is read: how long before the next audio it took effect */
    uint8_t registers[MOST_REAL_SIDS][FRAME_REGISTERS];
} RegisterFrame;

/* How many notes met each limit of the chips. */
typedef struct {
    uint32_t notes, heard;
    uint32_t cut_short;
    uint32_t thinned; /* to fewer oscillators or no unison */
    uint32_t unfiltered;
    uint32_t of_other_family;
    uint32_t with_effects, with_speech;
} ChipLosses;
