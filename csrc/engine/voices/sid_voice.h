/* Turns a ChipSetting into SID register writes, and steers round the envelope's traps. */
#pragma once

#include "chips/sid.h"
#include "engine/voices/chip_setting.h"

enum { SID_SOUND_REGISTERS = SID_MODE_VOL + 1 };

typedef struct {
    float pitch;
    uint16_t fc;
} SidCutoff;

/* What all voices of one model share. */
typedef struct {
    SidTables tables;
    Sid spare;                      /* new voices copy it; it runs on, so that their noise differs */
    SidCutoff cutoffs[SID_CUTOFFS]; /* by pitch, which on a 6581 is not the order of the register */
} SidStock;

/* The last frequency register that was worked out, and from what. */
typedef struct {
    float pitch, interval, bend;
    unsigned frequency;
} SidTuning;

typedef struct {
    const SidStock *stock;
    Sid chip;
    uint8_t registers[SID_SOUND_REGISTERS];
    int sustain_levels[OSCILLATORS]; /* where each envelope rests; negative until it gets there */
    SidTuning tunings[OSCILLATORS];
    float cutoff, brightness;
    int cutoff_place; /* in the stock's list */
    uint32_t seed;
    bool phases_are_set, started;
} SidVoice;

void sid_stock_init(SidStock *stock, SidModel model, CpuPath path);
float sid_stock_lowest_cutoff_hz(const SidStock *stock);
/* Powers the spare chip on afresh. */
void sid_stock_rewind(SidStock *stock);
void sid_voice_start(SidVoice *voice, SidStock *stock, uint32_t seed);
void sid_voice_match_phases(SidVoice *voice, const SidVoice *leader);
void sid_voice_apply(SidVoice *voice, const ChipSetting *setting);
bool sid_voice_audible(const SidVoice *voice, const ChipSetting *setting);
/* The envelope, from 0 to 1; 1 throughout its attack. */
float sid_voice_level(const SidVoice *voice, int oscillator);

/* Register values. The control register's is without the gate. */
unsigned sid_frequency_register(const OscillatorSetting *oscillator);
unsigned sid_control_register(uint8_t waveform);
unsigned sid_stock_cutoff(const SidStock *stock, float pitch);
