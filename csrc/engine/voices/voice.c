#include "engine/voices/voice.h"

#include <stddef.h>
#include <string.h>

static const float CUT_MS = 6, CHOKE_MS = 40;
/* What is left when the envelopes reach 0: the filter's ring, and the coupling capacitor's drift. */
static const float TAIL_MS = 16;

void voice_start(Voice *voice, const struct Part *part, const Channel *channel, const Patch *patch,
                 Placement placement, ChipStock *stock, uint32_t seed) {
    memset(voice, 0, offsetof(Voice, sid));
    voice->part = part;
    voice->channel = channel;
    voice->patch = *patch;
    voice->placement = placement;
    voice->chip = patch_whole(patch, PARAM_CHIP);
    voice->fresh = true;
    voice->fade = 1;
    voice->singer.kernel = &stock->singer_kernel;
    voice->is_chipless = stock->is_shared;
    if (voice->is_chipless)
        voice->chipless = (ChiplessVoice){0};
    else if (chip_is_sid(voice->chip))
        sid_voice_start(&voice->sid, &stock->sids[voice->chip == CHIP_8580], seed);
    else
        psg_voice_start(&voice->psg, &stock->psgs[voice->chip == CHIP_YM2149], seed);
}

void voice_interrupt(Voice *voice) {
    voice->tick_length = voice->tick_position;
}

static void fade_out(Voice *voice, float ms) {
    voice->fade_per_sample = 1 / (float)samples_from_ms(ms);
}

void voice_cut(Voice *voice) {
    if (voice->fresh)
        voice->part = NULL;
    fade_out(voice, CUT_MS);
    voice_interrupt(voice);
}

void voice_end(Voice *voice) {
    fade_out(voice, TAIL_MS);
}

void voice_choke(Voice *voice) {
    fade_out(voice, CHOKE_MS);
}

void voice_match_phases(Voice *voice, const Voice *leader) {
    if (leader->fresh || leader->is_chipless || leader->chip != voice->chip)
        return;
    if (chip_is_sid(voice->chip))
        sid_voice_match_phases(&voice->sid, &leader->sid);
    else
        psg_voice_match_phases(&voice->psg, &leader->psg);
}

static float envelope_level(const Voice *voice, int oscillator) {
    if (voice->is_chipless)
        return soft_envelope_reach(&voice->chipless.envelopes[oscillator]);
    return chip_is_sid(voice->chip) ? sid_voice_level(&voice->sid, oscillator)
                                    : soft_envelope_reach(&voice->psg.envelopes[oscillator]);
}

float voice_level(const Voice *voice) {
    float level = voice->fresh ? 1 : 0;
    for (int i = 0; i < OSCILLATORS; i++)
        if (patch_oscillator_sounds(&voice->patch, i))
            level = fmaxf(level, envelope_level(voice, i));
    return level;
}

bool voice_held(const Voice *voice) {
    for (int i = 0; i < OSCILLATORS; i++)
        if (voice->notes[i].used && !voice->notes[i].released)
            return true;
    return false;
}
