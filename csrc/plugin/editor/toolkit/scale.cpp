#include "plugin/editor/toolkit/scale.hpp"

#include <cmath>

namespace sidsynth::editor {

namespace {

double bent(double value, double power) {
    return std::copysign(std::pow(std::abs(value), power), value);
}

double warped(const Label &label, double value) {
    return label.is_logarithmic ? std::log(value) : bent(value, 1 / label.curve);
}

bool is_linear(const Label &label) {
    return !label.is_logarithmic && label.curve == 1;
}

/* The round amount by which a value of this size moves. */
double grain(const Label &label, double value, bool fine) {
    if (label.is_whole)
        return 1;
    double scale = fine ? 0.1 : 1;
    if (!is_linear(label)) {
        double least = label.is_logarithmic ? 0.001 : label.high > 1000 ? 1 : 0.01;
        return std::max(least, std::pow(10, std::floor(std::log10(std::abs(value)) - 2))) * scale;
    }
    if (label.unit == "dB")
        return fine ? 0.1 : 0.5;
    return (label.high - label.low > 20 ? 1 : 0.01) * scale;
}

float rounded(const Label &label, double value, bool fine) {
    double step = grain(label, value, fine);
    /* Adding zero turns -0 into 0. */
    return std::clamp(static_cast<float>(std::round(value / step) * step) + 0.f, label.low, label.high);
}

} // namespace

float position_of(const Label &label, float value) {
    double low = warped(label, label.low), high = warped(label, label.high);
    return (warped(label, std::clamp(value, label.low, label.high)) - low) / (high - low);
}

float value_at(const Label &label, float position, bool fine) {
    double low = warped(label, label.low), high = warped(label, label.high);
    double at = low + std::clamp(position, 0.f, 1.f) * (high - low);
    return rounded(label, label.is_logarithmic ? std::exp(at) : bent(at, label.curve), fine);
}

float stepped(const Label &label, float value, int steps, bool fine) {
    float by_grain = rounded(label, value + steps * grain(label, value, fine), fine);
    if (label.is_whole || is_linear(label))
        return by_grain;
    float by_travel = value_at(label, position_of(label, value) + steps * (fine ? 0.001f : 0.01f), fine);
    return steps > 0 ? std::max(by_grain, by_travel) : std::min(by_grain, by_travel);
}

} // namespace sidsynth::editor
