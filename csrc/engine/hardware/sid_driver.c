#include "engine/hardware/sid_driver.h"

#include <string.h>

static const float FRAME_MS = 1000.0f * SID_FRAME_CYCLES / ENGINE_SID_CLOCK;
static const float SWEEP_MS[] = ATTACK_MS;
/* The least levels that can keep the preset's envelope, with a quick attack and with a slow one. */
static const float FULL_QUICK = 0.9f, FULL_SLOW = 0.65f;
/* Octaves above its note. Below this a low-pass leaves about as many harmonics as a triangle has. */
static const float DARK_CUTOFF = 1.5f;
enum {
    SLOW_ATTACK = 6,
    SLOWEST = 15,
    TOP_SUSTAIN = 15,
    WIDTH_STEP = 32, /* finer steps are not heard, and would cost a file or a cable much more */
};

void sid_driver_init(SidDriver *driver, const SidStock *stock, RegisterFrame *frame) {
    *driver = (SidDriver){.stock = stock};
    for (int ahead = 0; ahead <= RESTART_FRAMES; ahead++)
        for (int chip = 0; chip < MOST_REAL_SIDS; chip++)
            driver->plan[ahead][chip][SID_MODE_VOL] = SID_LOWPASS | SID_VOLUME;
    memcpy(frame->registers, driver->plan[0], sizeof frame->registers);
}

static uint8_t *channel_registers(SidDriver *driver, uint32_t ahead, int index) {
    return driver->plan[ahead][index / OSCILLATORS] + index % OSCILLATORS * SID_VOICE_STRIDE;
}

static void rest(SidDriver *driver, int index, uint32_t from, uint32_t until) {
    for (uint32_t ahead = from; ahead < until; ahead++) {
        uint8_t *registers = channel_registers(driver, ahead, index);
        registers[SID_CONTROL] &= (uint8_t)~SID_GATE;
        registers[SID_ATTACK_DECAY] = registers[SID_SUSTAIN_RELEASE] = 0;
    }
}

/* A PSG's sound, or one that lost the filter or its source, as near as this channel can play it. */
static OscillatorSetting nearest_sound(const ChipChannels *channels, int index) {
    const ChipChannel *channel = &channels->channels[index];
    const ChipSetting *chip = &channel->candidate->setting;
    OscillatorSetting sound = *chip_channel_setting(channel);
    if (!chip_is_sid(channel->candidate->voice->chip)) {
        bool is_noise = sound.waveform & WAVE_NOISE && (channel->candidate->voice->placement.drum ||
                                                        (sound.waveform & WAVE_SHAPES) == WAVE_NOISE);
        int shapes = sound.waveform & (WAVE_TRIANGLE | WAVE_SAW | WAVE_PULSE);
        sound.waveform = (uint8_t)(is_noise ? WAVE_NOISE : shapes & -shapes);
        sound.duty = 0.5f;
        if (is_noise) {
            sound.pitch = noise_pitch(chip->noise_period);
            sound.interval = sound.bend = 0;
        }
        return sound;
    }
    if (!chip_channels_has_source(channels, index))
        sound.waveform &= (uint8_t)~(WAVE_SYNC | WAVE_RING);
    bool is_dark = chip->filter_outputs == 1 && chip->cutoff < sound.pitch + sound.interval + DARK_CUTOFF;
    if (sound.filtered && !channel->uses_filter && is_dark && sound.waveform & (WAVE_SAW | WAVE_PULSE))
        sound.waveform = WAVE_TRIANGLE;
    return sound;
}

/* A level table that loops is left out, as the level could not come back. */
static float channel_gain(const ChipChannel *channel) {
    const Voice *voice = channel->candidate->voice;
    const OscillatorSetting *oscillator = chip_channel_setting(channel);
    const StepTable *table = &voice->patch.tables[LANE_LEVEL];
    float step = table->loop + 1 >= table->length ? (float)oscillator->volume : 15;
    if (chip_is_sid(voice->chip))
        return channel->candidate->gain * step / 15;
    return channel->candidate->gain * oscillator->level * exp2f((step - 15) / 2);
}

static void choose_onset(SidChannelState *state, const ChipChannel *channel) {
    const SoftEnvelope *envelope = &channel->candidate->voice->chipless.envelopes[channel->oscillator];
    bool is_past_attack = channel->resumes && !envelope->attacking;
    uint8_t attack = is_past_attack ? 0 : chip_channel_setting(channel)->adsr.attack;
    float level = channel_gain(channel) * (is_past_attack ? envelope->level : 1);
    state->attack = attack;
    state->sustain = (uint8_t)round_within(level * TOP_SUSTAIN, 1, TOP_SUSTAIN);
    if (level >= (attack < SLOW_ATTACK ? FULL_QUICK : FULL_SLOW)) {
        state->onset = ONSET_FULL;
    } else if (attack < SLOW_ATTACK) {
        state->onset = ONSET_DROP;
        state->attack = 0;
    } else {
        state->onset = ONSET_SWELL;
        while (state->attack < SLOWEST && SWEEP_MS[state->attack + 1] * level < SWEEP_MS[attack] * 1.4f)
            state->attack++;
        state->swell_frames =
            (uint32_t)round_within(SWEEP_MS[state->attack] * level / FRAME_MS, 1, INT16_MAX);
    }
}

/* A quick run of a sound that sustains keeps its envelope going, as a tracker's arpeggio does. */
static bool ties(SidDriver *driver, const ChipChannel *channel, int index) {
    const SidChannelState *state = &driver->states[index];
    bool has_begun = state->envelope_frames >= state->delay;
    if (!channel->continues_run || state->onset == ONSET_SWELL ||
        chip_channel_setting(channel)->adsr.sustain == 0 ||
        (has_begun && !(channel_registers(driver, 0, index)[SID_CONTROL] & SID_GATE)))
        return false;
    for (uint32_t ahead = has_begun ? 0 : state->delay - state->envelope_frames; ahead < state->delay;
         ahead++)
        channel_registers(driver, ahead, index)[SID_CONTROL] |= SID_GATE;
    return true;
}

static void start_note(SidDriver *driver, const ChipChannel *channel, int index) {
    SidChannelState *state = &driver->states[index];
    if (ties(driver, channel, index))
        return;
    state->envelope_frames = 0;
    state->delay = RESTART_FRAMES - (channel->candidate->is_live ? state->rested_frames : 0);
    choose_onset(state, channel);
}

/* A note's oscillators start together. */
static void align_delays(SidDriver *driver, const ChipChannels *channels, int index) {
    SidChannelState *state = &driver->states[index];
    for (int other = 0; other < channels->count; other++)
        if (channels->channels[other].note == channels->channels[index].note &&
            driver->states[other].delay > state->delay)
            state->delay = driver->states[other].delay;
}

static void set_envelope(SidChannelState *state, const ChipChannel *channel, uint8_t *registers) {
    const OscillatorSetting *oscillator = chip_channel_setting(channel);
    Adsr adsr = oscillator->adsr;
    bool gate = oscillator->gate && !oscillator->muted;
    if (state->onset == ONSET_DROP && state->envelope_frames == 0) {
        adsr.decay = 0;
    } else {
        int sustain = round_within(adsr.sustain * channel_gain(channel), adsr.sustain > 0, TOP_SUSTAIN);
        state->sustain = sustain < state->sustain ? (uint8_t)sustain : state->sustain;
    }
    if (state->onset == ONSET_SWELL && gate && state->envelope_frames >= state->swell_frames) {
        gate = false;
        adsr.release = adsr.sustain > 0 ? SLOWEST : adsr.decay;
    }
    registers[SID_CONTROL] |= gate ? SID_GATE : 0;
    registers[SID_ATTACK_DECAY] = (uint8_t)(state->attack << 4 | adsr.decay);
    registers[SID_SUSTAIN_RELEASE] = (uint8_t)(state->sustain << 4 | adsr.release);
    state->envelope_frames++;
}

static void play_channel(SidDriver *driver, const ChipChannels *channels, int index) {
    const ChipChannel *channel = &channels->channels[index];
    SidChannelState *state = &driver->states[index];
    OscillatorSetting sound = nearest_sound(channels, index);
    uint8_t *registers = channel_registers(driver, state->delay, index);
    unsigned frequency = sid_frequency_register(&sound);
    registers[SID_FREQ_LO] = (uint8_t)frequency;
    registers[SID_FREQ_HI] = (uint8_t)(frequency >> 8);
    if (sound.waveform & WAVE_PULSE) {
        int width = WIDTH_STEP * round_within((1 - sound.duty) * 4096 / WIDTH_STEP, 0, 4095 / WIDTH_STEP);
        registers[SID_PW_LO] = (uint8_t)width;
        registers[SID_PW_HI] = (uint8_t)(width >> 8);
    }
    registers[SID_CONTROL] = (uint8_t)sid_control_register(sound.waveform);
    set_envelope(state, channel, registers);

    unsigned bit = 1u << index % OSCILLATORS;
    for (uint32_t ahead = state->delay; ahead <= RESTART_FRAMES; ahead++) {
        uint8_t *routing = &driver->plan[ahead][index / OSCILLATORS][SID_RES_FILT];
        *routing = (uint8_t)(channel->uses_filter ? *routing | bit : *routing & ~bit);
        memmove(channel_registers(driver, ahead, index), registers, SID_VOICE_STRIDE);
    }
}

/* The cutoff's low three bits stay 0. */
static void play_filter(SidDriver *driver, const ChipChannels *channels, int chip) {
    const ChipChannel *owner = chip_channels_filter_owner(channels, chip);
    if (!owner)
        return;
    const ChipSetting *setting = &owner->candidate->setting;
    int cutoff = round_within((float)sid_stock_cutoff(driver->stock, setting->cutoff) / 8, 0, UINT8_MAX);
    for (uint32_t ahead = driver->states[owner - channels->channels].delay; ahead <= RESTART_FRAMES;
         ahead++) {
        uint8_t *registers = driver->plan[ahead][chip];
        registers[SID_FC_HI] = (uint8_t)cutoff;
        registers[SID_RES_FILT] = (uint8_t)(setting->resonance << 4 | (registers[SID_RES_FILT] & 0x0F));
        registers[SID_MODE_VOL] = (uint8_t)(setting->filter_outputs * SID_LOWPASS | SID_VOLUME);
    }
}

static void count_rest(SidDriver *driver, int index) {
    const uint8_t *registers = channel_registers(driver, 0, index);
    uint32_t *rested = &driver->states[index].rested_frames;
    bool rests = !(registers[SID_CONTROL] & SID_GATE) && !(registers[SID_SUSTAIN_RELEASE] & 0x0F);
    *rested = rests ? *rested + (*rested < RESTART_FRAMES) : 0;
}

void sid_driver_run(SidDriver *driver, const ChipChannels *channels, RegisterFrame *frame) {
    for (int i = 0; i < channels->count; i++)
        if (channels->channels[i].candidate && channels->channels[i].frames == 0)
            start_note(driver, &channels->channels[i], i);
    for (int i = 0; i < channels->count; i++) {
        const ChipChannel *channel = &channels->channels[i];
        if (!channel->candidate) {
            rest(driver, i, driver->states[i].delay, RESTART_FRAMES + 1);
            continue;
        }
        if (driver->states[i].envelope_frames == 0) {
            align_delays(driver, channels, i);
            rest(driver, i, 0, driver->states[i].delay);
        }
        play_channel(driver, channels, i);
    }
    for (int chip = 0; chip < channels->count / OSCILLATORS; chip++)
        play_filter(driver, channels, chip);
    for (int i = 0; i < channels->count; i++)
        count_rest(driver, i);
    memcpy(frame->registers, driver->plan[0], sizeof frame->registers);
    memmove(driver->plan[0], driver->plan[1], RESTART_FRAMES * sizeof *driver->plan);
}
