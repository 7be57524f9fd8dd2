/* A track's audio through two SIDs' filters and output stages. They run at a whole multiple of the host's
   rate, so the latency is a whole number of frames and the dry sound lines up with the wet. */
#pragma once

#include <array>
#include <vector>

extern "C" {
#include "chips/sid_analog.h"
#include "chips/sid_registers.h"
#include "dsp/resampler.h"
}

namespace sidsynth {

class StereoFilter {
  public:
    struct Settings {
        SidModel model;
        uint8_t mode; /* SID_LOWPASS, SID_BANDPASS and SID_HIGHPASS */
        uint8_t resonance;
        float cutoff_hz, brightness, drive_db, output_db, wet; /* brightness and wet are from 0 to 1 */
        float attack_ms, release_ms;
        bool gate_open, bypassed;
    };

    explicit StereoFilter(uint32_t sample_rate);
    uint32_t latency() const;

    /* For the audio thread. */
    void reset();
    /* The same samples however the frames are split. `outputs` may be `inputs`. */
    void process(const Settings &settings, const float *const inputs[2], float *const outputs[2],
                 size_t start, size_t end);

    const uint32_t sample_rate;

  private:
    static constexpr size_t TICK_FRAMES = 16; /* between settings of the registers */
    static constexpr size_t MOST_OVERSAMPLING = 16;

    struct Model {
        SidTables tables;
        std::array<uint16_t, SID_CUTOFFS> rising_cutoffs;
    };
    struct Delayed {
        float dry, drive; /* the drive is undone as its sound comes out */
    };
    struct Side {
        ~Side();
        Resampler up{}, down{};
        SidAnalog analog{};
        std::vector<Delayed> delay;
    };
    struct Gains {
        float drive, gate, wet, dry;
    };

    static Gains gains_for(const Settings &settings);
    void start_at(const Settings &settings);
    void set_registers(const Settings &settings);
    void run_side(Side &side, const Gains *each, const float *dry, float *out, size_t frames);

    const uint32_t oversampling;
    const float frame_smoothing, tick_smoothing;
    uint32_t padding = 0; /* chip samples that round the latency up */
    Model models[2];
    Side sides[2];
    const Model *model = models;
    bool started = false;
    size_t elapsed = 0; /* frames */
    float octaves = 0, brightness = 0;
    Gains gains{};
};

} // namespace sidsynth
