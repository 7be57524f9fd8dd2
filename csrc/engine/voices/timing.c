#include "engine/voices/timing.h"

#include "dsp/scalar.h"

static const float SLOWEST_TEMPO = 10 / 60.0f, FASTEST_TEMPO = 1000 / 60.0f;
static const float CLOCK_PATIENCE_MS = 250; /* one clock at the slowest tempo */

void timing_init(Timing *timing) {
    *timing = (Timing){.beats_per_second = 2};
}

static void set_beats_per_second(Timing *timing, float beats_per_second) {
    timing->beats_per_second = clampf(beats_per_second, SLOWEST_TEMPO, FASTEST_TEMPO);
}

void timing_set_tempo(Timing *timing, uint32_t microseconds_per_beat) {
    if (microseconds_per_beat > 0 && !timing_follows_clock(timing))
        set_beats_per_second(timing, 1e6f / (float)microseconds_per_beat);
}

void timing_locate(Timing *timing, uint32_t clock_position) {
    timing->clock_position = timing->stopped_position = clock_position;
}

void timing_stop(Timing *timing) {
    if (!timing->stopped)
        timing->stopped_position = timing->clock_position;
    timing->stopped = true;
}

void timing_continue(Timing *timing) {
    if (timing->stopped)
        timing->clock_position = timing->stopped_position;
    timing->stopped = false;
}

uint64_t timing_clock_deadline(const Timing *timing) {
    if (timing->clocks_heard == 0)
        return 0;
    uint64_t last = timing->clock_times[(timing->clocks_heard - 1) % CLOCKS_PER_BEAT];
    return last + samples_from_ms(CLOCK_PATIENCE_MS);
}

bool timing_follows_clock(const Timing *timing) {
    return timing->clocks_heard > 1 && timing->now < timing_clock_deadline(timing);
}

/* Clocks arrive with a millisecond or more of jitter, so the tempo is the mean over a beat. */
uint32_t timing_hear_clock(Timing *timing) {
    if (timing->now >= timing_clock_deadline(timing))
        timing->clocks_heard = 0;
    uint32_t span = timing->clocks_heard < CLOCKS_PER_BEAT ? timing->clocks_heard : CLOCKS_PER_BEAT;
    uint64_t samples = timing->now - timing->clock_times[(timing->clocks_heard - span) % CLOCKS_PER_BEAT];
    if (span > 0 && samples > 0)
        set_beats_per_second(timing, (float)span * MIX_RATE / (CLOCKS_PER_BEAT * (float)samples));
    timing->clock_times[timing->clocks_heard++ % CLOCKS_PER_BEAT] = timing->now;
    return timing->clock_position++;
}

uint32_t division_clocks(int division) {
    static const uint16_t CLOCKS[DIVISION_COUNT] = DIVISION_CLOCKS;
    return CLOCKS[division];
}

float timing_rate(const Timing *timing, int division, float free_hz) {
    if (division == 0)
        return free_hz;
    return timing->beats_per_second * CLOCKS_PER_BEAT / (float)division_clocks(division);
}
