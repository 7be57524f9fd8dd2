/* Plays timed register writes on one PSG, and the effects that Atari ST tunes make by writing to it from
   the interrupts of the 68901's timers. */
#pragma once

#include "chips/psg.h"

/* What an event does, besides writing to a register from 0 to 15. For all but the last two, channel c adds
   c. An effect that is given again keeps its phase, and takes the new period at its next interrupt. While it
   lasts, other writes to the channel's level are ignored. */
enum {
    PSG_EVENT_SQUARE = PSG_REGISTERS,                 /* "SID voice": the value and 0 in turn */
    PSG_EVENT_SINE = PSG_EVENT_SQUARE + PSG_CHANNELS, /* "sinus SID": the same, rounded to a sine */
    PSG_EVENT_DRUM = PSG_EVENT_SINE + PSG_CHANNELS,   /* the value is its number; tone and noise go off */
    PSG_EVENT_STOP = PSG_EVENT_DRUM + PSG_CHANNELS,   /* only another drum cuts a drum short */
    PSG_EVENT_BUZZER = PSG_EVENT_STOP + PSG_CHANNELS, /* "sync buzzer": restarts the envelope in this shape */
    PSG_EVENT_STOP_BUZZER,
};

enum {
    PSG_TIMER_HZ = 2457600,
    PSG_SHORTEST_TIMER_PERIOD = 40, /* a 68000 takes longer than this to serve an interrupt */
    PSG_LOG_MIN_CLOCK_HZ = 200000,  /* above every sample rate, so that a cycle never spans two frames */
};

typedef struct {
    uint32_t tick;
    uint16_t period; /* of an effect's timer */
    uint8_t target, value;
} PsgEvent;

typedef struct {
    const uint8_t *volumes;
    size_t length;
} PsgDrum;

typedef struct {
    const PsgEvent *events; /* in order of time */
    size_t event_count, loop_event;
    uint32_t ticks_per_second;
    uint32_t loop_ticks; /* 0 if it does not loop */
    const PsgDrum *drums;
    size_t drum_count;
    bool is_atari_st; /* heard through that machine's mixing */
} PsgLog;

typedef enum { PSG_TIMER_OFF, PSG_TIMER_SQUARE, PSG_TIMER_SINE, PSG_TIMER_DRUM, PSG_TIMER_BUZZER } PsgEffect;

typedef struct {
    PsgEffect effect;
    uint8_t value;
    uint32_t period;
    size_t step;             /* since the effect began */
    uint64_t due, due_cycle; /* the next step, in quarters of a timer tick and in chip cycles */
} PsgTimer;

/* May be copied by assignment. */
typedef struct {
    Psg chip;
    PsgLog log;
    size_t next_event;
    uint64_t looped_ticks, cycle, frame;
    PsgTimer timers[PSG_CHANNELS + 1]; /* the last is the buzzer's */
    uint8_t levels[PSG_CHANNELS];      /* as the log has them; the chip gets 0 for a muted channel */
    unsigned muted_channels;
} PsgLogPlayer;

/* The tables, and what the log points to, must outlive the player. */
void psg_log_init(PsgLogPlayer *player, const PsgTables *tables, uint32_t clock_hz, const PsgLog *log);

/* Mono. The samples do not depend on how the run is split into calls. */
void psg_log_render(PsgLogPlayer *player, float *out, size_t frames);

/* `channels` has a bit for each. */
void psg_log_mute(PsgLogPlayer *player, unsigned channels);

const uint8_t *psg_log_registers(const PsgLogPlayer *player);
