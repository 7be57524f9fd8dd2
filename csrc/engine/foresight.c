#include "engine/foresight.h"

#include "dsp/scalar.h"
#include "engine/voices/modulation.h"

static const float CHORD_MS = 40, LONGEST_VIEW_MS = 40;
/* The work that one strike may add to its block. More voices are followed for less time. */
enum { BUDGET_SAMPLES = MIX_RATE / 4, STEP_SAMPLES = MIXER_MOST_SAMPLES };
static const float PEAK_PER_OSCILLATOR = 0.4f; /* at a gain of 1 */
static const float WORTH_FINDING = 1;

static bool just_struck(const Voice *voice) {
    return voice_playing(voice) && voice_newest_note(voice)->age < samples_from_ms(CHORD_MS);
}

static float rough_peak(const Voice *voice) {
    int oscillators = 0;
    for (int i = 0; i < OSCILLATORS; i++)
        oscillators += patch_oscillator_sounds(&voice->patch, i);
    return PEAK_PER_OSCILLATOR * (float)oscillators * unmodulated_gain(voice);
}

float foresee_peak(Foresight *foresight, Mixer *mixer, Ensemble *ensemble) {
    uint32_t count = 0;
    float rough = 0;
    EACH_VOICE (voice, ensemble) {
        count += just_struck(voice);
        rough += just_struck(voice) ? rough_peak(voice) : 0;
    }
    if (rough < WORTH_FINDING || count < 2 || count > MOST_FORESEEN)
        return 0;
    Voice *copy = foresight->copies;
    EACH_VOICE (voice, ensemble)
        if (just_struck(voice))
            *copy++ = *voice;

    float peak = 0;
    for (uint32_t done = 0; done < samples_from_ms(LONGEST_VIEW_MS) && done * count < BUDGET_SAMPLES;
         done += STEP_SAMPLES) {
        float left[STEP_SAMPLES] = {0}, right[STEP_SAMPLES] = {0};
        mixer_add(mixer, foresight->copies, count, &ensemble->timing,
                  (MixBlock){.left = left, .right = right, .count = STEP_SAMPLES});
        for (int i = 0; i < STEP_SAMPLES; i++)
            peak = clampf(fabsf(left[i]), clampf(fabsf(right[i]), peak, INFINITY), INFINITY);
    }
    return peak;
}
