/* The engine as a host drives it: MIDI, the transport and rendering. It plays as `sidsynth render --preset`
   does. Nothing that is marked for the audio thread allocates or waits. */
#pragma once

#include "plugin/monitor.hpp"
#include "plugin/slot_loader.hpp"

namespace sidsynth {

class Player {
  public:
    /* It is silent until it has a sample rate. */
    Player(const Knobs &knobs, Bank &bank, Monitor &monitor);

    /* Not while it renders. Does nothing if the rate is the same. */
    void set_rate(double sample_rate);

    /* For the audio thread. Each block begins with follow(). */
    void reset();
    void follow(double beats_per_minute);
    void midi(const uint8_t *bytes, size_t size);
    void render(float *left, float *right, size_t frames);

  private:
    SlotLoader loader;
    Monitor &monitor;
    std::unique_ptr<Engine, decltype(&engine_destroy)> engine{nullptr, engine_destroy};
    uint32_t sample_rate = 0;
    uint32_t tempo = 0; /* microseconds a beat */
};

} // namespace sidsynth
