/* Joins the instrument to the DISTRHO Plugin Framework, which makes the CLAP, VST3 and LV2 of it. */
#include <algorithm>
#include <cstring>

#include "DistrhoPlugin.hpp"
#include "DistrhoPluginUtils.hpp"
#include "plugin/restorer.hpp"

START_NAMESPACE_DISTRHO

namespace {

constexpr uint32_t MOST_SORTED_EVENTS = 4096;
constexpr uint8_t CONTROL_CHANGE = 0xB0, PITCH_BEND = 0xE0;

bool format_is(const char *name) {
    return std::strcmp(getPluginFormatName(), name) == 0;
}

/* VST3 carries controllers apart from notes and from each other, so their order within a frame is lost. This
   is the order that makes sense: an RPN's number, its data, other controllers, then notes. */
int rank_in_frame(const MidiEvent &event) {
    if (event.data[0] < CONTROL_CHANGE)
        return 3;
    uint8_t controller = (event.data[0] & 0xF0) == CONTROL_CHANGE ? event.data[1] : 0;
    return controller >= 98 && controller <= 101 ? 0 : controller == 6 ? 1 : 2;
}

bool comes_before(const MidiEvent *a, const MidiEvent *b) {
    if (a->frame != b->frame)
        return a->frame < b->frame;
    return rank_in_frame(*a) != rank_in_frame(*b) ? rank_in_frame(*a) < rank_in_frame(*b) : a < b;
}

class Sidsynth : public Plugin {
  public:
    Sidsynth() : Plugin(KNOB_COUNT, 0, 1) {
        instrument.player.set_rate(getSampleRate());
    }

  protected:
    const char *getLabel() const override {
        return DISTRHO_PLUGIN_NAME;
    }
    const char *getDescription() const override {
        return "Commodore 64 SID and AY-3-8910 synthesizer";
    }
    const char *getMaker() const override {
        return DISTRHO_PLUGIN_NAME;
    }
    const char *getLicense() const override {
        return "MIT";
    }
    uint32_t getVersion() const override {
        return d_version(VERSION[0], VERSION[1], VERSION[2]);
    }
    int64_t getUniqueId() const override {
        return d_cconst('S', 'i', 'd', 'S');
    }

    void initAudioPort(bool input, uint32_t index, AudioPort &port) override {
        port.groupId = kPortGroupStereo;
        Plugin::initAudioPort(input, index, port);
    }

    void initParameter(uint32_t index, Parameter &parameter) override {
        const Knob &knob = KNOBS[index];
        parameter.hints = kParameterIsAutomatable | (knob.whole ? kParameterIsInteger : 0);
        parameter.symbol = knob.symbol;
        parameter.name = knob.name;
        parameter.unit = knob.unit;
        parameter.description = knob.help;
        parameter.ranges = ParameterRanges(knob.rest, knob.low, knob.high);
        if (!knob.labels)
            return;
        ParameterEnumerationValues &choices = parameter.enumValues;
        choices.count = static_cast<uint8_t>(knob.high + 1);
        choices.restrictedMode = true;
        ParameterEnumerationValue *values = new ParameterEnumerationValue[choices.count];
        for (int i = 0; i < choices.count; i++)
            values[i] = ParameterEnumerationValue(static_cast<float>(i), knob.labels[i]);
        choices.values = values;
    }

    void initState(uint32_t, State &state) override {
        state.key = "sound";
        state.label = "Sound";
        state.hints = kStateIsOnlyForDSP;
    }

    float getParameterValue(uint32_t index) const override {
        return instrument.knobs.position(index);
    }

    void setParameterValue(uint32_t index, float value) override {
        if (!restorer.take(instrument, index, value))
            instrument.knobs.turn(index, value);
    }

    String getState(const char *) const override {
        return String(instrument.bank.state().c_str());
    }

    void setState(const char *, const char *text) override {
        if (*text)
            restorer.begin(instrument, text, !format_is("LV2"));
    }

    void sampleRateChanged(double sample_rate) override {
        instrument.player.set_rate(sample_rate);
    }

    /* VST3 hosts may call this on the audio thread. Only LV2 comes here with a rate that is news. */
    void activate() override {
        restorer.end();
        instrument.player.set_rate(getSampleRate());
        instrument.player.reset();
    }

    void run(const float **, float **outputs, uint32_t frames, const MidiEvent *events,
             uint32_t count) override {
        restorer.end();
        instrument.player.follow(getTimePosition().bbt.beatsPerMinute);
        bool sorts = is_vst3 && count <= MOST_SORTED_EVENTS;
        if (sorts) {
            for (uint32_t i = 0; i < count; i++)
                sorted[i] = &events[i];
            std::sort(sorted, sorted + count, comes_before);
        }
        uint32_t done = 0;
        for (uint32_t i = 0; i < count; i++) {
            const MidiEvent &event = sorts ? *sorted[i] : events[i];
            uint32_t due = std::min(std::max(event.frame, done), frames);
            instrument.player.render(outputs[0] + done, outputs[1] + done, due - done);
            done = due;
            play(event);
        }
        instrument.player.render(outputs[0] + done, outputs[1] + done, frames - done);
    }

  private:
    void play(const MidiEvent &event) {
        const uint8_t *bytes = event.size > MidiEvent::kDataSize ? event.dataExt : event.data;
        /* DPF's VST3 makes 16384 of a full bend upwards, which would wrap to a full bend down. */
        const uint8_t top_bend[] = {bytes[0], 0x7F, 0x7F};
        bool overflows = event.size == 3 && (bytes[0] & 0xF0) == PITCH_BEND && bytes[2] > 0x7F;
        instrument.player.midi(overflows ? top_bend : bytes, event.size);
    }

    sidsynth::Instrument instrument;
    const bool is_vst3 = format_is("VST3");
    sidsynth::Restorer restorer;
    const MidiEvent *sorted[MOST_SORTED_EVENTS];
};

} // namespace

Plugin *createPlugin() {
    return new Sidsynth();
}

END_NAMESPACE_DISTRHO
