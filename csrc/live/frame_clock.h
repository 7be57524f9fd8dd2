/* Maps the time at which an event arrived to the frame at which it sounds, a constant delay later.

   A driver may call late, in bursts, or for blocks of varying sizes, so no single call says where the
   stream is. What holds still is the furthest that rendering ever gets ahead of the system's clock. An event
   placed that far ahead never falls on a frame that is already made, and no shorter delay can promise that.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* A lead is the seconds of audio rendered, less the system's time. */
typedef struct {
    double sample_rate;
    double lead, earlier_lead;                  /* the greatest in this span of time, and in the one before */
    double span_start;                          /* seconds */
    double last_lead, last_call, last_duration; /* of the latest block, in seconds */
} FrameClock;

/* The system's monotonic clock, in seconds. Every time stamp is on it. */
double frame_clock_now(void);

void frame_clock_init(FrameClock *clock, uint32_t sample_rate);
/* Call as each block begins. */
void frame_clock_follow(FrameClock *clock, double now, uint64_t first_frame, size_t frames);
uint64_t frame_clock_frame(const FrameClock *clock, double arrival);
/* The other way, and a block later: a steady time for a frame, which is not yet past when it is made. */
double frame_clock_time(const FrameClock *clock, uint64_t frame);
