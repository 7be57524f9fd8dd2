#include "plugin/monitor.hpp"

#include <algorithm>
#include <cmath>

namespace sidsynth {

constexpr uint8_t NOTE_ON = 0x90, CONTROL_CHANGE = 0xB0, PITCH_BEND = 0xE0;
constexpr uint8_t MOD_WHEEL = 1, RESET_CONTROLLERS = 121;
constexpr int BEND_STEPS = 0x4000;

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

void Monitor::press(uint8_t key, uint8_t velocity) {
    send({NOTE_ON, key, velocity}, velocity == 0);
}

void Monitor::move_bend(float position) {
    int value = std::min(int(std::lround(position * BEND_STEPS)), BEND_STEPS - 1);
    send({PITCH_BEND, uint8_t(value & 0x7F), uint8_t(value >> 7)}, position == Wheels{}.bend);
}

void Monitor::move_mod(float position) {
    send({CONTROL_CHANGE, MOD_WHEEL, uint8_t(std::lround(127 * position))}, false);
}

/* While the host is not processing, room is kept to let the keys and the bend go. */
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

void Monitor::hear_midi(const uint8_t *bytes, size_t size) {
    uint8_t kind = size == 3 ? bytes[0] & 0xF0 : 0;
    if (kind == PITCH_BEND)
        wheels.bend = float((bytes[2] & 0x7F) << 7 | (bytes[1] & 0x7F)) / BEND_STEPS;
    else if (kind == CONTROL_CHANGE && bytes[1] == MOD_WHEEL)
        wheels.mod = float(bytes[2] & 0x7F) / 127;
    else if (kind == CONTROL_CHANGE && bytes[1] == RESET_CONTROLLERS)
        wheels = {};
}

void Monitor::publish(const Engine *engine, uint32_t sample_rate) {
    if (!watched || !wanted)
        return;
    std::rotate_copy(ring.begin(), ring.begin() + long(oldest), ring.end(), shared.scope.begin());
    shared.peaks = peaks;
    peaks = {};
    engine_snapshot(engine, &shared.engine);
    shared.wheels = wheels;
    shared.sample_rate = sample_rate;
    wanted = false;
}

} // namespace sidsynth
