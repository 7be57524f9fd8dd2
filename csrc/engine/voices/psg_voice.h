/* Turns a ChipSetting into PSG register writes. */
#pragma once

#include "chips/psg.h"
#include "engine/voices/soft_envelope.h"

enum { PSG_BUZZER = WAVE_SAW | WAVE_TRIANGLE, PSG_LONGEST_TONE = 4095 };

/* What all voices of one model share. */
typedef struct {
    PsgTables tables;
    Psg spare; /* new voices copy it; it runs on, so that their noise differs */
} PsgStock;

typedef struct {
    Psg chip;
    SoftEnvelope envelopes[OSCILLATORS];
    float gain; /* the buzzer has no volume, so its envelope is applied after the chip */
    uint32_t seed;
    bool started;
} PsgVoice;

void psg_stock_init(PsgStock *stock, PsgModel model, CpuPath path);
/* Powers the spare chip on afresh. */
void psg_stock_rewind(PsgStock *stock);
void psg_voice_start(PsgVoice *voice, PsgStock *stock, uint32_t seed);
void psg_voice_match_phases(PsgVoice *voice, const PsgVoice *leader);

/* `samples`: how long the last setting was in force. */
void psg_voice_apply(PsgVoice *voice, const ChipSetting *setting, uint32_t samples);
bool psg_voice_audible(const PsgVoice *voice, const ChipSetting *setting);

/* Register values for an oscillator, at the untrimmed clock. */
float psg_tone_period(const OscillatorSetting *oscillator);
int psg_tones_per_buzz(const OscillatorSetting *oscillator);
unsigned psg_buzzer_shape(const OscillatorSetting *oscillator);
unsigned psg_nearest_volume(const PsgTables *tables, float level);
/* For the first channel. */
unsigned psg_mixer_bits(unsigned waveform);
