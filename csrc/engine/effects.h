/* Which voice sounds through which effects. Voices with the same effects key share a rack from a small pool,
   and a song's voices may also send to one reverb and one chorus, by CC 91 and 93.

   Routes and settings change only at a command or a new note, so they do not depend on the size of blocks. */
#pragma once

#include "dsp/rack.h"
#include "engine/mixer.h"
#include "engine/parts/ensemble.h"

enum { PRESET_RACKS = 8, RACKS = PRESET_RACKS + SEND_COUNT };

/* Whose a rack is. */
typedef struct {
    uint32_t key;     /* 0: no one's */
    const Part *part; /* whose edits it follows once its voices have ended, or NULL */
    uint64_t used_at; /* when it last had a voice */
} RackOwner;

typedef struct {
    float *memory; /* of every delay line */
    ThirdRateFilter filter;
    Rack racks[RACKS]; /* the presets', then the song's */
    RackOwner owners[PRESET_RACKS];
    MixBus inputs[RACKS];
    VoiceRoute routes[VOICE_POOL];
    bool follows_sends; /* of songs */
    bool in_use;
    bool commanded; /* since the routes were made */
} Effects;

/* On one that is all zero. False if memory runs out. */
bool effects_init(Effects *effects, CpuPath path);
void effects_free(Effects *effects);

/* Has the system provide the delay lines' pages now, and not at their first use. */
void effects_touch_memory(Effects *effects);

/* Silent at once. */
void effects_reset(Effects *effects);

/* After each command. Panic and All Sound Off stop every rack in which no note is left playing. */
void effects_heed_command(Effects *effects, Ensemble *ensemble);

/* Before and after the voices are mixed into the block. The first gives the block its routes. */
void effects_begin(Effects *effects, Ensemble *ensemble, MixBlock *block);
void effects_finish(Effects *effects, const Timing *timing, MixBlock block);

/* The longest that the racks which are sounding can go on after their last note; 0 if all are silent. */
float effects_tail_seconds(const Effects *effects);
