#include "plugin/player.hpp"

#include <algorithm>
#include <cmath>

namespace sidsynth {

constexpr size_t CHUNK_FRAMES = 256;
constexpr double LOWEST_TEMPO = 4; /* beats a minute; MIDI's three bytes hold no slower one */
constexpr uint8_t NOTE_ON = 0x90;

Player::Player(const Knobs &knobs, Bank &bank, Monitor &monitor) : loader(knobs, bank), monitor(monitor) {
}

void Player::set_rate(double wanted) {
    uint32_t rate = uint32_t(std::fmin(std::fmax(std::round(wanted), 0), UINT32_MAX));
    if (rate == sample_rate)
        return;
    sample_rate = rate;
    engine.reset();
    engine.reset(engine_create(rate));
    loader.set_up(engine.get());
    reset();
}

void Player::reset() {
    if (engine)
        engine_reset(engine.get());
    loader.choose_again();
    tempo = 0;
}

void Player::follow(double beats_per_minute) {
    loader.follow();
    uint32_t wanted = beats_per_minute >= LOWEST_TEMPO ? uint32_t(std::round(60e6 / beats_per_minute)) : 0;
    if (wanted > 0 && wanted != tempo) {
        tempo = wanted;
        const uint8_t message[] = {0xFF, 0x51, 3, uint8_t(tempo >> 16), uint8_t(tempo >> 8), uint8_t(tempo)};
        midi(message, sizeof message);
    }
    for (uint8_t message[3] = {NOTE_ON}; monitor.next_press(message[1], message[2]);)
        midi(message, sizeof message);
    if (engine)
        monitor.publish(engine.get(), sample_rate);
}

void Player::midi(const uint8_t *bytes, size_t size) {
    send_command(engine.get(), COMMAND_MIDI, 0, bytes, size);
}

void Player::render(float *left, float *right, size_t frames) {
    float stereo[2 * CHUNK_FRAMES] = {};
    for (size_t done = 0, chunk; done < frames; done += chunk) {
        chunk = std::min(frames - done, CHUNK_FRAMES);
        if (engine)
            engine_process(engine.get(), nullptr, stereo, chunk);
        monitor.hear(stereo, chunk);
        for (size_t i = 0; i < chunk; i++) {
            left[done + i] = stereo[2 * i];
            right[done + i] = stereo[2 * i + 1];
        }
    }
}

} // namespace sidsynth
