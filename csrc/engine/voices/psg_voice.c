#include "engine/voices/psg_voice.h"

#include "dsp/scalar.h"
#include "engine/voices/timing.h"

static const float TONE_HZ_AT_PERIOD_1 = ENGINE_PSG_CLOCK / 16.0f;
/* Of the clock. The least keeps the noise near its colour, and the most stays within the chip's limit. */
static const float LEAST_TRIM = 0.75f, MOST_TRIM = 5;
static const float IN_TUNE = 0.006f; /* 10 cents, as a share of a period */
enum {
    LONGEST_ENVELOPE = 65535,
    TONES_PER_RAMP = 16, /* at equal periods */
    TRIMS_TRIED = 32,
    WARM_UP_RUNS = 16, /* until the noise register's single 1 from power-on is well mixed */
};

static void run_unheard(Psg *chip, size_t samples) {
    float discarded[TICK_SAMPLES];
    psg_render(chip, discarded, samples);
}

void psg_stock_init(PsgStock *stock, PsgModel model, CpuPath path) {
    psg_tables_init(&stock->tables, model, MIX_RATE, path);
}

void psg_stock_rewind(PsgStock *stock) {
    psg_init(&stock->spare, &stock->tables, ENGINE_PSG_CLOCK);
    for (int run = 0; run < WARM_UP_RUNS; run++)
        run_unheard(&stock->spare, TICK_SAMPLES);
}

void psg_voice_start(PsgVoice *voice, PsgStock *stock, uint32_t seed) {
    run_unheard(&stock->spare, TICK_SAMPLES);
    *voice = (PsgVoice){.chip = stock->spare, .seed = seed};
}

static void set_register(PsgVoice *voice, int reg, unsigned value) {
    if (psg_read(&voice->chip, (uint8_t)reg) != value)
        psg_write(&voice->chip, (uint8_t)reg, (uint8_t)value);
}

static void set_period(PsgVoice *voice, int fine_register, int period) {
    set_register(voice, fine_register, (unsigned)period & 0xFF);
    set_register(voice, fine_register + 1, (unsigned)period >> 8);
}

/* The registers first, since writing the buzzer's shape restarts it. The noise stays its own. */
void psg_voice_match_phases(PsgVoice *voice, const PsgVoice *leader) {
    for (int reg = 0; reg <= PSG_ENVELOPE_SHAPE; reg++)
        if (reg < PSG_MIXER || reg >= PSG_ENVELOPE_FINE)
            set_register(voice, reg, psg_read(&leader->chip, (uint8_t)reg));
    uint32_t noise_bits = voice->chip.generators.noise_bits;
    voice->chip.generators = leader->chip.generators;
    voice->chip.generators.noise_bits = noise_bits;
    voice->started = true;
}

float psg_tone_period(const OscillatorSetting *oscillator) {
    float highest = log2f(TONE_HZ_AT_PERIOD_1),
          lowest = log2f(TONE_HZ_AT_PERIOD_1 / (PSG_LONGEST_TONE + 0.5f));
    float pitch = oscillator->pitch + folded_interval(oscillator, lowest, highest) + oscillator->bend;
    return TONE_HZ_AT_PERIOD_1 * exp2f(-pitch);
}

/* A triangle takes two ramps. */
int psg_tones_per_buzz(const OscillatorSetting *oscillator) {
    return oscillator->waveform & WAVE_SAW ? TONES_PER_RAMP : 2 * TONES_PER_RAMP;
}

unsigned psg_buzzer_shape(const OscillatorSetting *oscillator) {
    return PSG_SHAPE_CONTINUE | PSG_SHAPE_ATTACK |
           (oscillator->waveform & WAVE_SAW ? 0 : PSG_SHAPE_ALTERNATE);
}

static float buzzer_period(const OscillatorSetting *oscillator) {
    return psg_tone_period(oscillator) / (float)psg_tones_per_buzz(oscillator);
}

/* The first audible oscillator with any of these waveforms, or -1. */
static int first_with(const ChipSetting *setting, unsigned waveforms) {
    for (int i = 0; i < OSCILLATORS; i++)
        if (setting->oscillators[i].waveform & waveforms && !setting->oscillators[i].muted)
            return i;
    return -1;
}

/* How far the worst of the tones would be from its pitch, as a share of its period. */
static float rounding_error(const float *periods, float trim) {
    float worst = 0;
    for (int i = 0; i < OSCILLATORS; i++) {
        float period = periods[i] * trim;
        if (period > 0)
            worst = fmaxf(worst, fabsf((float)round_within(period, 1, PSG_LONGEST_TONE) / period - 1));
    }
    return worst;
}

/* The factor on the clock that makes the buzzer's period, or else the first tone's, a whole number. It is the
   least from the nearest whole number up that leaves the other tones in tune too, or else the best. */
static float clock_trim(const ChipSetting *setting, int buzzer) {
    int leader = buzzer >= 0 ? buzzer : first_with(setting, WAVE_PULSE);
    if (!setting->exact_tuning || leader < 0)
        return 1;
    float others[OSCILLATORS] = {0};
    for (int i = 0; i < OSCILLATORS; i++)
        if (i != leader && setting->oscillators[i].waveform & WAVE_PULSE && !setting->oscillators[i].muted)
            others[i] = psg_tone_period(&setting->oscillators[i]);
    const OscillatorSetting *leading = &setting->oscillators[leader];
    float period = buzzer >= 0 ? buzzer_period(leading) : psg_tone_period(leading);
    int nearest = round_within(period, 1, LONGEST_ENVELOPE);
    nearest += (float)nearest < period * LEAST_TRIM;
    float best = clampf((float)nearest / period, LEAST_TRIM, MOST_TRIM);
    float best_error = rounding_error(others, best);
    for (int whole = nearest + 1; best_error > IN_TUNE && whole <= nearest + TRIMS_TRIED; whole++) {
        float trim = (float)whole / period, error = rounding_error(others, trim);
        if (trim <= MOST_TRIM && error < best_error) {
            best = trim;
            best_error = error;
        }
    }
    return best;
}

/* Returns the period of a tone in unison with the buzzer. */
static int set_buzzer(PsgVoice *voice, const OscillatorSetting *oscillator, float trim) {
    int period = round_within(buzzer_period(oscillator) * trim, 1, LONGEST_ENVELOPE);
    set_period(voice, PSG_ENVELOPE_FINE, period);
    set_register(voice, PSG_ENVELOPE_SHAPE, psg_buzzer_shape(oscillator));
    return period * psg_tones_per_buzz(oscillator);
}

unsigned psg_nearest_volume(const PsgTables *tables, float level) {
    unsigned volume = 0;
    while (volume < PSG_LEVEL_VOLUME && 2 * level > psg_level(tables, volume) + psg_level(tables, volume + 1))
        volume++;
    return volume;
}

static float oscillator_level(const PsgVoice *voice, const OscillatorSetting *oscillator, float envelope) {
    return envelope * oscillator->level * psg_level(voice->chip.tables, oscillator->volume);
}

static unsigned level_register(const PsgVoice *voice, const OscillatorSetting *oscillator, float envelope) {
    if (oscillator->muted || !(oscillator->waveform & WAVE_SHAPES))
        return 0;
    if (oscillator->waveform & PSG_BUZZER)
        return PSG_LEVEL_FROM_ENVELOPE;
    return psg_nearest_volume(voice->chip.tables, oscillator_level(voice, oscillator, envelope));
}

unsigned psg_mixer_bits(unsigned waveform) {
    return (waveform & WAVE_PULSE ? 0 : PSG_MIXER_TONE_OFF) |
           (waveform & WAVE_NOISE ? 0 : PSG_MIXER_NOISE_OFF);
}

/* With the volumes still at 0, lets the tones run for a part of the first one's period. */
static void scatter_phases(PsgVoice *voice, const ChipSetting *setting) {
    uint32_t period =
        (uint32_t)(psg_tone_period(&setting->oscillators[0]) * (MIX_RATE / TONE_HZ_AT_PERIOD_1));
    uint32_t samples = scramble(voice->seed) % (period % (2 * PSG_LONGEST_TONE) + 1);
    for (; samples > TICK_SAMPLES; samples -= TICK_SAMPLES)
        run_unheard(&voice->chip, TICK_SAMPLES);
    run_unheard(&voice->chip, samples);
}

static void set_pitches(PsgVoice *voice, const ChipSetting *setting, int buzzer) {
    float trim = clock_trim(setting, buzzer);
    uint32_t clock_hz = (uint32_t)(ENGINE_PSG_CLOCK * (double)trim + 0.5);
    if (clock_hz != voice->chip.clock_hz)
        psg_set_clock(&voice->chip, clock_hz);
    /* A tone on the buzzer's own channel takes the buzzer's coarse tuning, or the two would beat. */
    int buzzer_tone = buzzer >= 0 ? set_buzzer(voice, &setting->oscillators[buzzer], trim) : 0;
    for (int i = 0; i < OSCILLATORS; i++) {
        float period = i == buzzer ? (float)buzzer_tone : psg_tone_period(&setting->oscillators[i]) * trim;
        set_period(voice, PSG_TONE_FINE + 2 * i, round_within(period, 1, PSG_LONGEST_TONE));
    }
    set_register(voice, PSG_NOISE_PERIOD, setting->noise_period);
}

void psg_voice_apply(PsgVoice *voice, const ChipSetting *setting, uint32_t samples) {
    int buzzer = first_with(setting, PSG_BUZZER);
    set_pitches(voice, setting, buzzer);
    if (!voice->started && setting->scatter_phases)
        scatter_phases(voice, setting);
    voice->started = true;

    unsigned mixer = 0;
    voice->gain = 1;
    for (int i = 0; i < OSCILLATORS; i++) {
        const OscillatorSetting *oscillator = &setting->oscillators[i];
        soft_envelope_run(&voice->envelopes[i], oscillator, oscillator->strike ? TICK_SAMPLES : samples);
        set_register(voice, PSG_LEVEL + i,
                     level_register(voice, oscillator, buzzer >= 0 ? 1 : voice->envelopes[i].level));
        mixer |= psg_mixer_bits(oscillator->waveform) << i;
        if (i == buzzer)
            voice->gain = oscillator_level(voice, oscillator, voice->envelopes[i].level);
    }
    set_register(voice, PSG_MIXER, mixer);
}

bool psg_voice_audible(const PsgVoice *voice, const ChipSetting *setting) {
    for (int i = 0; i < OSCILLATORS; i++)
        if (!setting->oscillators[i].muted && voice->envelopes[i].level > 0)
            return true;
    return false;
}
