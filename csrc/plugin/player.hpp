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

    /* For any thread: the most frames that can sound after the last key is let go. */
    uint32_t tail() const;

    /* For the audio thread. Each block begins with follow(). */
    void reset();
    void follow(const Transport &transport);
    void locate(const Transport &transport);
    void choke(uint8_t channel, uint8_t key);
    void midi(const uint8_t *bytes, size_t size);
    void render(float *left, float *right, size_t frames);

  private:
    void follow_midi_rules();
    void set_tail();

    const Knobs &knobs;
    SlotLoader loader;
    Monitor &monitor;
    std::unique_ptr<Engine, decltype(&engine_destroy)> engine{nullptr, engine_destroy};
    uint32_t sample_rate = 0;
    uint16_t general_midi_slot = 0;
    int channel_10 = -1, program_changes = -1; /* as the engine has them */
    float effects_seconds = 0;                 /* whole, so that the host seldom hears of a change */
    std::atomic<uint32_t> tail_frames{0};
};

} // namespace sidsynth
