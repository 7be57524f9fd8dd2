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

/* While the host is not processing, room is kept to let every key go. */
void Monitor::press(uint8_t key, uint8_t velocity) {
    if (presses_in - presses_out >= (velocity ? MOST_PRESSES - KEYS : MOST_PRESSES))
        return;
    presses[presses_in % MOST_PRESSES] = {uint8_t(key & 0x7F), uint8_t(velocity & 0x7F)};
    presses_in++;
}

bool Monitor::next_press(uint8_t &key, uint8_t &velocity) {
    if (presses_out == presses_in)
        return false;
    key = presses[presses_out % MOST_PRESSES][0];
    velocity = presses[presses_out % MOST_PRESSES][1];
    presses_out++;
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
