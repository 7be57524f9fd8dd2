#include "plugin/editor/views/activity.hpp"

#include <algorithm>
#include <cstring>

#include "plugin/preset.hpp"

namespace sidsynth::editor {

namespace {

constexpr float SILENCE = 1e-4f, FALL_DB_A_SECOND = 40, SCOPE_CYCLES = 3;
constexpr float LONGEST_BLOCK_SECONDS = 0.5f; /* after it, the host has stopped processing */

bool same_keys(const EngineSnapshot &a, const EngineSnapshot &b) {
    return !std::memcmp(a.notes, b.notes, sizeof a.notes);
}

bool same_figures(const EngineSnapshot &a, const EngineSnapshot &b) {
    return a.voices == b.voices && a.tempo == b.tempo &&
           (!a.voices || !std::memcmp(a.registers, b.registers, sizeof a.registers));
}

} // namespace

Activity::Activity(Monitor &monitor) : monitor(monitor) {
    monitor.watch(true);
}

Activity::~Activity() {
    monitor.watch(false);
}

News Activity::update(float seconds) {
    EngineSnapshot before = reading.engine;
    Wheels wheels = reading.wheels;
    std::array<float, 2> levels_before = levels_db;
    bool was_silent = is_silent;
    seconds_unheard += seconds;
    if (const Reading *news = monitor.read()) {
        reading = *news;
        seconds_unheard = 0;
    } else if (seconds_unheard > LONGEST_BLOCK_SECONDS) {
        reading = {};
    }

    float peak = 0;
    for (float sample : reading.scope)
        peak = std::max(peak, std::abs(sample));
    is_silent = peak < SILENCE;
    fit_scope(peak, seconds);
    for (size_t side = 0; side < levels_db.size(); side++)
        levels_db[side] = std::max(
            {FLOOR_DB, levels_db[side] - FALL_DB_A_SECOND * seconds, 20 * std::log10(reading.peaks[side])});
    if (!same_keys(before, reading.engine) || wheels.bend != reading.wheels.bend ||
        wheels.mod != reading.wheels.mod)
        return News::keys;
    bool is_still =
        is_silent && was_silent && levels_db == levels_before && same_figures(before, reading.engine);
    return is_still ? News::none : News::screens;
}

void Activity::fit_scope(float peak, float seconds) {
    scope_reach = std::max({0.03f, scope_reach * std::exp(-seconds), peak});
    const uint8_t *notes = reading.engine.notes;
    int lowest = std::find_if(notes, notes + KEYS, [](uint8_t velocity) { return velocity > 0; }) - notes;
    if (lowest < KEYS)
        scope_span = std::clamp<double>(SCOPE_CYCLES * reading.sample_rate / equal_hz(lowest), 64,
                                        Reading::SCOPE_FRAMES / 2);
}

} // namespace sidsynth::editor
