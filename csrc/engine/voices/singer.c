#include "engine/voices/singer.h"

#include <string.h>

#include "dsp/kaiser.h"
#include "engine/voices/timing.h"

enum { ALLOPHONE_BITS = 0x3F, CLOSING_PAUSE = 2 /* PA3 */ };
static const double CUTOFF = 0.45, REJECTION_DB = 60;

void singer_kernel_init(SingerKernel *kernel) {
    for (int phase = 0; phase < SINGER_PHASES; phase++) {
        float *row = kernel->rows[phase], sum = 0;
        double centre = SINGER_TAPS / 2 - 1 + (phase + 0.5) / SINGER_PHASES;
        for (int tap = 0; tap < SINGER_TAPS; tap++)
            sum += row[tap] = (float)kaiser_sinc(tap - centre, CUTOFF, SINGER_TAPS / 2, REJECTION_DB);
        for (int tap = 0; tap < SINGER_TAPS; tap++)
            row[tap] /= sum;
    }
}

void singer_start(Singer *singer, const Phrase *phrase, uint32_t word) {
    uint16_t starts[PHRASE_MAX_STEPS];
    uint32_t words = 0;
    for (uint16_t step = 0; step < phrase->length; step++)
        if (phrase->steps[step] & PHRASE_STARTS_WORD)
            starts[words++] = step;
    if (words == 0)
        return;
    if (singer->sounds) {
        speech_break_off(&singer->chip);
    } else {
        *singer = (Singer){.kernel = singer->kernel, .sounds = true};
        speech_init(&singer->chip);
    }
    singer->first = singer->next = starts[word % words];
    singer->has_more = true;
}

/* The phrase may have been edited since the word began. */
static uint8_t next_allophone(Singer *singer, const Phrase *phrase) {
    uint16_t step = singer->next++;
    singer->has_more =
        step < phrase->length && (step == singer->first || !(phrase->steps[step] & PHRASE_STARTS_WORD));
    if (!singer->has_more)
        return CLOSING_PAUSE;
    return (phrase->steps[step] & ALLOPHONE_BITS) | (phrase->steps[step] & PHRASE_HELD ? SPEECH_HELD : 0);
}

void singer_follow(Singer *singer, const Phrase *phrase, const OscillatorSetting *leader, bool holds) {
    float interval = folded_interval(leader, log2f(SPEECH_MIN_PITCH_HZ), log2f(SPEECH_MAX_PITCH_HZ));
    speech_set_pitch(&singer->chip, exp2f(leader->pitch + interval + leader->bend));
    /* A tick is shorter than any allophone, so the chip never runs dry. */
    while (singer->has_more && speech_ready(&singer->chip))
        speech_load(&singer->chip, next_allophone(singer, phrase));
    if (!holds)
        speech_let_go(&singer->chip);
    singer->sounds = !speech_standby(&singer->chip);
}

/* In four sums, which the compiler may keep in one vector. */
static float dot(const float *row, const float *samples) {
    float sums[4] = {0};
    for (int tap = 0; tap < SINGER_TAPS; tap += 4)
        for (int lane = 0; lane < 4; lane++)
            sums[lane] += row[tap + lane] * samples[tap + lane];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void singer_run(Singer *singer, float *out, int count) {
    for (int i = 0; i < count; i++) {
        singer->fraction += SPEECH_RATE;
        if (singer->fraction >= MIX_RATE) {
            singer->fraction -= MIX_RATE;
            memmove(singer->recent, singer->recent + 1, (SINGER_TAPS - 1) * sizeof *singer->recent);
            speech_run(&singer->chip, &singer->recent[SINGER_TAPS - 1], 1);
        }
        out[i] = dot(singer->kernel->rows[singer->fraction * SINGER_PHASES / MIX_RATE], singer->recent);
    }
}
