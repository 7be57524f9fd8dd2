/* The engine's sense of time. Voices are mixed at the SID's clock / 8, and "samples" are at that rate. */
#pragma once

#include "engine/voices/patch.h"
#include "engine/voices/transport.h"

enum { MIX_RATE = ENGINE_SID_CLOCK / 8, CLOCKS_PER_BEAT = 24 };

/* A voice's registers are worked out anew this often, about once a millisecond, and at each key event. */
enum { TICK_SAMPLES = 128 };

#define NEVER UINT64_MAX

typedef struct {
    uint64_t now; /* samples mixed so far */
    float beats_per_second;
    uint32_t clock_position; /* of the next MIDI clock, from the start of the song */
    bool stopped;
    uint32_t stopped_position;             /* where Continue goes on from; the clock may run meanwhile */
    uint32_t clocks_heard;                 /* in an unbroken run */
    uint64_t clock_times[CLOCKS_PER_BEAT]; /* of the last beat's clocks */
    Transport transport;
    uint64_t transport_at; /* the time for which its beat is true */
} Timing;

static inline uint64_t samples_from_ms(float ms) {
    return (uint64_t)(ms * (MIX_RATE / 1000.0f));
}

void timing_init(Timing *timing);

/* A running MIDI clock overrides it. */
void timing_set_tempo(Timing *timing, uint32_t microseconds_per_beat);

/* MIDI's Song Position, Stop and Continue. */
void timing_locate(Timing *timing, uint32_t clock_position);
void timing_stop(Timing *timing);
void timing_continue(Timing *timing);

/* Takes the tempo from a MIDI clock, and returns that clock's position. */
uint32_t timing_hear_clock(Timing *timing);

/* Whether a MIDI clock is setting the tempo. */
bool timing_follows_clock(const Timing *timing);

/* When to stop waiting for the next MIDI clock. In the past if none is running. */
uint64_t timing_clock_deadline(const Timing *timing);

typedef enum { TRANSPORT_STEADY, TRANSPORT_STARTED, TRANSPORT_STOPPED, TRANSPORT_JUMPED } TransportChange;

TransportChange timing_hear_transport(Timing *timing, const Transport *transport);

/* Whether what runs at this division now keeps to a DAW's grid. */
static inline bool timing_locks(const Timing *timing, int division) {
    return division != 0 && timing->transport.playing;
}

/* The song position at a time, in steps of so many clocks. Steps that fit the bar start with it. */
double timing_grid_position(const Timing *timing, uint32_t clocks, uint64_t time);

uint32_t division_clocks(int division);

/* The rate of a division at the present tempo, or `free_hz` for division 0. */
float timing_rate(const Timing *timing, int division, float free_hz);
