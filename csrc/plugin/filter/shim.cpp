/* Joins the filter to the DISTRHO Plugin Framework: its parameters, and the keys that open its gate. */
#include <algorithm>
#include <atomic>
#include <bitset>
#include <memory>

#include "plugin/filter/stereo_filter.hpp"
#include "plugin/plugin_base.hpp"

START_NAMESPACE_DISTRHO

namespace {

enum Scale { LINEAR, WHOLE, LOGARITHMIC };

struct Control {
    const char *symbol, *name, *unit, *help;
    float low, high, usual;
    Scale scale;
    const char *const *labels = nullptr;
};

const char *const CHIP_NAMES[] = {"6581", "8580"}, *const GATE_NAMES[] = {"Always open", "MIDI notes"};
/* In the order of the chip's mode bits. */
const char *const MODE_NAMES[] = {"Low-pass",           "Band-pass",        "Low + band-pass",  "High-pass",
                                  "Notch (low + high)", "Band + high-pass", "Low + band + high"};

/* Projects hold these places, symbols and ranges. A new one goes at the end. */
enum { CHIP, BRIGHTNESS, MODE, CUTOFF, RESONANCE, DRIVE, OUTPUT, MIX, GATE, ATTACK, RELEASE, BYPASS, COUNT };
const Control CONTROLS[COUNT] = {
    {"chip", "Chip", "", "The 6581 distorts; the 8580 is clean.", 0, 1, 0, WHOLE, CHIP_NAMES},
    {"brightness", "Brightness", "%", "From the darkest 6581 to the brightest.", 0, 100, 50, LINEAR},
    {"mode", "Mode", "", "Which of the filter's outputs are heard.", 0, 6, 0, WHOLE, MODE_NAMES},
    {"cutoff", "Cutoff", "Hz", "As near as an average chip gets.", 30, 20000, 1500, LOGARITHMIC},
    {"resonance", "Resonance", "", "Emphasis at the cutoff, in the chip's steps.", 0, 15, 8, WHOLE},
    {"drive", "Drive", "dB", "Level into the 6581, taken off again after it.", -24, 24, 0, LINEAR},
    {"output", "Output", "dB", "Level of the dry and the wet sound.", -24, 24, 0, LINEAR},
    {"mix", "Dry/Wet", "%", "The filtered sound's share.", 0, 100, 100, LINEAR},
    {"gate", "Gate", "", "Whether audio enters the filter only while a key is down.", 0, 1, 0, WHOLE,
     GATE_NAMES},
    {"gate_attack", "Gate Attack", "ms", "Time to open.", 1, 8000, 5, LOGARITHMIC},
    {"gate_release", "Gate Release", "ms", "Time to fall by 60 dB.", 1, 24000, 100, LOGARITHMIC},
    {"bypass", "Bypass", "", "The dry sound, with the same latency.", 0, 1, 0, WHOLE},
};

constexpr uint8_t NOTE_OFF = 0x80, NOTE_ON = 0x90, CONTROL_CHANGE = 0xB0;
constexpr uint8_t ALL_SOUND_OFF = 120, ALL_NOTES_OFF = 123;
constexpr double LOWEST_RATE = 1000, HIGHEST_RATE = 3072000;
constexpr double TAIL_SECONDS = 0.5; /* resonance at the lowest cutoff, and the output's coupling capacitor */

class SidsynthFilter : public PluginBase {
  public:
    SidsynthFilter() : PluginBase(COUNT, 0, 0) {
        for (uint32_t index = 0; index < COUNT; index++)
            positions[index] = position_for(index, CONTROLS[index].usual);
        sampleRateChanged(getSampleRate());
    }

  protected:
    const char *getLabel() const override {
        return "sidsynth_filter";
    }
    const char *getDescription() const override {
        return "The filter of the Commodore 64's SID";
    }
    int64_t getUniqueId() const override {
        return d_cconst('S', 'i', 'd', 'F');
    }

    /* LV2 wants a group for each direction. */
    void initAudioPort(bool input, uint32_t index, AudioPort &port) override {
        PluginBase::initAudioPort(input, index, port);
        if (is_lv2)
            port.groupId = kPortGroupNone;
    }

    void initParameter(uint32_t index, Parameter &parameter) override {
        if (index == BYPASS)
            return parameter.initDesignation(kParameterDesignationBypass);
        const Control &control = CONTROLS[index];
        parameter.hints = kParameterIsAutomatable | (control.scale == WHOLE ? kParameterIsInteger : 0);
        if (control.scale == LOGARITHMIC)
            parameter.hints |= is_lv2 ? kParameterIsLogarithmic : kParameterIsExponent;
        parameter.symbol = control.symbol;
        parameter.name = control.name;
        parameter.unit = control.unit;
        parameter.description = control.help;
        parameter.ranges =
            ParameterRanges(position_for(index, control.usual), position_for(index, control.low),
                            position_for(index, control.high));
        if (control.labels)
            set_choices(parameter, control.labels);
    }

    float getParameterValue(uint32_t index) const override {
        return positions[index];
    }

    void setParameterValue(uint32_t index, float position) override {
        if (index < COUNT && !std::isnan(position))
            positions[index] = std::clamp(position, position_for(index, CONTROLS[index].low),
                                          position_for(index, CONTROLS[index].high));
    }

    uint32_t getTail() const override {
        return uint32_t(TAIL_SECONDS * getSampleRate());
    }

    void sampleRateChanged(double sample_rate) override {
        uint32_t rate = uint32_t(std::lround(std::fmin(std::fmax(sample_rate, LOWEST_RATE), HIGHEST_RATE)));
        if (!filter || filter->sample_rate != rate)
            filter = std::make_unique<sidsynth::StereoFilter>(rate);
        setLatency(filter->latency());
    }

    /* Hosts may call this on the audio thread. Only LV2 comes here with a rate that is news. */
    void activate() override {
        sampleRateChanged(getSampleRate());
        filter->reset();
        keys.fill({});
    }

    void run(const float **inputs, float **outputs, uint32_t frames, const MidiEvent *events,
             uint32_t count) override {
        uint32_t done = 0;
        for (uint32_t i = 0; i <= count; i++) {
            uint32_t due = i < count ? std::clamp(events[i].frame, done, frames) : frames;
            if (due > done)
                filter->process(settings(), inputs, outputs, done, due);
            done = due;
            if (i < count && events[i].size == 3)
                hear(events[i].data);
        }
    }

  private:
    bool is_exponent(uint32_t index) const {
        return CONTROLS[index].scale == LOGARITHMIC && !is_lv2;
    }

    float position_for(uint32_t index, float value) const {
        return is_exponent(index) ? std::log2(value) : value;
    }

    float value(uint32_t index) const {
        float position = positions[index];
        return is_exponent(index)               ? std::exp2(position)
               : CONTROLS[index].scale == WHOLE ? std::round(position)
                                                : position;
    }

    sidsynth::StereoFilter::Settings settings() const {
        bool key_down = std::any_of(keys.begin(), keys.end(), [](const auto &held) { return held.any(); });
        return {.model = value(CHIP) == 0 ? SID_6581 : SID_8580,
                .mode = uint8_t((value(MODE) + 1) * SID_LOWPASS),
                .resonance = uint8_t(value(RESONANCE)),
                .cutoff_hz = value(CUTOFF),
                .brightness = value(BRIGHTNESS) / 100,
                .drive_db = value(DRIVE),
                .output_db = value(OUTPUT),
                .wet = value(MIX) / 100,
                .attack_ms = value(ATTACK),
                .release_ms = value(RELEASE),
                .gate_open = value(GATE) == 0 || key_down,
                .bypassed = value(BYPASS) != 0};
    }

    void hear(const uint8_t *message) {
        uint8_t kind = message[0] & 0xF0;
        std::bitset<KEYS> &held = keys[message[0] % CHANNELS];
        if (message[0] == MidiEvent::kChoke)
            keys[message[1] % CHANNELS][message[2] % KEYS] = false;
        else if (kind == NOTE_ON || kind == NOTE_OFF)
            held[message[1] % KEYS] = kind == NOTE_ON && message[2] > 0;
        else if (kind == CONTROL_CHANGE && (message[1] == ALL_SOUND_OFF || message[1] >= ALL_NOTES_OFF))
            held.reset();
    }

    const bool is_lv2 = format_is("LV2");
    std::atomic<float> positions[COUNT];
    std::unique_ptr<sidsynth::StereoFilter> filter;
    std::array<std::bitset<KEYS>, CHANNELS> keys;
};

} // namespace

Plugin *createPlugin() {
    return new SidsynthFilter();
}

END_NAMESPACE_DISTRHO
