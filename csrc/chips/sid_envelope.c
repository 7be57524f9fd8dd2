#include "chips/sid_envelope.h"

#include "chips/sid_registers.h"

/* Both counters are shift registers on the die, which is why they wrap one short of a power of two. */
enum { RATE_COUNTS = 32767, DIVIDER_COUNTS = 31, PEAK = 255, SUSTAIN_STEP = 17 };

/* Cycles per step, as measured on real chips by Kevin Horton and Dag Lem. */
static const uint16_t RATE_PERIODS[16] = {9,   32,  63,   95,   149,  220,   267,   313,
                                          392, 977, 1954, 3126, 3907, 11720, 19532, 31251};

/* Within this many cycles of a rate match, every latch has taken in the step that it caused. */
enum { SETTLING_CYCLES = 6 };

/* The divider period that each threshold latches; 0 between thresholds. */
static const uint8_t DIVIDER_PERIODS[256] = {[255] = 1, [93] = 2, [54] = 4, [26] = 8,
                                             [14] = 16, [6] = 30, [0] = 1};

void sid_envelope_init(SidEnvelope *envelope) {
    *envelope = (SidEnvelope){.rate_period = RATE_PERIODS[0], .divider_period = 1};
}

static unsigned selected_rate(const SidEnvelope *envelope) {
    if (envelope->attacking)
        return envelope->attack_decay >> 4;
    return (envelope->gate ? envelope->attack_decay : envelope->sustain_release) & 15;
}

static bool arrived_at(const SidEnvelope *envelope, uint8_t level) {
    return envelope->level == level && envelope->previous_level != level;
}

static bool is_held(const SidEnvelope *envelope) {
    return !envelope->running || envelope->at_sustain;
}

static bool is_at_rest(const SidEnvelope *envelope) {
    return envelope->quiet && is_held(envelope);
}

static bool divider_is_bypassed(const SidEnvelope *envelope) {
    return envelope->upward || envelope->divider_period == 1;
}

/* Every latch takes its new value from the old values of the others. */
__attribute__((noinline)) static void step(SidEnvelope *new) {
    const SidEnvelope was = *new, *old = &was;
    new->rate_pulse = old->rate_count == old->rate_period - 1;
    new->rate_count = new->rate_pulse || old->rate_count == RATE_COUNTS - 1 ? 0 : old->rate_count + 1;
    new->rate_period = RATE_PERIODS[selected_rate(old)];

    new->attacking = old->gate && !arrived_at(old, PEAK) && (old->attacking || old->gate_rose);
    new->upward = old->attacking;
    new->gate_rose = false;
    /* A frozen counter also sits out the cycle before the attack turns it upward, or one attack in nine
       could wrap down to the peak. The traces show this for sustain 0; reSIDfp does it for any. */
    new->at_sustain = old->gate && !old->attacking && (old->level == old->sustain_level || !old->running);
    new->running = old->gate_rose || (old->running && !arrived_at(old, 0));

    new->step_due = (old->divider_period > 1 && old->divider_count == old->divider_period) ||
                    (old->rate_pulse && divider_is_bypassed(old));
    if (new->step_due)
        new->divider_count = 0;
    else if (old->rate_pulse)
        new->divider_count = old->divider_count == DIVIDER_COUNTS - 1 ? 0 : old->divider_count + 1;
    if (DIVIDER_PERIODS[old->level])
        new->divider_period = DIVIDER_PERIODS[old->level];

    new->previous_level = old->level;
    if (old->step_due && !is_held(old))
        new->level = old->level + (old->upward ? 1 : -1);

    if (old->never_wraps) {
        if (old->level == (old->upward ? PEAK : 0))
            new->level = old->level;
        new->attacking &= old->level != PEAK;
        new->running &= new->level > 0 || new->attacking;
    }

    new->quiet = !(old->rate_pulse | new->rate_pulse | old->step_due | new->step_due | old->gate_rose) &&
                 old->previous_level == old->level && old->attacking == new->attacking;
}

/* The counter restarts only on an exact match, so a shorter period set too late
   waits for the 15-bit wrap: the "ADSR delay bug". */
static uint32_t cycles_before_match(const SidEnvelope *envelope) {
    int cycles = envelope->rate_period - 1 - envelope->rate_count;
    return (uint32_t)(cycles < 0 ? cycles + RATE_COUNTS : cycles);
}

static uint32_t matches_until_due(const SidEnvelope *envelope) {
    uint32_t count = envelope->divider_count, period = envelope->divider_period;
    return count < period ? period - count : period + DIVIDER_COUNTS - count;
}

/* Counts rate periods in the divider. A held level ignores the steps that fall due in them. */
static void pass_rate_periods(SidEnvelope *envelope, uint64_t periods) {
    const uint32_t count = envelope->divider_count, period = envelope->divider_period;
    const uint32_t until_due = matches_until_due(envelope);
    if (divider_is_bypassed(envelope))
        envelope->divider_count = 0;
    else if (periods < until_due)
        envelope->divider_count = (uint8_t)((count + periods) % DIVIDER_COUNTS);
    else
        envelope->divider_count = (uint8_t)((periods - until_due) % period);
}

static void count_on(SidEnvelope *envelope, uint32_t cycles) {
    envelope->rate_count = (uint16_t)((envelope->rate_count + cycles) % RATE_COUNTS);
}

/* Before anything is changed from outside: brings the counters of an envelope at rest up to date. */
static void wake(SidEnvelope *envelope) {
    uint64_t left = envelope->unrun_cycles;
    const uint32_t wait = cycles_before_match(envelope);
    if (left <= wait) {
        count_on(envelope, (uint32_t)left);
    } else {
        uint64_t periods = (left - wait - 1) / envelope->rate_period;
        left -= wait + periods * envelope->rate_period;
        envelope->rate_count = envelope->rate_period - 1;
        if (periods)
            pass_rate_periods(envelope, periods);
        for (int cycle = 0; cycle < SETTLING_CYCLES && left; cycle++, left--)
            step(envelope);
        count_on(envelope, (uint32_t)left);
    }
    envelope->unrun_cycles = 0;
    envelope->quiet = false;
}

void sid_envelope_write(SidEnvelope *envelope, unsigned reg, uint8_t value) {
    if (reg == SID_CONTROL && (bool)(value & SID_GATE) == envelope->gate)
        return;
    wake(envelope);
    if (reg == SID_CONTROL) {
        envelope->gate = envelope->gate_rose = value & SID_GATE;
    } else if (reg == SID_ATTACK_DECAY) {
        envelope->attack_decay = value;
    } else {
        envelope->sustain_release = value;
        envelope->sustain_level = SUSTAIN_STEP * (value >> 4);
    }
}

void sid_envelope_hold(SidEnvelope *envelope, uint8_t level) {
    wake(envelope);
    unsigned threshold = level;
    while (!DIVIDER_PERIODS[threshold])
        threshold++;
    envelope->divider_period = DIVIDER_PERIODS[threshold];
    envelope->divider_count = 0;
    envelope->level = envelope->previous_level = envelope->sustain_level = level;
    envelope->running = level > 0;
    envelope->at_sustain = true;
    envelope->attacking = envelope->upward = false;
}

void sid_envelope_rewind(SidEnvelope *envelope) {
    wake(envelope);
    envelope->rate_count = 0;
    envelope->never_wraps = true;
}

bool sid_envelope_is_shut(const SidEnvelope *envelope) {
    return envelope->level == 0 && is_at_rest(envelope);
}

void sid_envelope_step(SidEnvelope *envelope) {
    if (envelope->unrun_cycles)
        wake(envelope);
    step(envelope);
}

/* Whether the next step leads to a level at which the envelope carries on as it was. */
static bool is_mid_slope(const SidEnvelope *envelope) {
    int next = envelope->level + (envelope->upward ? 1 : -1);
    return next > 0 && next < PEAK && next != envelope->sustain_level;
}

/* The SETTLING_CYCLES from a rate match on, in mid-slope. Returns how many of them show the old level. */
static uint32_t pass_match(SidEnvelope *envelope) {
    const bool bypassed = divider_is_bypassed(envelope);
    envelope->rate_count = SETTLING_CYCLES - 1;
    envelope->divider_count = envelope->divider_count == DIVIDER_COUNTS - 1 ? 0 : envelope->divider_count + 1;
    if (bypassed || envelope->divider_count == envelope->divider_period) {
        envelope->divider_count = 0;
        envelope->previous_level = envelope->level += envelope->upward ? 1 : -1;
        if (DIVIDER_PERIODS[envelope->level])
            envelope->divider_period = DIVIDER_PERIODS[envelope->level];
    }
    return bypassed ? 2 : 3;
}

/* Stores `gain` for the samples that end before `until_cycle`, SID_STEADY_GAINS at a time. Returns their end.
 */
static uint32_t fill_gains(float *gains, uint32_t filled, uint32_t until_cycle, float gain) {
    const uint32_t until = until_cycle / SID_CYCLES_PER_SAMPLE;
    for (float *next = gains + filled; next < gains + until; next += SID_STEADY_GAINS)
        for (int i = 0; i < SID_STEADY_GAINS; i++)
            next[i] = gain;
    return until;
}

/* Runs through `cycles` if nothing but the rate count can change in them, and says whether it did. */
static bool wait_out(SidEnvelope *envelope, uint32_t cycles) {
    if (is_at_rest(envelope))
        envelope->unrun_cycles += cycles;
    else if (envelope->quiet && cycles <= cycles_before_match(envelope))
        count_on(envelope, cycles);
    else
        return cycles == 0;
    return true;
}

/* Moves a quiet envelope on to the next rate match that steps it, or else the last one in `cycles`. Returns
   how many cycles that takes. */
static uint32_t skip_to_match(SidEnvelope *envelope, uint32_t cycles) {
    const uint32_t wait = cycles_before_match(envelope), period = envelope->rate_period;
    envelope->rate_count = (uint16_t)(period - 1);
    if (divider_is_bypassed(envelope) || cycles - wait <= period)
        return wait;
    const uint32_t idle = matches_until_due(envelope) - 1, room = (cycles - wait - 1) / period;
    const uint32_t periods = idle < room ? idle : room;
    pass_rate_periods(envelope, periods);
    return wait + periods * period;
}

/* Stores the gains up to the last change of level, and returns how many. Kept apart, so that a run in which
   nothing happens does not pay for setting this loop up. */
__attribute__((noinline)) static uint32_t run_steps(SidEnvelope *restrict envelope, uint32_t cycle,
                                                    uint32_t end, const float dac[256],
                                                    float *restrict gains) {
    uint32_t filled = 0;
    do {
        const uint8_t level = envelope->level;
        if (envelope->quiet)
            cycle += skip_to_match(envelope, end - cycle);
        uint32_t change = cycle;
        if (envelope->quiet && end - cycle >= SETTLING_CYCLES && is_mid_slope(envelope)) {
            change += pass_match(envelope);
            cycle += SETTLING_CYCLES;
        } else {
            step(envelope);
            cycle++;
        }
        if (envelope->level != level)
            filled = fill_gains(gains, filled, change, dac[level]);
    } while (!wait_out(envelope, end - cycle));
    return filled;
}

void sid_envelope_run(SidEnvelope *envelope, uint32_t begin, uint32_t end, const float dac[256],
                      SidGains *gains) {
    uint32_t filled =
        wait_out(envelope, end - begin) ? 0 : run_steps(envelope, begin, end, dac, gains->values);
    gains->steady = filled == 0;
    fill_gains(gains->values, filled, gains->steady ? SID_CYCLES_PER_SAMPLE : end, dac[envelope->level]);
}
