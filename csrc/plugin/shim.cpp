/* Joins the instrument to the DISTRHO Plugin Framework, which makes the CLAP, VST3 and LV2 of it. */
#include <algorithm>
#include <string_view>
#include <vector>

#include "plugin/plugin_base.hpp"
#include "plugin/restorer.hpp"
#include "plugin/shim.hpp"
#include "plugin/song_position.hpp"

START_NAMESPACE_DISTRHO

namespace {

constexpr uint32_t MOST_SORTED_EVENTS = 4096, MOST_SONG_REPORTS = 64;
constexpr uint8_t CONTROL_CHANGE = 0xB0, PROGRAM_CHANGE = 0xC0, PITCH_BEND = 0xE0;

/* The knobs' groups, each once. */
std::vector<std::string_view> group_names() {
    std::vector<std::string_view> names;
    for (const Knob *knob = KNOBS; knob < KNOBS + KNOB_COUNT; knob++)
        if (std::find(names.begin(), names.end(), knob->group) == names.end())
            names.push_back(knob->group);
    return names;
}

/* VST3 carries controllers apart from notes and from each other, so their order within a frame is lost. This
   is the order that makes sense. */
enum Rank { SYSEX, BANK, PROGRAM, RPN_NUMBER, RPN_DATA, OTHER_CONTROLLER, NOTE };

Rank rank_in_frame(const MidiEvent &event) {
    uint8_t kind = event.data[0] & 0xF0, controller = event.data[1];
    if (event.size > MidiEvent::kDataSize)
        return SYSEX;
    if (kind != CONTROL_CHANGE)
        return kind < CONTROL_CHANGE ? NOTE : kind == PROGRAM_CHANGE ? PROGRAM : OTHER_CONTROLLER;
    if (controller == 0 || controller == 32)
        return BANK;
    return controller >= 98 && controller <= 101 ? RPN_NUMBER : controller == 6 ? RPN_DATA : OTHER_CONTROLLER;
}

bool comes_before(const MidiEvent *a, const MidiEvent *b) {
    if (a->frame != b->frame)
        return a->frame < b->frame;
    return rank_in_frame(*a) != rank_in_frame(*b) ? rank_in_frame(*a) < rank_in_frame(*b) : a < b;
}

class Sidsynth : public PluginBase {
  public:
    Sidsynth() : PluginBase(KNOB_COUNT, 0, 1) {
        instrument.player.set_rate(getSampleRate());
    }

  protected:
    const char *getLabel() const override {
        return DISTRHO_PLUGIN_NAME;
    }
    const char *getDescription() const override {
        return "Commodore 64 SID and AY-3-8910 synthesizer";
    }
    int64_t getUniqueId() const override {
        return d_cconst('S', 'i', 'd', 'S');
    }

    void initPortGroup(uint32_t id, PortGroup &group) override {
        group.name = groups[id].data();
        group.symbol = String("group_") + String(group.name).toBasic().toLower();
    }

    void initParameter(uint32_t index, Parameter &parameter) override {
        const Knob &knob = KNOBS[index];
        parameter.hints = kParameterIsAutomatable | (knob.whole ? kParameterIsInteger : 0);
        parameter.symbol = knob.symbol;
        parameter.name = knob.name;
        parameter.unit = knob.unit;
        parameter.description = knob.help;
        parameter.ranges = ParameterRanges(knob.rest, knob.low, knob.high);
        parameter.groupId = uint32_t(std::find(groups.begin(), groups.end(), knob.group) - groups.begin());
        if (knob.labels)
            set_choices(parameter, knob.labels);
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

    /* CLAP and VST3 hosts may call this on the audio thread. Only LV2 comes here with a rate that is news. */
    void activate() override {
        restorer.end();
        instrument.player.set_rate(getSampleRate());
        instrument.player.reset();
    }

    uint32_t getTail() const override {
        return instrument.player.tail();
    }

    void reportSong(const SongReport &report) override {
        report_count = std::min(report_count + 1, MOST_SONG_REPORTS);
        reports[report_count - 1] = report;
    }

    void run(const float **, float **outputs, uint32_t frames, const MidiEvent *events,
             uint32_t count) override {
        restorer.end();
        for (done = reports_heard = 0; reports_heard < report_count && reports[reports_heard].frame == 0;)
            song.hear(reports[reports_heard++], getSampleRate());
        instrument.player.follow(song.transport());
        bool sorts = is_vst3 && count <= MOST_SORTED_EVENTS;
        if (sorts) {
            for (uint32_t i = 0; i < count; i++)
                sorted[i] = &events[i];
            std::sort(sorted, sorted + count, comes_before);
        }
        for (uint32_t i = 0; i < count; i++) {
            const MidiEvent &event = sorts ? *sorted[i] : events[i];
            follow_song_until(std::min(event.frame, frames), outputs);
            play(event);
        }
        follow_song_until(frames, outputs);
        report_count = 0;
    }

  private:
    /* The song may loop or change its tempo within a block. */
    void follow_song_until(uint32_t frame, float **outputs) {
        for (; reports_heard < report_count && reports[reports_heard].frame <= frame; reports_heard++) {
            render_until(reports[reports_heard].frame, outputs);
            song.hear(reports[reports_heard], getSampleRate());
            instrument.player.locate(song.transport());
        }
        render_until(frame, outputs);
    }

    void render_until(uint32_t frame, float **outputs) {
        if (frame <= done)
            return;
        instrument.player.render(outputs[0] + done, outputs[1] + done, frame - done);
        song.advance(frame - done, getSampleRate());
        done = frame;
    }

    void play(const MidiEvent &event) {
        if (event.size == 3 && event.data[0] == MidiEvent::kChoke)
            return instrument.player.choke(event.data[1], event.data[2]);
        const uint8_t *bytes = event.size > MidiEvent::kDataSize ? event.dataExt : event.data;
        /* DPF's VST3 makes 16384 of a full bend upwards, which would wrap to a full bend down. */
        const uint8_t top_bend[] = {bytes[0], 0x7F, 0x7F};
        bool overflows = event.size == 3 && (bytes[0] & 0xF0) == PITCH_BEND && bytes[2] > 0x7F;
        instrument.player.midi(overflows ? top_bend : bytes, event.size);
    }

    sidsynth::Instrument instrument;
    friend sidsynth::Instrument &sidsynth::instrument_of(void *);
    const bool is_vst3 = format_is("VST3");
    sidsynth::Restorer restorer;
    const std::vector<std::string_view> groups = group_names();
    sidsynth::SongPosition song;

    /* Of the block at hand. */
    SongReport reports[MOST_SONG_REPORTS];
    uint32_t report_count = 0, reports_heard = 0, done = 0;
    const MidiEvent *sorted[MOST_SORTED_EVENTS];
};

} // namespace

Plugin *createPlugin() {
    return new Sidsynth();
}

END_NAMESPACE_DISTRHO

sidsynth::Instrument &sidsynth::instrument_of(void *plugin) {
    return static_cast<Sidsynth *>(static_cast<Plugin *>(plugin))->instrument;
}
