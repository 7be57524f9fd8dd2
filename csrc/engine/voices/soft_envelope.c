#include "engine/voices/soft_envelope.h"

#include "dsp/scalar.h"
#include "engine/voices/timing.h"

/* The data sheet's attack times. */
static const float SWEEP_MS[16] = {2, 8, 16, 24, 38, 56, 68, 80, 100, 250, 500, 800, 1000, 3000, 5000, 8000};

/* The SID falls in straight pieces, each slower than the one above. */
static const struct {
    float floor, slowdown;
} PIECES[] = {{93 / 255.0f, 1}, {54 / 255.0f, 2}, {26 / 255.0f, 4},
              {14 / 255.0f, 8}, {6 / 255.0f, 16}, {0, 30}};

static const float SUSTAIN_RISE_MS = 100;

static float fall(float level, float goal, float sweeps) {
    for (unsigned i = 0; i < sizeof PIECES / sizeof *PIECES && sweeps > 0; i++) {
        float floor = fmaxf(PIECES[i].floor, goal);
        if (level <= floor)
            continue;
        float reach = sweeps / PIECES[i].slowdown;
        sweeps -= (level - floor) * PIECES[i].slowdown;
        level = fmaxf(floor, level - reach);
    }
    return level;
}

void soft_envelope_run(SoftEnvelope *envelope, const OscillatorSetting *oscillator, uint32_t samples) {
    Adsr adsr = oscillator->adsr;
    float ms = (float)samples * (1000.0f / MIX_RATE);
    float sustain = (float)adsr.sustain / 15;
    envelope->attacking = oscillator->gate && (envelope->attacking || oscillator->strike);
    if (envelope->attacking) {
        envelope->level = fminf(1, envelope->level + ms / SWEEP_MS[adsr.attack]);
        envelope->attacking = envelope->level < 1;
    } else if (!oscillator->gate) {
        envelope->level = fall(envelope->level, 0, ms / SWEEP_MS[adsr.release]);
    } else if (envelope->level < sustain) {
        envelope->level = fminf(sustain, envelope->level + ms / SUSTAIN_RISE_MS);
    } else {
        envelope->level = fall(envelope->level, sustain, ms / SWEEP_MS[adsr.decay]);
    }
}
