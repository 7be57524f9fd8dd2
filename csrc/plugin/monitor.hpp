/* What a window shows of the sound. The audio thread writes and one other thread reads; neither waits. */
#pragma once

#include <array>
#include <atomic>

#include "plugin/tables.h"

namespace sidsynth {

struct Reading {
    static constexpr size_t SCOPE_FRAMES = 2048;
    std::array<float, SCOPE_FRAMES> scope{}; /* the mean of both sides, oldest first */
    std::array<float, 2> peaks{};            /* since the reading before */
    EngineSnapshot engine{}; /* held keys, voices, tempo, and values as controllers left them */
    uint32_t sample_rate = 0;
};

class Monitor {
  public:
    /* The audio thread spends nothing on it unless it is watched. */
    void watch(bool on);
    /* Null if no audio has been made since the last call. Good until the next. */
    const Reading *read();
    /* Plays a key on channel 1, at the start of the next block. Velocity 0 lets it go. */
    void press(uint8_t key, uint8_t velocity);

    /* For the audio thread. */
    void hear(const float *stereo, size_t frames);
    void publish(const Engine *engine, uint32_t sample_rate);
    /* False if no key is waiting. */
    bool next_press(uint8_t &key, uint8_t &velocity);

  private:
    static constexpr uint32_t MOST_PRESSES = 512;

    std::atomic<bool> watched{false};
    std::atomic<bool> wanted{true}; /* true: `shared` is the audio thread's to fill */
    Reading shared, shown;
    std::array<float, Reading::SCOPE_FRAMES> ring{};
    size_t oldest = 0;
    std::array<float, 2> peaks{};
    std::array<uint8_t, 2> presses[MOST_PRESSES] = {};
    std::atomic<uint32_t> presses_in{0}, presses_out{0};
};

} // namespace sidsynth
