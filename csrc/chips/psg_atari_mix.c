/* A formula fitted to Paulo Simoes's measurements; docs/reference/accuracy.md gives its error. */
#include "chips/psg_atari_mix.h"

static const struct {
    float quiet_gain, rise, rise_level;
    float loading, ceiling, ceiling_slope, ceiling_curve;
} FIT = {
#include "chips/psg_atari_mix_fit.inc"
};

/* The two silent outputs load the third, and take the more from it the quieter it is. */
static float alone(float level) {
    const float top_gain = 1 - FIT.quiet_gain - FIT.rise / (1 + FIT.rise_level);
    return level * (FIT.quiet_gain + FIT.rise * level / (level + FIT.rise_level) + top_gain * level * level);
}

/* A channel can only pull the wire up. It adds less as the wire rises, and nothing once it is out of reach.
 */
static float joined(float wire, float level) {
    float height = wire / (FIT.ceiling + level * (FIT.ceiling_slope + level * FIT.ceiling_curve));
    float cubed = height * height * height;
    return wire + level * (1 - FIT.loading * wire) / (1 + cubed * cubed);
}

static void put_louder_first(float *first, float *second) {
    float louder = *first > *second ? *first : *second;
    *second = *first < *second ? *first : *second;
    *first = louder;
}

float psg_atari_mix(float a, float b, float c) {
    put_louder_first(&a, &b);
    put_louder_first(&a, &c);
    put_louder_first(&b, &c);
    return joined(joined(alone(a), alone(b)), alone(c));
}
