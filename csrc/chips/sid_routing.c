/* Signals are in units of one voice's full swing, which is about a volt on the 6581. */
#include "chips/sid_routing.h"

#include "dsp/scalar.h"

typedef struct {
    float wave_zero; /* the waveform level that the envelope does not move, from 0 to 1 */
    float voice_offset, mixer_offset;
} Levels;

/* The 6581's offsets follow Dag Lem's voltages at the output pin. Volume scales them, which is what makes
   samples written to it audible; they are faint on the 8580. */
static const Levels LEVELS[] = {
    [SID_6581] = {.wave_zero = 0x380 / 4096.0f, .voice_offset = 0.476f, .mixer_offset = -0.057f},
    [SID_8580] = {.wave_zero = 0.5f, .mixer_offset = -0.1f},
};

typedef struct {
    Levels levels;
    float to_filter[SID_VOICES], to_mixer[SID_VOICES]; /* 0 or 1 */
    const float *wave[SID_VOICES];
    size_t gain_mask[SID_VOICES]; /* 0 keeps every batch at the start of steady gains */
} Routing;

static inline void route_sample(const Routing *routing, const SidVoiceBlock *voices, float *filtered,
                                float *direct, size_t batch, size_t lane) {
    const size_t i = batch + lane;
    float into_filter = 0, into_mixer = routing->levels.mixer_offset;
#pragma GCC unroll 3
    for (int voice = 0; voice < SID_VOICES; voice++) {
        float wave = routing->wave[voice][i] * (1.0f / SID_WAVE_FULL_SCALE) - routing->levels.wave_zero;
        float gain = voices->envelope[voice].values[(batch & routing->gain_mask[voice]) + lane];
        float signal = wave * gain + routing->levels.voice_offset;
        into_filter += signal * routing->to_filter[voice];
        into_mixer += signal * routing->to_mixer[voice];
    }
    filtered[i] = into_filter;
    direct[i] = into_mixer;
}

#define PATH_KERNELS "chips/sid_routing_kernels.h"
#include "dsp/each_path.h"

bool sid_is_switched_off(const SidAnalog *analog, int voice) {
    return voice == 2 && analog->mode_volume & SID_VOICE3_OFF && !(analog->resonance_routing & SID_FILT_3);
}

void sid_route(const SidAnalog *analog, const SidTables *tables, const SidVoiceBlock *voices,
               const float *ext_in, SidBuses buses, size_t count) {
    static const float NO_WAVE[SID_BLOCK_SAMPLES];
    Routing routing = {.levels = LEVELS[tables->model]};
    for (int voice = 0; voice < SID_VOICES; voice++) {
        bool filtered = analog->resonance_routing >> voice & 1;
        routing.wave[voice] = voices->heard[voice] ? voices->wave[voice] : NO_WAVE;
        routing.gain_mask[voice] = voices->envelope[voice].steady ? 0 : SIZE_MAX;
        routing.to_filter[voice] = filtered;
        routing.to_mixer[voice] = !filtered && !sid_is_switched_off(analog, voice);
    }
    FOR_PATH(tables->path, route)(&routing, voices, buses.filtered, buses.direct, count);
    if (ext_in) {
        float *bus = analog->resonance_routing & SID_FILT_EXT ? buses.filtered : buses.direct;
        for (size_t i = 0; i < count; i++)
            bus[i] += clampf(ext_in[i], -1, 1) * SID_EXT_IN_SWINGS;
    }
}
