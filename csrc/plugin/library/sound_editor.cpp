#include "plugin/library/sound_editor.hpp"

#include <algorithm>
#include <utility>

#include "plugin/library/phrase.hpp"
#include "plugin/library/preset_finder.hpp"
#include "plugin/library/preset_writer.hpp"

namespace sidsynth {
namespace {

constexpr size_t MOST_UNDO_STEPS = 500;
/* Of a knob's reach: how far a position may stray on its way through a host, which keeps it as a fraction. */
constexpr float HOST_ROUNDING = 4e-7f;
constexpr int MOST_TIDY_DECIMALS = 6;

std::optional<uint32_t> knob_for(uint32_t parameter) {
    for (uint32_t knob = 0; knob < KNOB_COUNT; knob++)
        if (KNOBS[knob].effect != KNOB_SELECT && KNOBS[knob].parameter == parameter)
            return knob;
    return {};
}

/* The reverse of turned_value(). It may lie beyond the knob's reach. */
float position_for(const Knob &knob, float value, float own) {
    if (value == own)
        return knob.rest;
    if (knob.effect == KNOB_REPLACE)
        return value - float(PARAMETER_RULES[knob.parameter].low) + 1;
    return knob.effect == KNOB_OCTAVES ? float(std::log2(double(value) / own)) : value - own;
}

/* The roundest value that the position stands for: 2300, and not 2299.9998. */
float tidy_value(const Knob &knob, float position, float own) {
    float value = turned_value(knob, position, own);
    for (int decimals = 0; value != own && decimals <= MOST_TIDY_DECIMALS; decimals++)
        if (float tidy = rounded(value, decimals);
            std::fabs(position_for(knob, tidy, own) - position) <= HOST_ROUNDING * knob.high)
            return tidy;
    return value;
}

/* None if the knob cannot give the value. */
std::optional<float> position_giving(const Knob &knob, float value, float own) {
    float position = position_for(knob, value, own);
    if (position != reachable_position(knob, position) ||
        (knob.whole && turned_value(knob, position, own) != value))
        return {};
    /* The lowest value often means off, so no host's rounding may leave it just above. */
    bool is_lowest = value == float(PARAMETER_RULES[knob.parameter].low) && value != own && !knob.whole;
    return is_lowest ? reachable_position(knob, position - 4 * HOST_ROUNDING * knob.high) : position;
}

/* The other knobs of a zoned preset act on its zones' sounds, which are other presets. */
bool can_fold(const Preset &preset, uint32_t parameter) {
    return preset.patch.kind == PATCH_SOUND ||
           (preset.patch.kind == PATCH_ZONES && shared_by_zones(parameter));
}

/* Whether notes that sound can go on from the one to the other. */
bool is_same_instrument(const Preset &first, const Preset &second) {
    return first.patch.kind == second.patch.kind && sounds_of(first) == sounds_of(second);
}

} // namespace

SoundEditor::SoundEditor(Instrument &instrument, EditorHost &host) : instrument(instrument), host(host) {
    look();
}

void SoundEditor::look() {
    Choice now = instrument.bank.current();
    is_news |= now.preset != choice.preset || now.edited != choice.edited;
    if (!now.edited || !unedited || !same_origin(*unedited, *now.preset))
        unedited = now.preset;
    if (now.preset != choice.preset)
        lent.push_back(shown);
    choice = now;
    shown = editable(choice.preset);
    for (uint32_t knob = 0; knob < KNOB_COUNT; knob++) {
        float position = instrument.knobs.position(knob);
        is_news |= std::exchange(positions[knob], position) != position;
    }
}

bool SoundEditor::refresh() {
    look();
    lent.clear();
    return std::exchange(is_news, false);
}

const Preset &SoundEditor::preset() const {
    return *shown;
}

bool SoundEditor::edited() const {
    for (uint32_t knob = 0; knob < KNOB_COUNT; knob++)
        if (uint32_t parameter = KNOBS[knob].parameter;
            KNOBS[knob].effect != KNOB_SELECT && positions[knob] != KNOBS[knob].rest &&
            can_fold(*shown, parameter) && value(parameter) != shown->patch.values[parameter])
            return true;
    return choice.edited;
}

void SoundEditor::choose(SharedPreset preset) {
    look();
    Step step{preset, false, false, {}};
    for (uint32_t knob = 0; knob < KNOB_COUNT; knob++)
        if (KNOBS[knob].effect != KNOB_SELECT)
            step.moves[knob] = KNOBS[knob].rest;
    take(step);
}

float SoundEditor::value(uint32_t parameter) const {
    float own = shown->patch.values[parameter];
    std::optional<uint32_t> knob = knob_for(parameter);
    return knob ? tidy_value(KNOBS[*knob], positions[*knob], own) : own;
}

void SoundEditor::set_value(uint32_t parameter, float wanted) {
    const ValueRule &rule = PARAMETER_RULES[parameter];
    look();
    wanted =
        std::clamp(rule.kind == KIND_NUMBER ? wanted : std::round(wanted), float(rule.low), float(rule.high));
    if (std::isnan(wanted) || wanted == value(parameter))
        return;
    std::optional<uint32_t> knob = knob_for(parameter);
    float own = shown->patch.values[parameter];
    if (auto position = knob ? position_giving(KNOBS[*knob], wanted, own) : std::nullopt)
        take({nullptr, false, false, {{*knob, *position}}});
    else if (can_fold(*shown, parameter))
        set_own_value(parameter, wanted);
}

void SoundEditor::reset_value(uint32_t parameter) {
    look();
    set_own_value(parameter, editable(unedited)->patch.values[parameter]);
}

/* And rests its knob. */
void SoundEditor::set_own_value(uint32_t parameter, float own) {
    Step step;
    if (own != shown->patch.values[parameter]) {
        auto changed = std::make_shared<Preset>(*shown);
        changed->patch.values[parameter] = own;
        step = {changed, true, is_same_instrument(*choice.preset, *changed), {}};
    }
    if (std::optional<uint32_t> knob = knob_for(parameter))
        step.moves[*knob] = KNOBS[*knob].rest;
    take(step);
}

void SoundEditor::begin_gesture() {
    end_gesture();
    in_gesture = true;
}

void SoundEditor::end_gesture() {
    in_gesture = gesture_has_step = false;
    for (uint32_t knob : std::exchange(held_knobs, {}))
        host.knob_gesture(knob, false);
}

void SoundEditor::edit(Preset changed) {
    PresetFinder finder;
    std::vector<SharedPreset> sounds = sounds_of(*shown);
    for (PresetZone &zone : changed.zones) {
        if (zone.sound)
            continue;
        zone.sound = finder.find(zone.preset, path_of(changed.path));
        for (const SharedPreset &sound : sounds) /* one copy of each, since their number is limited */
            zone.sound = same_origin(*sound, *zone.sound) ? sound : zone.sound;
    }
    if (changed.phrase != shown->phrase)
        changed.patch.phrase = typed_phrase(changed.phrase, *shown);
    SharedPreset checked = as_read_back(changed);
    if (preset_toml(*checked) != preset_toml(*shown) || !is_same_instrument(*checked, *shown))
        take({checked, true, is_same_instrument(*choice.preset, *checked), {}});
}

SoundEditor::Step SoundEditor::apply(Step step) {
    look();
    Step back{step.preset ? choice.preset : nullptr, choice.edited, step.reaches_held_notes, {}};
    if (step.preset == choice.preset && step.edited == choice.edited)
        step.preset = back.preset = nullptr;
    for (const auto &[knob, position] : step.moves)
        if (position != positions[knob])
            back.moves[knob] = positions[knob];
    if (step.preset)
        instrument.bank.choose(step.preset, step.edited, step.reaches_held_notes, step.moves);
    for (const auto &[knob, before] : back.moves)
        move_knob(knob, step.moves[knob]);
    if (step.preset)
        host.state_changed();
    look();
    return back;
}

void SoundEditor::move_knob(uint32_t knob, float position) {
    if (!in_gesture || held_knobs.insert(knob).second)
        host.knob_gesture(knob, true);
    instrument.knobs.turn(knob, position);
    host.knob_moved(knob, position);
    if (!in_gesture)
        host.knob_gesture(knob, false);
}

void SoundEditor::take(const Step &step) {
    Step back = apply(step);
    if (!back.preset && back.moves.empty())
        return;
    future.clear();
    if (!std::exchange(gesture_has_step, in_gesture))
        past.emplace_back();
    Step &whole = past.back();
    whole.moves.merge(back.moves); /* the earlier position stays */
    if (back.preset && !whole.preset)
        whole = {back.preset, back.edited, back.reaches_held_notes, whole.moves};
    whole.reaches_held_notes &= !back.preset || back.reaches_held_notes;
    if (past.size() > MOST_UNDO_STEPS)
        past.erase(past.begin());
}

bool SoundEditor::can_undo() const {
    return !past.empty();
}

bool SoundEditor::can_redo() const {
    return !future.empty();
}

void SoundEditor::travel(std::vector<Step> &from, std::vector<Step> &to) {
    if (from.empty())
        return;
    gesture_has_step = false;
    Step step = from.back();
    from.pop_back();
    /* The host may have chosen another preset since. */
    step.reaches_held_notes &=
        step.preset && is_same_instrument(*step.preset, *instrument.bank.current().preset);
    to.push_back(apply(step));
    is_news = true;
}

void SoundEditor::undo() {
    travel(past, future);
}

void SoundEditor::redo() {
    travel(future, past);
}

Preset SoundEditor::folded() const {
    Preset preset = *shown;
    for (uint32_t parameter = 0; parameter < PARAM_COUNT; parameter++)
        if (can_fold(preset, parameter))
            preset.patch.values[parameter] = value(parameter);
    return preset;
}

void SoundEditor::take_saved(SharedPreset saved) {
    Step step{saved, false, is_same_instrument(*choice.preset, *saved), {}};
    for (uint32_t knob = 0; knob < KNOB_COUNT; knob++)
        if (KNOBS[knob].effect != KNOB_SELECT && can_fold(*saved, KNOBS[knob].parameter))
            step.moves[knob] = KNOBS[knob].rest;
    take(step);
    for (Step &earlier : past) /* what undo brings back is no longer what the file has */
        earlier.edited |= earlier.preset && same_origin(*earlier.preset, *saved);
}

void SoundEditor::save() {
    look();
    take_saved(save_preset(folded()));
}

void SoundEditor::save_as(const std::string &name) {
    look();
    Preset preset = folded();
    preset.name = name;
    take_saved(save_new_preset(preset));
}

Overwrite SoundEditor::overwrite() const {
    return overwrite_of(*shown);
}

} // namespace sidsynth
