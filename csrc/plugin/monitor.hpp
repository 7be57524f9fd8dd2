/* What a window shows of the sound, and what it plays. It and the audio thread never wait for each other. */
#pragma once

#include <array>
#include <atomic>

#include "plugin/tables.h"

namespace sidsynth {

/* As the last message on any channel left them, from 0 to 1. */
struct Wheels {
    float bend = 0.5f, mod = 0;
};

struct Reading {
    static constexpr size_t SCOPE_FRAMES = 4096;
    std::array<float, SCOPE_FRAMES> scope{}; /* the mean of both sides, oldest first */
    std::array<float, 2> peaks{};            /* since the reading before */
    EngineSnapshot engine{};                 /* held keys, voices, tempo and registers */
    Wheels wheels;
    uint32_t sample_rate = 0;
};

using ShortMessage = std::array<uint8_t, 3>; /* of MIDI */

class Monitor {
  public:
    /* The audio thread spends nothing on it unless it is watched. */
    void watch(bool on);
    /* Null if no audio has been made since the last call. Good until the next. */
    const Reading *read();
    /* These play on channel 1, at the start of the next block. Velocity 0 lets a key go. */
    void press(uint8_t key, uint8_t velocity);
    void move_bend(float position);
    void move_mod(float position);

    /* For the audio thread. */
    void hear(const float *stereo, size_t frames);
    void hear_midi(const uint8_t *bytes, size_t size);
    void publish(const Engine *engine, uint32_t sample_rate);
    /* False if none is waiting. */
    bool next_message(ShortMessage &message);

  private:
    static constexpr uint32_t MOST_MESSAGES = 512;

    void send(ShortMessage message, bool lets_go);

    std::atomic<bool> watched{false};
    std::atomic<bool> wanted{true}; /* true: `shared` is the audio thread's to fill */
    Reading shared, shown;
    std::array<float, Reading::SCOPE_FRAMES> ring{};
    size_t oldest = 0;
    std::array<float, 2> peaks{};
    Wheels wheels;
    ShortMessage messages[MOST_MESSAGES] = {};
    std::atomic<uint32_t> messages_in{0}, messages_out{0};
};

} // namespace sidsynth
