#include "plugin/monitor.hpp"

#include <algorithm>
#include <cmath>

namespace sidsynth {

void Monitor::watch(bool on) {
    watched = on;
}

const Reading *Monitor::read() {
    if (wanted)
        return nullptr;
    shown = shared;
    wanted = true;
    return &shown;
}

void Monitor::send(ShortMessage message, bool lets_go) {
    if (messages_in - messages_out >= (lets_go ? MOST_MESSAGES : MOST_MESSAGES - KEYS))
        return;
    messages[messages_in % MOST_MESSAGES] = message;
    messages_in++;
}

bool Monitor::next_message(ShortMessage &message) {
    if (messages_out == messages_in)
        return false;
    message = messages[messages_out % MOST_MESSAGES];
    messages_out++;
    return true;
}

void Monitor::hear(const float *stereo, size_t frames) {
    if (!watched)
        return;
    for (const float *frame = stereo; frame < stereo + 2 * frames; frame += 2) {
        ring[oldest] = (frame[0] + frame[1]) / 2;
        oldest = (oldest + 1) % ring.size();
        peaks = {std::max(peaks[0], std::abs(frame[0])), std::max(peaks[1], std::abs(frame[1]))};
    }
}

void Monitor::publish(const Engine *engine, uint32_t sample_rate) {
    if (!watched || !wanted)
        return;
    std::rotate_copy(ring.begin(), ring.begin() + long(oldest), ring.end(), shared.scope.begin());
    shared.peaks = peaks;
    peaks = {};
    engine_snapshot(engine, &shared.engine);
    shared.sample_rate = sample_rate;
    wanted = false;
}

} // namespace sidsynth
