#include "live/frame_clock.h"

#include <math.h>
#include <stdbool.h>

#include "dsp/system.h"

/* Forgetting a lead after two spans follows a sound card's drift, and the time lost in a short dropout. */
static const double SPAN_SECONDS = 1;
/* What the host may take to bring a stamped event to the audio thread. */
static const double HANDOVER_SECONDS = 0.002;
/* A driver that rests this far behind, and a block more, has lost that time for good. */
static const double STALL_SECONDS = 0.03;

double frame_clock_now(void) {
    return system_monotonic_seconds();
}

void frame_clock_init(FrameClock *clock, uint32_t sample_rate) {
    *clock = (FrameClock){
        .sample_rate = sample_rate, .lead = -INFINITY, .earlier_lead = -INFINITY, .last_lead = -INFINITY};
}

static double greatest_lead(const FrameClock *clock) {
    return fmax(clock->lead, clock->earlier_lead);
}

void frame_clock_follow(FrameClock *clock, double now, uint64_t first_frame, size_t frames) {
    /* Within a burst the driver is still catching up, so only a block that it rested after is judged. */
    bool has_rested = now - clock->last_call > 0.9 * clock->last_duration;
    if (has_rested && clock->last_lead < greatest_lead(clock) - STALL_SECONDS - clock->last_duration)
        clock->lead = clock->earlier_lead = clock->last_lead;
    if (now - clock->span_start >= SPAN_SECONDS) {
        clock->earlier_lead = clock->lead;
        clock->lead = -INFINITY;
        clock->span_start = now;
    }
    clock->last_lead = (double)(first_frame + frames) / clock->sample_rate - now;
    clock->last_call = now;
    clock->last_duration = (double)frames / clock->sample_rate;
    clock->lead = fmax(clock->lead, clock->last_lead);
}

uint64_t frame_clock_frame(const FrameClock *clock, double arrival) {
    double frame = (arrival + greatest_lead(clock) + HANDOVER_SECONDS) * clock->sample_rate;
    return frame > 0 ? (uint64_t)(frame + 0.5) : 0;
}

double frame_clock_time(const FrameClock *clock, uint64_t frame) {
    return (double)frame / clock->sample_rate - greatest_lead(clock) + clock->last_duration;
}
