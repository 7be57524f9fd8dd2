#include "plugin/filter/stereo_filter.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <numeric>

#include "dsp/denormals.h"

namespace sidsynth {
namespace {

constexpr double LEAST_CHIP_RATE = 120000; /* about the engine's */
constexpr float SMOOTHING_MS = 8;
constexpr float FULL_SCALE = 1.5f;     /* of the chip's input: three voices at their loudest */
constexpr float LOUDEST_INPUT = 100;   /* +40 dB */
constexpr float PASSBAND_6581 = 0.72f; /* of its low-pass and band-pass */
constexpr float HIGHPASS_6581 = 0.52f;
constexpr float CLOSE_ENOUGH = 1e-4f;
constexpr float SIXTY_DB = 6.908f; /* in time constants */

float gain_of(float decibels) {
    return std::pow(10.0f, decibels / 20);
}

float step_for(float time_constant_ms, double rate) {
    return float(-std::expm1(-1000 / (time_constant_ms * rate)));
}

/* It gets there in the end, so that dry is exactly dry and a shut gate is silent. */
void approach(float &value, float target, float step) {
    float next = value + (target - value) * step;
    value = next == value || std::fabs(target - next) < CLOSE_ENOUGH ? target : next;
}

} // namespace

StereoFilter::Side::~Side() {
    resampler_free(&up);
    resampler_free(&down);
}

StereoFilter::StereoFilter(uint32_t rate)
    : sample_rate(rate),
      oversampling(uint32_t(std::min<double>(std::ceil(LEAST_CHIP_RATE / rate), MOST_OVERSAMPLING))),
      frame_smoothing(step_for(SMOOTHING_MS, rate)),
      tick_smoothing(step_for(SMOOTHING_MS, double(rate) / TICK_FRAMES)) {
    const uint32_t chip_rate = rate * oversampling;
    const CpuPath path = cpu_best_path();
    for (SidModel kind : {SID_6581, SID_8580}) {
        SidTables *tables = &models[kind].tables;
        sid_tables_init(tables, kind, double(chip_rate) * SID_CYCLES_PER_SAMPLE, SID_DEFAULT_BRIGHTNESS,
                        path);
        auto &cutoffs = models[kind].rising_cutoffs;
        std::iota(cutoffs.begin(), cutoffs.end(), 0);
        std::stable_sort(cutoffs.begin(), cutoffs.end(), [&](unsigned a, unsigned b) {
            return sid_cutoff_hz(tables, a) < sid_cutoff_hz(tables, b);
        });
    }
    for (Side &side : sides) {
        if (!resampler_init_to_clock(&side.up, rate, chip_rate, 1, path) ||
            !resampler_init(&side.down, chip_rate, 1, rate, path))
            throw std::bad_alloc();
        padding = uint32_t(oversampling - side.down.taps / 2 % oversampling) % oversampling;
        side.delay.resize(latency());
    }
}

uint32_t StereoFilter::latency() const {
    return uint32_t(sides->up.taps / 2 + (sides->down.taps / 2 + padding) / oversampling);
}

void StereoFilter::reset() {
    started = false;
}

/* The wet gain undoes the chip's own loss. It also turns the inverting outputs back, or they
   would cancel the dry sound. */
StereoFilter::Gains StereoFilter::gains_for(const Settings &settings) {
    float drive = FULL_SCALE * gain_of(settings.drive_db), output = gain_of(settings.output_db);
    float passband = settings.model == SID_8580      ? 1
                     : settings.mode == SID_HIGHPASS ? HIGHPASS_6581
                                                     : PASSBAND_6581;
    float make_up = (settings.mode == SID_BANDPASS ? 1 : -1) / (passband * SID_VOICE_SWING);
    if (settings.bypassed)
        return {drive, float(settings.gate_open), 0, 1};
    return {drive, float(settings.gate_open), output * settings.wet * make_up, output * (1 - settings.wet)};
}

void StereoFilter::start_at(const Settings &settings) {
    started = true;
    elapsed = 0;
    gains = gains_for(settings);
    octaves = std::log2(settings.cutoff_hz);
    brightness = settings.brightness;
    set_registers(settings);
    for (Side &side : sides) {
        float silence[MOST_OVERSAMPLING] = {}, direct = 0;
        resampler_clear(&side.up);
        resampler_clear(&side.down);
        resampler_write(&side.down, silence, padding);
        sid_analog_settle(&side.analog, &model->tables, {silence, &direct});
        std::fill(side.delay.begin(), side.delay.end(), Delayed{0, gains.drive});
    }
}

/* As in the instrument, the cutoff is that of an average chip, and a brighter one lies higher. */
void StereoFilter::set_registers(const Settings &settings) {
    approach(octaves, std::log2(settings.cutoff_hz), tick_smoothing);
    approach(brightness, settings.brightness, tick_smoothing);
    model = &models[settings.model];
    const auto &cutoffs = model->rising_cutoffs;
    auto hz_of = [this](unsigned fc) { return sid_cutoff_hz(&model->tables, fc); };
    float hz = std::exp2(octaves);
    auto above = std::partition_point(cutoffs.begin() + 1, cutoffs.end() - 1,
                                      [&](unsigned fc) { return hz_of(fc) < hz; });
    uint16_t nearest = hz - hz_of(above[-1]) < hz_of(*above) - hz ? above[-1] : *above;
    for (Side &side : sides) {
        side.analog.cutoff = nearest;
        side.analog.resonance_routing = uint8_t(settings.resonance << 4);
        side.analog.mode_volume = settings.mode | SID_VOLUME;
        sid_analog_shift_brightness(&side.analog, &model->tables, brightness - SID_DEFAULT_BRIGHTNESS);
    }
}

void StereoFilter::run_side(Side &side, const Gains *each, const float *dry, float *out, size_t frames) {
    constexpr size_t MOST_SAMPLES = TICK_FRAMES * MOST_OVERSAMPLING;
    float wet[TICK_FRAMES] = {}, filtered[MOST_SAMPLES], direct[SID_BLOCK_SAMPLES] = {}, chip[MOST_SAMPLES];
    for (size_t i = 0; i < frames; i++)
        wet[i] = std::clamp(dry[i], -LOUDEST_INPUT, LOUDEST_INPUT) * each[i].drive * each[i].gate;
    const size_t samples = frames * oversampling;
    resampler_write(&side.up, wet, frames);
    resampler_read(&side.up, filtered, samples);
    for (size_t done = 0; done < samples; done += SID_BLOCK_SAMPLES)
        sid_analog_run(&side.analog, &model->tables, {filtered + done, direct}, chip + done,
                       std::min<size_t>(samples - done, SID_BLOCK_SAMPLES));
    resampler_write(&side.down, chip, samples);
    resampler_read(&side.down, wet, frames);
    for (size_t i = 0; i < frames; i++) {
        Delayed &delayed = side.delay[(elapsed + i) % side.delay.size()];
        out[i] = wet[i] / delayed.drive * each[i].wet + delayed.dry * each[i].dry;
        delayed = {dry[i], each[i].drive};
    }
}

void StereoFilter::process(const Settings &settings, const float *const inputs[2], float *const outputs[2],
                           size_t start, size_t end) {
    const uint64_t mode = denormals_disable();
    if (!started)
        start_at(settings);
    const Gains target = gains_for(settings);
    const float gate_ms = settings.gate_open ? settings.attack_ms : settings.release_ms;
    const float gate_step = step_for(gate_ms / SIXTY_DB, sample_rate);
    for (size_t frames; start < end; start += frames, elapsed += frames) {
        if (elapsed % TICK_FRAMES == 0)
            set_registers(settings);
        frames = std::min(end - start, TICK_FRAMES - elapsed % TICK_FRAMES);
        Gains each[TICK_FRAMES];
        float dry[2][TICK_FRAMES];
        for (size_t i = 0; i < frames; i++) {
            approach(gains.drive, target.drive, frame_smoothing);
            approach(gains.gate, target.gate, gate_step);
            approach(gains.wet, target.wet, frame_smoothing);
            approach(gains.dry, target.dry, frame_smoothing);
            each[i] = gains;
            /* One stray NaN would stay in the filter for good. */
            for (int side = 0; side < 2; side++)
                dry[side][i] = std::isfinite(inputs[side][start + i]) ? inputs[side][start + i] : 0;
        }
        for (int side = 0; side < 2; side++)
            run_side(sides[side], each, dry[side], outputs[side] + start, frames);
    }
    denormals_restore(mode);
}

} // namespace sidsynth
