#include "plugin/song_position.hpp"

#include <cmath>

namespace sidsynth {
namespace {

constexpr double TICK_ROUNDING_BEATS = 0.0012; /* hosts cut a position to a tick, a 960th or less */
constexpr double LEAST_MEASURED_BEATS = 0.05, TEMPO_UNIT_TOLERANCE = 0.05;
constexpr double FINEST_BAR_LINE = 1 / 16.0;
constexpr int QUARTERS_IN_LONGEST_UNIT = 4;

bool is_near(double beat, double other) {
    return std::fabs(beat - other) <= TICK_ROUNDING_BEATS;
}

/* Whether the value stays as it was. */
bool update(double &value, double told) {
    bool same = !(told > 0) || told == value;
    value = same ? value : told;
    return same;
}

} // namespace

double SongPosition::bar_length() const {
    return beats_per_bar * 4 / beat_unit;
}

void SongPosition::hear(const DISTRHO::SongReport &report, double sample_rate) {
    bool continues = known && speed > 0 && std::fabs(report.songFrame - frame) < 2;
    bool same_tempo = update(tempo, report.tempo);
    bool same_count = update(beats_per_bar, report.beatsPerBar),
         same_unit = update(beat_unit, report.beatUnit);
    if (std::isfinite(report.speed))
        speed = report.speed;
    if (std::isfinite(report.songFrame))
        frame = report.songFrame;

    if (std::isfinite(report.barBeat)) {
        hear_bar_and_beat(report, continues, same_count && same_unit, same_tempo, sample_rate);
    } else if (std::isfinite(report.quarters) || (std::isfinite(report.songFrame) && !continues)) {
        beat = std::isfinite(report.quarters) ? report.quarters : frame / sample_rate * tempo / 60;
        bar_start = std::isfinite(report.barStartQuarters) ? report.barStartQuarters
                                                           : std::floor(beat / bar_length()) * bar_length();
        known = true;
    }
}

void SongPosition::hear_bar_and_beat(const DISTRHO::SongReport &report, bool continues, bool same_meter,
                                     bool same_tempo, double sample_rate) {
    double into_bar = report.barBeat * 4 / beat_unit;
    double bar_line = std::round((beat - into_bar) / FINEST_BAR_LINE) * FINEST_BAR_LINE;
    double bar =
        std::isfinite(report.bar) ? report.bar : std::round((bar_line - earlier_meters) / bar_length());
    if (!continues)
        earlier_meters = 0;
    else if (!same_meter)
        earlier_meters = bar_line - bar * bar_length();
    bar_start = earlier_meters + bar * bar_length();

    bool steady = continues && same_meter && same_tempo, was_mixed = mixes_units;
    double expected = continues ? beat + mixed_lead : frame / sample_rate * tempo / 60;
    double plain = bar_start + into_bar, mixed = mixed_reading(report.barBeat, expected);
    if (is_near(mixed, expected) && !is_near(plain, continues ? beat : expected))
        mixes_units = true;
    else if (std::isnan(mixed) || (steady && !is_near(mixed, expected)))
        mixes_units = false;
    steady &= mixes_units == was_mixed;

    double told = mixes_units ? mixed : plain;
    if (steady) {
        learn_tempo_unit(told, sample_rate);
    } else {
        steady_since_frame = frame;
        steady_since_beat = told;
    }
    if (!steady || !is_near(told, beat)) {
        beat = told;
        mixed_lead = std::isnan(mixed) ? 0 : mixed - told;
    }
    known = true;
}

/* Ardour 7 gives whole beats in the meter's unit, and their fraction in quarters. Of the positions that it
   could mean by this, the nearest to the expected one; or NaN. */
double SongPosition::mixed_reading(double bar_beat, double expected) const {
    double unit = 4 / beat_unit, nearest = NAN;
    for (int carried = 0; carried < QUARTERS_IN_LONGEST_UNIT; carried++) {
        double whole = std::floor(bar_beat) - carried, fraction = bar_beat - whole;
        double position = bar_start + whole * unit + fraction;
        if (whole >= 0 && fraction < unit &&
            !(std::fabs(nearest - expected) < std::fabs(position - expected)))
            nearest = position;
    }
    return nearest;
}

/* LV2 does not say which note its tempo counts. It is mostly the quarter, and the song's pace tells. */
void SongPosition::learn_tempo_unit(double told_beat, double sample_rate) {
    double counted = (frame - steady_since_frame) / sample_rate * tempo / 60;
    if (counted < LEAST_MEASURED_BEATS)
        return;
    double measured = (told_beat - steady_since_beat) / counted;
    double note = std::exp2(std::round(std::log2(measured)));
    if (std::fabs(measured / note - 1) < TEMPO_UNIT_TOLERANCE)
        tempo_unit = note;
}

void SongPosition::advance(uint32_t frames, double sample_rate) {
    frame += frames * speed;
    beat += frames * speed / sample_rate * tempo * tempo_unit / 60;
    if (beat >= bar_start + bar_length())
        bar_start += std::floor((beat - bar_start) / bar_length()) * bar_length();
}

Transport SongPosition::transport() const {
    double pace = speed != 0 ? std::fabs(speed) : 1;
    return {beat, bar_start, float(tempo * tempo_unit * pace), known && speed > 0, float(bar_length())};
}

} // namespace sidsynth
