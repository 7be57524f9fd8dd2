/* Where the host's song is, in quarter notes. CLAP and VST3 hosts say so in every block. An LV2 host gives
   bars and beats, and only when they do not follow from what it last said. */
#pragma once

#include "DistrhoPlugin.hpp"
#include "engine/voices/transport.h"

namespace sidsynth {

class SongPosition {
  public:
    void hear(const DISTRHO::SongReport &report, double sample_rate);
    void advance(uint32_t frames, double sample_rate);
    Transport transport() const;

  private:
    void hear_bar_and_beat(const DISTRHO::SongReport &report, bool continues, bool same_meter,
                           bool same_tempo, double sample_rate);
    double mixed_reading(double bar_beat, double expected) const;
    void learn_tempo_unit(double told_beat, double sample_rate);
    double bar_length() const;

    bool known = false;
    double speed = 0, tempo = 120, beats_per_bar = 4, beat_unit = 4;
    double frame = NAN, beat = 0, bar_start = 0;

    /* LV2 only. */
    double earlier_meters = 0; /* what bars in other meters add to the position */
    double tempo_unit = 1;     /* in quarter notes */
    bool mixes_units = false;  /* see mixed_reading */
    double mixed_lead = 0;     /* of that reading over `beat` */
    double steady_since_frame = 0, steady_since_beat = 0;
};

} // namespace sidsynth
