/* Which note plays on which of the real chips' channels. A SID's data sheet calls a channel a voice. */
#pragma once

#include "engine/hardware/candidates.h"

enum { MOST_CHIP_CHANNELS = MOST_REAL_SIDS * OSCILLATORS };

typedef struct {
    uint32_t note;              /* its number; 0: the channel is free */
    const Candidate *candidate; /* that note in this frame, or NULL */
    int oscillator;             /* of the note's patch */
    uint32_t frames;            /* since the note got the channel, or since the channel fell free */
    uint32_t released_frames;
    bool resumes;       /* the note began without this channel */
    bool continues_run; /* it follows a note of its part so soon that a restart would leave little of that */
    bool uses_filter;
    const struct Part *last_part;
} ChipChannel;

typedef struct {
    ChipChannel channels[MOST_CHIP_CHANNELS]; /* three to a chip */
    int count;
    bool are_sids;
} ChipChannels;

void chip_channels_assign(ChipChannels *all, const Candidate *candidates, size_t count, ChipLosses *losses);

/* The channel whose note sets a SID's filter, or NULL. */
const ChipChannel *chip_channels_filter_owner(const ChipChannels *all, int chip);

/* Whether the channel that syncs and rings this one plays the oscillator that is meant to. */
bool chip_channels_has_source(const ChipChannels *all, int index);

static inline const OscillatorSetting *chip_channel_setting(const ChipChannel *channel) {
    return &channel->candidate->setting.oscillators[channel->oscillator];
}
