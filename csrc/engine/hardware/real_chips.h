/* Plays the ensemble as a few real chips would, in place of a chip to each note:

   candidates.c -> priorities.c -> chip_channels.c (who plays) -> a driver -> RegisterFrame -> chips */
#pragma once

#include "engine/hardware/bus_sid.h"
#include "engine/hardware/priorities.h"
#include "engine/hardware/sid_driver.h"

enum { UNREAD_FRAMES = 128 };

typedef struct {
    int count; /* 0: each note has a chip of its own */
    int chip;  /* a CHIP_ value */
    uint64_t samples, frames;
    uint32_t quiet_frames;
    ChipLosses losses;
    Candidate candidates[VOICE_POOL];
    RecentRange range;
    ChipChannels channels;
    SidDriver sid_driver;
    RegisterFrame frame;
    BusSid sids[MOST_REAL_SIDS];
    Psg psgs[MOST_REAL_PSGS];
    RegisterFrame unread[UNREAD_FRAMES];
    uint64_t frames_read;
} RealChips;

/* Ends every voice. A count beyond what the family allows is cut to that. */
void real_chips_start(RealChips *chips, Ensemble *ensemble, int chip, int count);

/* Adds up to `most` samples to `mix`, as far as the next frame, and returns their count. */
uint32_t real_chips_add(RealChips *chips, Ensemble *ensemble, float *mix, uint32_t most);

/* Whether a note that has ended may still be heard. */
bool real_chips_ring(const RealChips *chips);

/* The oldest frames that are still unread. A reader that is more than UNREAD_FRAMES late misses some. */
size_t real_chips_read(RealChips *chips, RegisterFrame *frames, size_t most);
