/* One chip and the note that it plays; in single-chip mode, one note to each oscillator. */
#pragma once

#include "engine/voices/channel.h"
#include "engine/voices/note.h"
#include "engine/voices/psg_voice.h"
#include "engine/voices/sid_voice.h"
#include "engine/voices/singer.h"
#include "engine/voices/thump_filter.h"

/* By CHIP_ value: the two SIDs, then the two PSGs. */
typedef struct {
    SidStock sids[2];
    PsgStock psgs[2];
    SingerKernel singer_kernel;
    bool is_shared; /* the notes share a few real chips, so a voice gets none of its own */
} ChipStock;

/* What stands in for such a voice's chip. */
typedef struct {
    SoftEnvelope envelopes[OSCILLATORS];
    bool is_counted, was_heard;
} ChiplessVoice;

/* What a player can move while a note sounds. A voice follows each with a short lag, against zipper noise. */
enum {
    EASED_CUTOFF,
    EASED_RESONANCE,
    EASED_GAIN,
    EASED_PAN,
    EASED_BEND,
    EASED_WHEEL,
    EASED_PRESSURE,
    EASED_INPUT,
    EASED_SPEECH,
    EASED_DUTY,
    EASED_COUNT = EASED_DUTY + OSCILLATORS,
};

/* What sets a voice apart from others of the same patch. */
typedef struct {
    float detune; /* octaves */
    float pan;
    float gain;
    bool drum;         /* of a kit */
    uint16_t drum_key; /* tells the drums and the zones of one part apart */
    uint8_t choke_group;
    uint8_t unison_index;
} Placement;

/* Left and right, from the start of the tick. */
typedef struct {
    float gains[2], slopes[2];
} StereoRamp;

/* The result of a slow function, kept for as long as its argument stands still. */
typedef struct {
    float argument, result;
} Memo;

typedef struct {
    const struct Part *part; /* whose it is, and no more; NULL: the voice is free */
    const Channel *channel;
    uint32_t serial;
    uint32_t effects_key; /* voices with the same key share their effects */
    Placement placement;
    int chip;
    bool single_chip, is_chipless;
    Note notes[OSCILLATORS];
    int newest; /* the note whose modulators move what the notes share */

    bool fresh;
    uint32_t tick_position, tick_length;
    uint32_t quiet_samples;
    float fade_per_sample; /* above 0: on its way out, and no longer counted as playing */
    float fade;
    float eased[EASED_COUNT];
    Memo cutoff_pitch, level_gain, modulated_gain, touch_gain;
    StereoRamp chip_ramp, speech_ramp; /* apart, since a buzzer's envelope is in the chip's */
    float input_gain, input_slope;
    SoftEnvelope input_envelope;
    ThumpFilter thump_filter;
    float thump_tuning; /* 0: the thump stays */
    Singer singer;
    bool speech_is_filtered;

    union {
        SidVoice sid;
        PsgVoice psg;
        ChiplessVoice chipless;
    };
    Patch patch; /* its own, so that a change of program leaves the note as it is */
} Voice;

/* The caller then starts its notes. */
void voice_start(Voice *voice, const struct Part *part, const Channel *channel, const Patch *patch,
                 Placement placement, ChipStock *stock, uint32_t seed);

/* Ends the tick here, so that a change to the notes is heard at this very sample. */
void voice_interrupt(Voice *voice);

/* Takes the voice away within a few milliseconds, without a click. */
void voice_cut(Voice *voice);

/* The same, as a hand stops a cymbal. */
void voice_choke(Voice *voice);

/* Just after voice_start: takes up the phases of a voice of the same patch, so that neither cancels the
 * other. */
void voice_match_phases(Voice *voice, const Voice *leader);

/* What its envelopes have left of its peak, from 0 to 1. A note on its way up counts as 1. */
float voice_level(const Voice *voice);

static inline bool voice_playing(const Voice *voice) {
    return voice->part && voice->fade_per_sample == 0;
}

static inline const Note *voice_newest_note(const Voice *voice) {
    return &voice->notes[voice->newest];
}

/* For a voice that has died away: lets what is left of it ring out. */
void voice_end(Voice *voice);

bool voice_held(const Voice *voice);
