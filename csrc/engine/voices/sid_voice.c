#include "engine/voices/sid_voice.h"

#include <stdlib.h>

#include "chips/sid_assist.h"
#include "dsp/scalar.h"

static const float REGISTER_PER_HZ = 16777216.0f / ENGINE_SID_CLOCK;
/* From here up, rounding the frequency register costs less than a cent. */
static const float FINE_REGISTER = 1000;
enum {
    TOP_FREQUENCY = 0xFFFF,
    FULL_VOLUME = 15,
    NEAR_CUTOFFS = 16,
    SUSTAIN_STEP = 17,     /* envelope levels to a sustain value */
    SUSTAIN_GLIDE = 2,     /* envelope levels a tick */
    PHASE_CYCLES = 256,    /* one period at the top frequency */
    WARM_UP_RUNS = 256,    /* until the noise register's run of ones from power-on is well mixed */
    IDLE_RUNS_FOR_BUG = 3, /* the rate counter is then past every period up to attack 8's */
};

static void run_unheard(Sid *chip, uint32_t cycles) {
    float discarded[PHASE_CYCLES / SID_CYCLES_PER_SAMPLE];
    sid_run(chip, cycles, NULL, discarded);
}

static uint8_t voice_register(int oscillator, int offset) {
    return (uint8_t)(oscillator * SID_VOICE_STRIDE + offset);
}

static int by_pitch(const void *a, const void *b) {
    const SidCutoff *first = a, *second = b;
    return first->pitch != second->pitch ? (first->pitch > second->pitch ? 1 : -1) : first->fc - second->fc;
}

void sid_stock_init(SidStock *stock, SidModel model, CpuPath path) {
    sid_tables_init(&stock->tables, model, ENGINE_SID_CLOCK, SID_DEFAULT_BRIGHTNESS, path);
    for (unsigned fc = 0; fc < SID_CUTOFFS; fc++)
        stock->cutoffs[fc] = (SidCutoff){log2f(fmaxf(1, sid_cutoff_hz(&stock->tables, fc))), (uint16_t)fc};
    qsort(stock->cutoffs, SID_CUTOFFS, sizeof *stock->cutoffs, by_pitch);
}

float sid_stock_lowest_cutoff_hz(const SidStock *stock) {
    return exp2f(stock->cutoffs[0].pitch);
}

void sid_stock_rewind(SidStock *stock) {
    sid_init(&stock->spare, &stock->tables);
    for (int i = 0; i < OSCILLATORS; i++)
        sid_write(&stock->spare, voice_register(i, SID_FREQ_HI), (uint8_t)(0xFF - 0x20 * i));
    for (int run = 0; run < WARM_UP_RUNS; run++)
        run_unheard(&stock->spare, PHASE_CYCLES);
}

void sid_voice_start(SidVoice *voice, SidStock *stock, uint32_t seed) {
    run_unheard(&stock->spare, PHASE_CYCLES);
    *voice = (SidVoice){.stock = stock, .chip = stock->spare, .seed = seed};
}

static void set_register(SidVoice *voice, uint8_t reg, unsigned value) {
    if (voice->started && voice->registers[reg] == (uint8_t)value)
        return;
    voice->registers[reg] = (uint8_t)value;
    sid_write(&voice->chip, reg, (uint8_t)value);
}

/* A note starts with its oscillators in step, so that it sounds the same every time. The chips of a unison
   start anywhere, or they would swell and cancel together. */
static void set_phases(SidVoice *voice, bool scatter) {
    for (int i = 0; i < OSCILLATORS; i++) {
        sid_write(&voice->chip, voice_register(i, SID_FREQ_HI), (uint8_t)scramble(voice->seed + (uint32_t)i));
        sid_write(&voice->chip, voice_register(i, SID_CONTROL), scatter ? 0 : SID_TEST);
    }
    run_unheard(&voice->chip, scatter ? PHASE_CYCLES : SID_CYCLES_PER_SAMPLE);
    voice->phases_are_set = true;
}

void sid_voice_match_phases(SidVoice *voice, const SidVoice *leader) {
    sid_copy_phases(&voice->chip, &leader->chip);
    voice->phases_are_set = true;
}

/* Intervals are taken from the rounded register, so that an octave is exact and does not beat. */
unsigned sid_frequency_register(const OscillatorSetting *oscillator) {
    float note = exp2f(oscillator->pitch + oscillator->bend) * REGISTER_PER_HZ;
    float interval = folded_interval(oscillator, -INFINITY, log2f((TOP_FREQUENCY + 0.5f) / REGISTER_PER_HZ));
    if (note >= FINE_REGISTER)
        note = floorf(note + 0.5f);
    return (unsigned)round_within(interval == 0 ? note : note * exp2f(interval), 0, TOP_FREQUENCY);
}

unsigned sid_control_register(uint8_t waveform) {
    return (unsigned)(waveform & WAVE_SHAPES) * SID_TRIANGLE | (waveform & WAVE_SYNC ? SID_SYNC : 0) |
           (waveform & WAVE_RING ? SID_RING : 0) | (waveform & WAVE_TEST ? SID_TEST : 0);
}

/* Only oscillator 3 can be muted with its gate open, which leaves ENV3 running as a modulator. */
static bool wants_gate(const OscillatorSetting *oscillator, int index) {
    return oscillator->gate && (!oscillator->muted || index == OSCILLATORS - 1);
}

static void set_tone(SidVoice *voice, int index, const OscillatorSetting *oscillator) {
    SidTuning *tuning = &voice->tunings[index];
    if (!voice->started || tuning->pitch != oscillator->pitch || tuning->interval != oscillator->interval ||
        tuning->bend != oscillator->bend)
        *tuning = (SidTuning){oscillator->pitch, oscillator->interval, oscillator->bend,
                              sid_frequency_register(oscillator)};
    unsigned frequency = tuning->frequency;
    unsigned width = (unsigned)round_within((1 - oscillator->duty) * 4096, 0, 4095);
    uint8_t control = voice_register(index, SID_CONTROL);
    set_register(voice, voice_register(index, SID_FREQ_LO), frequency & 0xFF);
    set_register(voice, voice_register(index, SID_FREQ_HI), frequency >> 8);
    set_register(voice, voice_register(index, SID_PW_LO), width & 0xFF);
    set_register(voice, voice_register(index, SID_PW_HI), width >> 8);
    set_register(voice, control,
                 sid_control_register(oscillator->waveform) | (voice->registers[control] & SID_GATE));
}

static void set_envelope_register(SidVoice *voice, int index, int offset, unsigned value, bool delay_bug) {
    uint8_t reg = voice_register(index, offset);
    if (voice->started && voice->registers[reg] == value)
        return;
    set_register(voice, reg, value);
    if (!delay_bug)
        sid_rewind_envelope(&voice->chip, index);
}

static void set_rates(SidVoice *voice, int index, Adsr adsr, bool delay_bug) {
    set_envelope_register(voice, index, SID_ATTACK_DECAY, (unsigned)adsr.attack << 4 | adsr.decay, delay_bug);
    set_envelope_register(voice, index, SID_SUSTAIN_RELEASE, (unsigned)adsr.sustain << 4 | adsr.release,
                          delay_bug);
}

static void set_gate(SidVoice *voice, int index, bool open, bool delay_bug) {
    uint8_t reg = voice_register(index, SID_CONTROL);
    if (open == (bool)(voice->registers[reg] & SID_GATE))
        return;
    set_register(voice, reg, voice->registers[reg] ^ SID_GATE);
    voice->sustain_levels[index] = -1;
    /* At either end of its range the level would wrap, which no preset asks for. */
    if (!delay_bug || sid_envelope_level(&voice->chip, index) == (open ? 255 : 0))
        sid_rewind_envelope(&voice->chip, index);
}

/* The chip stops only on meeting the sustain level exactly, so raising it would let the note die. */
static void steer_sustain(SidVoice *voice, int index, int sustain) {
    if (sid_envelope_attacking(&voice->chip, index))
        return;
    int goal = sustain * SUSTAIN_STEP;
    int level = sid_envelope_level(&voice->chip, index);
    int *rest = &voice->sustain_levels[index];
    if (*rest < 0 && level > goal)
        return;
    int gap = goal - (*rest < 0 ? level : *rest);
    *rest = abs(gap) <= SUSTAIN_GLIDE ? goal : goal - gap + (gap > 0 ? SUSTAIN_GLIDE : -SUSTAIN_GLIDE);
    if (gap != 0)
        sid_hold_envelope(&voice->chip, index, (uint8_t)*rest);
}

static void set_envelope(SidVoice *voice, int index, const OscillatorSetting *oscillator, bool delay_bug) {
    bool gate = wants_gate(oscillator, index);
    if (gate && oscillator->strike && voice->registers[voice_register(index, SID_CONTROL)] & SID_GATE) {
        set_gate(voice, index, false, delay_bug);
        run_unheard(&voice->chip, SID_CYCLES_PER_SAMPLE);
    }
    set_gate(voice, index, gate, delay_bug);
    if (gate)
        steer_sustain(voice, index, oscillator->adsr.sustain);
}

/* A sweep moves a little at a time, so the search starts near the last result if it can. */
static unsigned nearest_cutoff(const SidCutoff *cutoffs, int *place, float pitch) {
    unsigned below =
        (unsigned)round_within((float)*place - NEAR_CUTOFFS / 2, 0, SID_CUTOFFS - NEAR_CUTOFFS - 1);
    bool is_near = cutoffs[below].pitch <= pitch && pitch < cutoffs[below + NEAR_CUTOFFS].pitch;
    below = is_near ? below : 0;
    for (unsigned stride = is_near ? NEAR_CUTOFFS / 2 : SID_CUTOFFS / 2; stride > 0; stride /= 2)
        below += cutoffs[below + stride].pitch <= pitch ? stride : 0;
    *place = (int)below;
    bool up = below + 1 < SID_CUTOFFS && cutoffs[below + 1].pitch - pitch < pitch - cutoffs[below].pitch;
    return cutoffs[below + up].fc;
}

unsigned sid_stock_cutoff(const SidStock *stock, float pitch) {
    return nearest_cutoff(stock->cutoffs, &(int){0}, pitch);
}

/* The register is the one that an average chip needs, so a brighter chip sounds brighter, as with a tune. */
static void set_filter(SidVoice *voice, const ChipSetting *setting) {
    if (!voice->started || setting->cutoff != voice->cutoff || setting->brightness != voice->brightness) {
        unsigned fc = nearest_cutoff(voice->stock->cutoffs, &voice->cutoff_place, setting->cutoff);
        voice->cutoff = setting->cutoff;
        set_register(voice, SID_FC_LO, fc & 7);
        set_register(voice, SID_FC_HI, fc >> 3);
        sid_set_brightness(&voice->chip, voice->brightness = setting->brightness);
    }
    unsigned routing = setting->takes_input ? SID_FILT_EXT : 0;
    for (int i = 0; i < OSCILLATORS; i++)
        if (setting->oscillators[i].filtered && !setting->oscillators[i].muted)
            routing |= 1u << i;
    unsigned third_off = setting->oscillators[OSCILLATORS - 1].muted ? SID_VOICE3_OFF : 0;
    set_register(voice, SID_RES_FILT, (unsigned)setting->resonance << 4 | routing);
    set_register(voice, SID_MODE_VOL,
                 (unsigned)setting->filter_outputs * SID_LOWPASS | third_off | FULL_VOLUME);
}

void sid_voice_apply(SidVoice *voice, const ChipSetting *setting) {
    if (!voice->phases_are_set)
        set_phases(voice, setting->scatter_phases);
    for (int i = 0; i < OSCILLATORS; i++) {
        set_tone(voice, i, &setting->oscillators[i]);
        set_rates(voice, i, setting->oscillators[i].adsr, setting->delay_bug);
    }
    set_filter(voice, setting);
    if (!voice->started) {
        sid_settle(&voice->chip);
        for (int run = 0; setting->delay_bug && run < IDLE_RUNS_FOR_BUG; run++)
            run_unheard(&voice->chip, PHASE_CYCLES);
        voice->started = true;
    }
    for (int i = 0; i < OSCILLATORS; i++)
        set_envelope(voice, i, &setting->oscillators[i], setting->delay_bug);
}

bool sid_voice_audible(const SidVoice *voice, const ChipSetting *setting) {
    for (int i = 0; i < OSCILLATORS; i++)
        if (!setting->oscillators[i].muted &&
            (sid_envelope_level(&voice->chip, i) > 0 || sid_envelope_attacking(&voice->chip, i)))
            return true;
    return false;
}

float sid_voice_level(const SidVoice *voice, int oscillator) {
    return sid_envelope_attacking(&voice->chip, oscillator)
               ? 1
               : (float)sid_envelope_level(&voice->chip, oscillator) / 255;
}
