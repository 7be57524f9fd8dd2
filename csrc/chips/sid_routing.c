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

void sid_route(const SidAnalog *analog, const SidTables *tables, const SidVoiceBlock *voices,
               const float *ext_in, SidBuses buses, size_t count) {
    const Levels *levels = &LEVELS[tables->model];
    const float zero = levels->wave_zero, offset = levels->voice_offset, mixer_offset = levels->mixer_offset;
    float to_filter[SID_VOICES], to_mixer[SID_VOICES];
    for (int voice = 0; voice < SID_VOICES; voice++) {
        to_filter[voice] = (float)(analog->resonance_routing >> voice & 1);
        to_mixer[voice] = voice == 2 && analog->mode_volume & SID_VOICE3_OFF ? 0 : 1 - to_filter[voice];
    }
    for (size_t i = 0; i < count; i++) {
        float filtered = 0, direct = mixer_offset;
        for (int voice = 0; voice < SID_VOICES; voice++) {
            float wave = voices->wave[voice][i] * (1.0f / SID_WAVE_FULL_SCALE) - zero;
            float signal = wave * voices->envelope[voice][i] + offset;
            filtered += signal * to_filter[voice];
            direct += signal * to_mixer[voice];
        }
        buses.filtered[i] = filtered;
        buses.direct[i] = direct;
    }
    if (ext_in) {
        float *bus = analog->resonance_routing & SID_FILT_EXT ? buses.filtered : buses.direct;
        for (size_t i = 0; i < count; i++)
            bus[i] += clampf(ext_in[i], -1, 1) * SID_EXT_IN_SWINGS;
    }
}
