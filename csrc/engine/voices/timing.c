#include "engine/voices/timing.h"

#include "dsp/scalar.h"

static const float SLOWEST_TEMPO = 10 / 60.0f, FASTEST_TEMPO = 1000 / 60.0f;
static const float CLOCK_PATIENCE_MS = 250; /* one clock at the slowest tempo */
static const double ROUNDING_SECONDS = 1e-4, LATEST_BEAT = 1e8;
/* A tempo that changed within the last block has moved the song too. */
static const double LEAST_JUMP_BEATS = 0.05, LEAST_JUMP_BEATS_AT_NEW_TEMPO = 0.5;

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

static double song_beat(const Timing *timing, uint64_t time) {
    double seconds = (double)(int64_t)(time - timing->transport_at) / MIX_RATE;
    return timing->transport.beat + seconds * timing->transport.beats_per_minute / 60;
}

TransportChange timing_hear_transport(Timing *timing, const Transport *transport) {
    Transport *own = &timing->transport, heard = *transport;
    bool has_tempo = heard.beats_per_minute > 0;
    heard.playing &= has_tempo && fabs(heard.beat) < LATEST_BEAT && fabs(heard.bar_start) < LATEST_BEAT;
    if (has_tempo)
        timing_set_tempo(timing, (uint32_t)round(60e6 / fmax(heard.beats_per_minute, 60 * SLOWEST_TEMPO)));
    heard.beats_per_minute = clampf(heard.beats_per_minute, 60 * SLOWEST_TEMPO, 60 * FASTEST_TEMPO);
    double error = fabs(heard.beat - song_beat(timing, timing->now));
    bool same_tempo = heard.beats_per_minute == own->beats_per_minute, was_playing = own->playing;
    /* Hosts round their positions, and following each would make the sound depend on the block size. */
    if (was_playing && heard.playing && same_tempo && error < ROUNDING_SECONDS * timing->beats_per_second)
        heard.beat = own->beat;
    else
        timing->transport_at = timing->now;
    *own = heard;
    if (heard.playing != was_playing)
        return heard.playing ? TRANSPORT_STARTED : TRANSPORT_STOPPED;
    bool jumped = heard.playing && error > (same_tempo ? LEAST_JUMP_BEATS : LEAST_JUMP_BEATS_AT_NEW_TEMPO);
    return jumped ? TRANSPORT_JUMPED : TRANSPORT_STEADY;
}

double timing_grid_position(const Timing *timing, uint32_t clocks, uint64_t time) {
    double beats = (double)clocks / CLOCKS_PER_BEAT, steps_in_bar = timing->transport.bar_beats / beats;
    bool fits_bar = steps_in_bar > 0.5 && fabs(steps_in_bar - round(steps_in_bar)) < 1e-3;
    double origin = fits_bar ? remainder(timing->transport.bar_start, beats) : 0;
    return (song_beat(timing, time) - origin) / beats;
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
