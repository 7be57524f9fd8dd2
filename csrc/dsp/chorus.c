#include "dsp/chorus.h"

static const float CENTRE = 0.012f * EFFECT_RATE - EFFECT_LATENCY, WIDEST_SWING = 0.006f * EFFECT_RATE;

/* A faster sweep is narrower, so that the detuning stays within 65 cents. */
static float swing(const ChorusSettings *settings) {
    return WIDEST_SWING * settings->depth / sqrtf(1 + settings->rate_hz * settings->rate_hz);
}

void chorus_init(Chorus *chorus, float **memory) {
    for (int side = 0; side < 2; side++)
        line_init(&chorus->lines[side], CHORUS_LONGEST, memory);
}

void chorus_start(Chorus *chorus, const ChorusSettings *settings) {
    for (int side = 0; side < 2; side++)
        line_clear(&chorus->lines[side]);
    chorus->phase = chorus->offset = 0;
    chorus->goal = chorus->swing = eased_still(swing(settings));
    chorus->rate_hz = eased_still(settings->rate_hz);
}

/* Reads between samples on a Catmull-Rom curve. The delay may move by up to MARGIN - 2 in the block. */
static void read_swept(const DelayLine *line, Ramp delay, float out[restrict EFFECT_BLOCK]) {
    enum { MARGIN = (LINE_WINDOW - EFFECT_BLOCK) / 2 };
    int whole = (int)delay.from;
    const float *window = line_window(line, EFFECT_BLOCK + whole + MARGIN);
    Ramp lead = {MARGIN - (delay.from - (float)whole), MARGIN - (delay.to - (float)whole)};
    float points[4][EFFECT_BLOCK];
    int starts[EFFECT_BLOCK];
    for (int i = 0; i < EFFECT_BLOCK; i++)
        starts[i] = (int)ramp_at(lead, i);
    for (int point = 0; point < 4; point++) {
        if (starts[0] == starts[EFFECT_BLOCK - 1])
            memcpy(points[point], window + starts[0] + point - 1, sizeof points[point]);
        else
            for (int i = 0; i < EFFECT_BLOCK; i++)
                points[point][i] = window[i + starts[i] + point - 1];
    }
    for (int i = 0; i < EFFECT_BLOCK; i++) {
        float a = points[0][i], b = points[1][i], c = points[2][i], d = points[3][i];
        float t = ramp_at(lead, i) - (float)starts[i];
        out[i] = b + 0.5f * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    }
}

void chorus_run(Chorus *chorus, const ChorusSettings *settings, const EffectBlock *in, EffectBlock *wet) {
    ease(&chorus->rate_hz, settings->rate_hz);
    chorus->phase += chorus->rate_hz.ramp.to * EFFECT_BLOCK / EFFECT_RATE;
    chorus->phase -= chorus->phase >= 1 ? 1 : 0;
    /* A change of swing bends the pitch, so it is eased twice. */
    ease(&chorus->goal, swing(settings));
    ease(&chorus->swing, chorus->goal.ramp.to);
    float from = chorus->offset,
          to = chorus->offset = chorus->swing.ramp.to * sinf(2 * (float)M_PI * chorus->phase);
    for (int side = 0; side < 2; side++) {
        float direction = side ? -1 : 1;
        line_write(&chorus->lines[side], in->sides[side]);
        read_swept(&chorus->lines[side], (Ramp){CENTRE + direction * from, CENTRE + direction * to},
                   wet->sides[side]);
    }
}
