#include "engine/hardware/psg_driver.h"

/* The buzzer has no volume and a coarse period. Where either would be heard, a square wave stands in. */
static const float LEAST_BUZZER_LEVEL = 0.35f, MOST_BUZZER_ERROR = 0.012f;

static void set_period(uint8_t *fine_register, int period) {
    fine_register[0] = (uint8_t)period;
    fine_register[1] = (uint8_t)(period >> 8);
}

static float channel_level(const PsgTables *tables, const ChipChannel *channel) {
    const Voice *voice = channel->candidate->voice;
    const OscillatorSetting *oscillator = chip_channel_setting(channel);
    float own = chip_is_sid(voice->chip) ? (float)oscillator->volume / 15
                                         : oscillator->level * psg_level(tables, oscillator->volume);
    return channel->candidate->gain * own * voice->chipless.envelopes[channel->oscillator].level;
}

/* Returns the period of a tone in unison with the buzzer, or 0 if it cannot play this note. */
static int set_buzzer(uint8_t *registers, const OscillatorSetting *oscillator) {
    float exact = psg_tone_period(oscillator) / (float)psg_tones_per_buzz(oscillator);
    int period = round_within(exact, 1, UINT16_MAX);
    if (fabsf((float)period / exact - 1) > MOST_BUZZER_ERROR)
        return 0;
    set_period(registers + PSG_ENVELOPE_FINE, period);
    registers[PSG_ENVELOPE_SHAPE] = (uint8_t)psg_buzzer_shape(oscillator);
    return period * psg_tones_per_buzz(oscillator);
}

static uint8_t noise_period(const ChipChannel *channel) {
    const OscillatorSetting *oscillator = chip_channel_setting(channel);
    if (!chip_is_sid(channel->candidate->voice->chip))
        return channel->candidate->setting.noise_period;
    float pitch = oscillator->pitch + oscillator->interval + oscillator->bend;
    return (uint8_t)round_within(exp2f(noise_pitch(1) - pitch), 1, 31);
}

/* Returns the waveforms that it plays. */
static unsigned play_channel(const PsgTables *tables, const ChipChannel *channel, int index, bool may_buzz,
                             uint8_t *registers) {
    const OscillatorSetting *oscillator = chip_channel_setting(channel);
    unsigned waveform = oscillator->muted ? 0 : oscillator->waveform & WAVE_SHAPES;
    float level = channel_level(tables, channel);
    may_buzz &= !chip_is_sid(channel->candidate->voice->chip) && level >= LEAST_BUZZER_LEVEL;
    int buzzer_tone = may_buzz && waveform & PSG_BUZZER ? set_buzzer(registers, oscillator) : 0;
    if (waveform & PSG_BUZZER && !buzzer_tone)
        waveform = (waveform & WAVE_NOISE) | WAVE_PULSE;
    if (waveform & WAVE_PULSE)
        set_period(registers + PSG_TONE_FINE + 2 * index,
                   round_within(buzzer_tone ? (float)buzzer_tone : psg_tone_period(oscillator), 1,
                                PSG_LONGEST_TONE));
    registers[PSG_LEVEL + index] =
        (uint8_t)(buzzer_tone ? PSG_LEVEL_FROM_ENVELOPE : psg_nearest_volume(tables, waveform ? level : 0));
    return waveform;
}

static void play_chip(const PsgTables *tables, const ChipChannel *channels, uint8_t *registers) {
    unsigned mixer = 0;
    bool buzzes = false;
    const ChipChannel *noisiest = NULL;
    for (int i = 0; i < PSG_CHANNELS; i++) {
        const ChipChannel *channel = &channels[i];
        registers[PSG_LEVEL + i] = 0;
        unsigned waveform = channel->candidate ? play_channel(tables, channel, i, !buzzes, registers) : 0;
        buzzes |= (waveform & PSG_BUZZER) != 0;
        mixer |= psg_mixer_bits(waveform) << i;
        if (waveform & WAVE_NOISE && (!noisiest || channel->candidate->level > noisiest->candidate->level))
            noisiest = channel;
    }
    registers[PSG_MIXER] = (uint8_t)mixer;
    if (noisiest)
        registers[PSG_NOISE_PERIOD] = noise_period(noisiest);
}

void psg_driver_run(const PsgTables *tables, const ChipChannels *channels, RegisterFrame *frame) {
    for (int chip = 0; chip < channels->count / PSG_CHANNELS; chip++)
        play_chip(tables, channels->channels + chip * PSG_CHANNELS, frame->registers[chip]);
}
