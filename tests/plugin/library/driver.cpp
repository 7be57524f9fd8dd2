/* The editor's model without a window. Each line of input is a command and its arguments, with tabs between.
   Each answer is "ok" or "error", a space and a text, and ends with a zero byte. */
#include <clocale>
#include <fstream>
#include <functional>
#include <iostream>
#include <utility>

#include "plugin/library/browser.hpp"
#include "plugin/library/preset_finder.hpp"
#include "plugin/library/preset_writer.hpp"
#include "plugin/library/sound_editor.hpp"
#include "plugin/library/toml.hpp"
#include "plugin/library/values.hpp"

namespace driver {

using namespace sidsynth;

struct LoggingHost : EditorHost {
    void knob_gesture(uint32_t knob, bool begins) override {
        log.push_back((begins ? "begin " : "end ") + std::string(KNOBS[knob].symbol));
    }
    void knob_moved(uint32_t knob, float position) override {
        log.push_back(KNOBS[knob].symbol + (" " + decimal_text(position)));
    }
    void state_changed() override {
        log.push_back("state");
    }
    Words log;
};

template <typename Row> uint32_t named(const Row *rows, const char *Row::*field, const std::string &name) {
    uint32_t place = 0;
    while (rows[place].*field != name)
        place++;
    return place;
}

float number(const std::string &text) {
    return float(parse_toml("number = " + text).items[0].number);
}

uint32_t parameter(const std::string &name) {
    return named(PARAMETER_RULES, &ValueRule::name, name);
}

uint32_t knob(const std::string &symbol) {
    return named(KNOBS, &Knob::symbol, symbol);
}

struct Session {
    Instrument instrument;
    LoggingHost host;
    SoundEditor editor{instrument, host};
    Browser browser;

    /* A factory preset's key, or a path. */
    static SharedPreset load(const std::string &name) {
        return factory_preset(name) ? factory_preset(name) : PresetFinder().read(path_of(name));
    }

    void edit(const Words &line) {
        Preset preset = editor.preset();
        if (line[1] == "phrase")
            preset.phrase = line[2];
        if (line[1] == "zone")
            preset.zones.emplace_back().preset = line[2];
        if (line[1] == "zone_level")
            preset.zones.at(0).level = number(line[2]);
        if (line[1] == "pitches") {
            StepTable &table = preset.patch.tables[LANE_PITCH] = {0, 0, 7, 0, false, 50, {}};
            for (const std::string &step : split_at(line[2], ' '))
                table.steps[table.length++] = parse_step(LANE_PITCH, step);
        }
        editor.edit(preset);
    }

    std::string find(const Words &line) {
        browser.rescan();
        Words keys;
        for (const BrowserEntry &entry :
             browser.find({line[1], line[2], line[3] == "starred", line[3] == "own"}))
            keys.push_back(entry.preset->key);
        return joined(keys, " ");
    }

    /* A quarter of a second of A4, as floats. */
    void play(const std::string &path) {
        constexpr size_t FRAMES = 12000;
        std::vector<float> left(FRAMES), right(FRAMES);
        const uint8_t note[] = {0x90, 69, 100};
        instrument.player.set_rate(48000);
        instrument.player.reset();
        instrument.player.follow({});
        instrument.player.midi(note, sizeof note);
        instrument.player.render(left.data(), right.data(), FRAMES);
        std::ofstream(path, std::ios::binary)
            .write(reinterpret_cast<char *>(left.data()), sizeof(float) * FRAMES);
    }

    void restore(const std::string &text) {
        SavedState state;
        if (read_state(text.c_str(), state) != Verdict::good)
            throw InputError("the state is damaged");
        instrument.bank.restore(state, nullptr);
    }

    /* None if the command is not a question. */
    std::optional<std::string> answer(const std::string &command, const Words &line) {
        if (command == "read")
            return sound_text(*load(line[1]));
        if (command == "toml")
            return preset_toml(*load(line[1]));
        if (command == "sound")
            return sound_text(editor.preset());
        if (command == "state")
            return instrument.bank.state();
        if (command == "value")
            return decimal_text(editor.value(parameter(line[1])));
        if (command == "position")
            return decimal_text(instrument.knobs.position(knob(line[1])));
        if (command == "flags")
            return std::string(editor.edited() ? "edited " : "") + (editor.can_undo() ? "undo " : "") +
                   (editor.can_redo() ? "redo" : "");
        if (command == "overwrite")
            return Words{"impossible", "replaces", "loses_comments"}[size_t(editor.overwrite())];
        if (command == "log")
            return joined(std::exchange(host.log, {}), ", ");
        if (command == "find")
            return find(line);
        if (command == "problems")
            return joined(browser.problems(), "\n");
        return {};
    }

    void act(const std::string &command, const Words &line) {
        const std::map<std::string, std::function<void()>> actions = {
            {"choose", [&] { editor.choose(load(line[1])); }},
            {"set", [&] { editor.set_value(parameter(line[1]), number(line[2])); }},
            {"reset", [&] { editor.reset_value(parameter(line[1])); }},
            {"automate", [&] { instrument.knobs.turn(knob(line[1]), number(line[2])); }},
            {"begin", [&] { editor.begin_gesture(); }},
            {"end", [&] { editor.end_gesture(); }},
            {"edit", [&] { edit(line); }},
            {"undo", [&] { editor.undo(); }},
            {"redo", [&] { editor.redo(); }},
            {"save", [&] { editor.save(); }},
            {"save_as", [&] { editor.save_as(line[1]); }},
            {"star", [&] { browser.set_favourite(*load(line[1]), line[2] == "1"); }},
            {"play", [&] { play(line[1]); }},
            {"restore", [&] { restore(line[1]); }},
        };
        actions.at(command)();
    }

    std::string run(const Words &line) {
        bool is_news = editor.refresh();
        if (line[0] == "news")
            return is_news ? "yes" : "no";
        if (std::optional<std::string> text = answer(line[0], line))
            return *text;
        act(line[0], line);
        return "";
    }
};

} // namespace driver

int main() {
    if (std::setlocale(LC_ALL, "")) /* as some hosts do */
        std::locale::global(std::locale(""));
    auto session = std::make_unique<driver::Session>();
    for (std::string line; std::getline(std::cin, line); std::cout << '\0' << std::flush)
        try {
            std::string text = session->run(sidsynth::split_at(line, '\t'));
            std::cout << "ok " << text;
        } catch (const sidsynth::InputError &error) {
            std::cout << "error " << error.what();
        }
}
