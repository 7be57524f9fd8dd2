#include "plugin/editor/views/keyboard.hpp"

#include <memory>

#include "plugin/editor/toolkit/menu.hpp"
#include "plugin/editor/toolkit/surfaces.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/editor/views/wheels.hpp"
#include "plugin/editor/views/zone_map.hpp"

namespace sidsynth::editor {

namespace {

constexpr int FIRST_KEY = 24, LAST_KEY = 108, WHITE_KEYS = 50, NO_KEY = -1;

struct PianoKey {
    int note;
    Rect box;
    bool is_black;
    std::string name; /* of its drum or zone */
};

using KeyNames = std::array<std::string, KEYS>;

/* Drums, and zones of one key. `shift` is the transposition of the zones that this preset lies in. */
void name_keys(const Preset &preset, Span within, int shift, KeyNames &names) {
    for (const PresetZone &zone : preset.zones) {
        Span keys{std::max(within[0], zone.keys[0] - shift), std::min(within[1], zone.keys[1] - shift)};
        if (zone.note || zone.keys[0] == zone.keys[1]) {
            for (int key = keys[0]; key <= keys[1]; key++)
                names[key] = names[key].empty() ? zone_title(zone) : names[key];
        } else if (zone.sound) {
            name_keys(*zone.sound, keys, shift + std::lround(zone.transpose), names);
        }
    }
}

/* The white keys, then the black ones that lie over them. */
std::vector<PianoKey> lay_out(Rect box, const KeyNames &names) {
    std::vector<PianoKey> keys, black_keys;
    float width = box.w / WHITE_KEYS;
    for (int note = FIRST_KEY; note <= LAST_KEY; note++) {
        float x = box.x + keys.size() * width, length = box.h * (names[note].empty() ? 0.6f : 0.8f);
        if (note_name(note)[1] == '#')
            black_keys.push_back(
                {note, {x - 0.28f * width, box.y, 0.56f * width, length}, true, names[note]});
        else
            keys.push_back({note, {x, box.y, width, box.h}, false, names[note]});
    }
    keys.insert(keys.end(), black_keys.begin(), black_keys.end());
    return keys;
}

/* Slides from key to key. A key is louder towards its front. */
Drag play(Monitor &monitor, std::shared_ptr<const std::vector<PianoKey>> keys, const Pointer &down) {
    auto held = std::make_shared<int>(NO_KEY);
    auto let_go = [&monitor, held] {
        if (*held != NO_KEY)
            monitor.press(*held, 0);
    };
    auto move = [=, &monitor](const Pointer &now) {
        auto key =
            std::find_if(keys->rbegin(), keys->rend(), [&](auto &each) { return each.box.contains(now.at); });
        if (key == keys->rend() || key->note == *held)
            return;
        let_go();
        *held = key->note;
        monitor.press(*held, 127 - 90 * key->box.to_graph(now.at).y);
    };
    move(down);
    return {move, let_go};
}

void draw_key(Canvas &canvas, const PianoKey &key, bool is_down, bool is_unused) {
    Rect box = key.box;
    box.w -= key.is_black ? 0 : 1;
    if (key.is_black)
        canvas.glow(box.moved(1, 1), BLACK.faded(0.5f), 3, 4);
    if (is_down)
        canvas.shade(box, {0x6c5ed0}, VIOLET_COLOUR, 3);
    else if (key.is_black)
        canvas.shade(box, BLACK_KEY_COLOUR, {0x3a322d}, 3);
    else
        canvas.shade(box, {0xf3ecdd}, WHITE_KEY_COLOUR, 3);
    if (!is_down)
        canvas.fill({box.x, box.bottom() - 3, box.w, 3}, BLACK.faded(key.is_black ? 0.5f : 0.13f), 1.5f);
    if (is_unused && !is_down && !key.is_black)
        canvas.fill(box, BLACK.faded(0.4f), 3);

    Colour ink = is_down ? SCREEN_COLOUR : key.is_black ? DIM_COLOUR : Colour{0x4a4137};
    if (!key.name.empty()) {
        canvas.save();
        canvas.turn_upright({box.centre().x, box.bottom() - 5});
        canvas.text({0, -5, box.h - 8, 10}, key.name, {ink, 8.5f, Align::left});
        canvas.restore();
    } else if (key.note % 12 == 0) {
        canvas.text(box.cut_bottom(22), note_name(key.note), {ink, 9, Align::centre, Face::bold});
    }
}

/* The host's parameters that belong to no preset. */
void midi_settings(Editor &editor, Rect box) {
    const std::array knobs{KNOB_CHANNEL_10, KNOB_PROGRAM_CHANGES};
    for (size_t index = 0; index < knobs.size(); index++) {
        uint32_t number = knobs[index];
        const Knob &knob = KNOBS[number];
        Rect row = box.row(index, knobs.size(), 2);
        row = row.centred(row.w, 36);
        Menu choices{knob.symbol, Names(knob.labels, knob.labels + int(knob.high) + 1),
                     int(editor.instrument.knobs.position(number)), knob.help};
        editor.gui.canvas.text(row.cut_top(14), capitalised(lower_case(knob.name)),
                               caption_style(Align::left));
        menu(editor.gui, row, choices, [&editor, number](int choice) {
            editor.instrument.knobs.turn(number, choice);
            editor.host.knob_gesture(number, true);
            editor.host.knob_moved(number, choice);
            editor.host.knob_gesture(number, false);
        });
    }
}

} // namespace

void keyboard(Editor &editor, Rect box) {
    Gui &gui = editor.gui;
    const Preset &preset = editor.sound.preset();
    plate(gui, box);
    box = box.inset(8, 6);
    wheels(editor, box.cut_left(64, 10));
    midi_settings(editor, box.cut_right(118, 10));
    gui.canvas.fill(box, BLACK, 2);

    KeyNames names;
    name_keys(preset, {0, KEYS - 1}, 0, names);
    bool is_kit = !preset.zones.empty() && std::all_of(preset.zones.begin(), preset.zones.end(),
                                                       [](const PresetZone &zone) { return zone.note; });
    auto keys = std::make_shared<const std::vector<PianoKey>>(lay_out(box, names));
    for (const PianoKey &key : *keys) {
        bool is_down = editor.activity.reading.engine.notes[key.note];
        Area area{"key " + note_name(key.note), key.box, key.name, is_down ? "down" : key.name, Cursor::hand};
        area.press = [&editor, keys](const Pointer &down) {
            return play(editor.instrument.monitor, keys, down);
        };
        gui.add(area);
        draw_key(gui.canvas, key, is_down, is_kit && key.name.empty());
    }
    gui.canvas.fill(box.cut_top(3), {0x8d2f28});
    gui.canvas.shade(box.cut_top(8), BLACK.faded(0.22f), BLACK.faded(0));
}

} // namespace sidsynth::editor
