/* Loads a saved state whole or not at all. In CLAP and VST3, DPF hands over our text and then each knob in
   turn, with no word of whether the stream was cut off. So all of it waits here until the last knob has come.
 */
#pragma once

#include <atomic>
#include <thread>

#include "plugin/instrument.hpp"

namespace sidsynth {

class Restorer {
  public:
    /* An LV2 host sets the knobs itself, so there none follow. */
    void begin(Instrument &instrument, const char *text, bool knobs_follow) {
        verdict = read_state(text, state);
        expected = state.knobs;
        received = 0;
        if (verdict != Verdict::good) {
            complain("the saved state", verdict);
            expected = KNOB_COUNT;
        }
        if (knobs_follow)
            loader = std::this_thread::get_id();
        else if (verdict == Verdict::good)
            instrument.bank.restore(state, nullptr);
    }

    /* False for a knob that is no part of a state, such as automation on the audio thread. */
    bool take(Instrument &instrument, uint32_t knob, float value) {
        if (loader != std::this_thread::get_id())
            return false;
        if (knob != received) {
            end();
            return false;
        }
        knobs[received++] = value;
        if (received == expected) {
            if (verdict == Verdict::good)
                instrument.bank.restore(state, knobs);
            end();
        }
        return true;
    }

    /* A thread that does anything else has finished loading. */
    void end() {
        std::thread::id self = std::this_thread::get_id();
        loader.compare_exchange_strong(self, std::thread::id());
    }

  private:
    std::atomic<std::thread::id> loader{std::thread::id()};
    SavedState state;
    Verdict verdict = Verdict::good;
    uint32_t expected = 0, received = 0;
    float knobs[MAX_KNOBS];
};

} // namespace sidsynth
