#include "dsp/reverb.h"

/* Unevenly spaced, so that few paths through the stages are equally long. The loops are primes in a
   geometric series, from 25 to 110 ms. */
static const int TAPS[REVERB_LINES] = {0,   13,  37,  59,  71,  101, 127, 139,
                                       167, 193, 223, 239, 269, 293, 317, 347};
static const int DIFFUSERS[REVERB_LINES] = {631, 0,   877, 283, 1093, 149,  487, 761,
                                            67,  953, 359, 701, 211,  1021, 557, 419};
static const int LOOPS[REVERB_LINES] = {1031, 2273, 1381, 3061, 1861, 4111, 1129, 2521,
                                        1523, 3373, 2063, 4523, 1259, 2777, 1693, 3719};
/* A set bit turns that line's signal over. */
enum { TAP_SIGNS = 0x4D2E, DIFFUSER_SIGNS = 0x9A63 };
static const float ROTATION_HZ[REVERB_LINES / 2] = {0.11f, -0.29f, 0.17f, -0.07f,
                                                    0.23f, -0.13f, 0.31f, -0.19f};

/* The damping filter blends a signal with its mean under a triangle of 7 samples, which takes this share off
   at 5 kHz. There, full damping makes the sound fall four times as fast. */
enum { SMOOTHING_REACH = 3 };
static const float SMOOTHING_LOSS = 0.552f, SMOOTHING_SUM = 16, MOST_EXTRA_FALL = 3;
/* Of mixing 16 lines by sums and differences alone. */
static const float MIXING_GAIN = 4;

typedef float Rows[REVERB_LINES][EFFECT_BLOCK];

static inline float sign(int signs, int line) {
    return signs >> line & 1 ? -1 : 1;
}

/* One block on. The length is drawn back to 1, which rounding would let drift. */
static inline Angle turned(Angle angle, float hz) {
    float step = hz * (2 * (float)M_PI * EFFECT_BLOCK / EFFECT_RATE);
    float cosine = angle.cosine - step * angle.sine, sine = angle.sine + step * angle.cosine;
    float correction = 1.5f - 0.5f * (cosine * cosine + sine * sine);
    return (Angle){cosine * correction, sine * correction};
}

#define PATH_KERNELS "dsp/reverb_kernels.h"
#include "dsp/each_path.h"

void reverb_init(Reverb *reverb, float **memory) {
    for (int side = 0; side < 2; side++) {
        line_init(&reverb->pre_delays[side], REVERB_PRE_DELAY, memory);
        line_init(&reverb->tapped[side], REVERB_TAPS, memory);
    }
    for (int line = 0; line < REVERB_LINES; line++) {
        line_init(&reverb->diffusers[line], EFFECT_BLOCK + DIFFUSERS[line], memory);
        line_init(&reverb->loops[line], LOOPS[line] + SMOOTHING_REACH, memory);
    }
}

static void set_gains(Reverb *reverb) {
    float decibels_per_sample = -60 / (exp2f(reverb->log_decay.ramp.to) * EFFECT_RATE);
    float extra_fall = MOST_EXTRA_FALL * reverb->damping.ramp.to * reverb->damping.ramp.to, power_kept = 0;
    for (int line = 0; line < REVERB_LINES; line++) {
        float decibels = decibels_per_sample * (float)LOOPS[line];
        float gain = gain_from_decibels(decibels);
        float blend = clampf((1 - gain_from_decibels(decibels * extra_fall)) / SMOOTHING_LOSS, 0, 1);
        reverb->gains.plain[line] = gain * (1 - blend) / MIXING_GAIN;
        reverb->gains.smoothed[line] = gain * blend / (SMOOTHING_SUM * MIXING_GAIN);
        power_kept += gain * gain / REVERB_LINES;
    }
    /* Steady noise then comes out as loud as it went in. */
    reverb->gains.input = sqrtf(1 - power_kept) / (MIXING_GAIN * MIXING_GAIN);
}

static int pre_delay_samples(const ReverbSettings *settings) {
    int samples = effect_samples(settings->pre_delay_seconds) - EFFECT_LATENCY;
    return samples > 0 ? samples : 0;
}

void reverb_start(Reverb *reverb, const ReverbSettings *settings) {
    for (int side = 0; side < 2; side++) {
        line_clear(&reverb->pre_delays[side]);
        line_clear(&reverb->tapped[side]);
    }
    for (int line = 0; line < REVERB_LINES; line++) {
        line_clear(&reverb->diffusers[line]);
        line_clear(&reverb->loops[line]);
    }
    for (int pair = 0; pair < REVERB_LINES / 2; pair++)
        reverb->angles[pair] = (Angle){cosf((float)pair), sinf((float)pair)};
    reverb->pre_delay = tap_still(pre_delay_samples(settings));
    reverb->log_decay = eased_still(log2f(settings->decay_seconds));
    reverb->damping = eased_still(settings->damping);
    set_gains(reverb);
}

static void follow(Reverb *reverb, const ReverbSettings *settings) {
    tap_follow(&reverb->pre_delay, pre_delay_samples(settings));
    ease(&reverb->log_decay, log2f(settings->decay_seconds));
    ease(&reverb->damping, settings->damping);
    reverb->last_gains = reverb->gains;
    if (reverb->log_decay.ramp.from != reverb->log_decay.ramp.to ||
        reverb->damping.ramp.from != reverb->damping.ramp.to)
        set_gains(reverb);
}

void reverb_run(Reverb *reverb, const ReverbSettings *settings, CpuPath path, const EffectBlock *in,
                EffectBlock *wet) {
    follow(reverb, settings);
    for (int side = 0; side < 2; side++) {
        float delayed[EFFECT_BLOCK];
        line_write(&reverb->pre_delays[side], in->sides[side]);
        tap_read(reverb->pre_delay, &reverb->pre_delays[side], EFFECT_BLOCK, delayed);
        for (int i = 0; i < EFFECT_BLOCK; i++)
            delayed[i] *= ramp_at((Ramp){reverb->last_gains.input, reverb->gains.input}, i);
        line_write(&reverb->tapped[side], delayed);
    }
    FOR_PATH(path, diffuse)(reverb);
    FOR_PATH(path, circulate)(reverb, wet);
}
