/* One SID envelope generator, exact to the cycle. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "chips/sid_analog.h"

enum { SID_STEADY_GAINS = 16 }; /* the widest vector */

/* An envelope after its DAC, from 0 to 1, as of the last cycle of each sample. */
typedef struct {
    _Alignas(64) float values[SID_BLOCK_SAMPLES + SID_STEADY_GAINS];
    bool steady; /* all are equal, and only the first SID_STEADY_GAINS are stored */
} SidGains;

typedef struct {
    uint64_t unrun_cycles; /* that have passed at a held level; the counters catch up when they matter */
    uint16_t rate_count;
    uint16_t rate_period; /* cycles; follows the registers one cycle late */
    uint8_t attack_decay, sustain_release;
    uint8_t sustain_level;
    uint8_t level;
    uint8_t previous_level; /* what ENV3 shows */
    uint8_t divider_count;
    uint8_t divider_period; /* rate periods per step, which bends decay and release */
    bool gate, gate_rose;
    bool attacking, upward;
    bool rate_pulse, step_due;
    bool at_sustain, running;
    bool never_wraps; /* not in a real chip: see sid_envelope_rewind */
    bool quiet;       /* nothing but the rate count can change before its next match */
} SidEnvelope;

void sid_envelope_init(SidEnvelope *envelope);
/* `reg` is SID_CONTROL, SID_ATTACK_DECAY or SID_SUSTAIN_RELEASE. */
void sid_envelope_write(SidEnvelope *envelope, unsigned reg, uint8_t value);
void sid_envelope_step(SidEnvelope *envelope);
/* Runs from cycle `begin` to `end`, at most SID_BLOCK_CYCLES, counted from a sample's start. */
void sid_envelope_run(SidEnvelope *envelope, uint32_t begin, uint32_t end, const float dac[256],
                      SidGains *gains);
/* Whether the level is 0, and stays so until the next write. */
bool sid_envelope_is_shut(const SidEnvelope *envelope);
/* Restarts the rate counter, and from then on keeps the level from wrapping round. */
void sid_envelope_rewind(SidEnvelope *envelope);
/* Sustains at `level`, as if the decay had arrived there. */
void sid_envelope_hold(SidEnvelope *envelope, uint8_t level);
