#include "tunes/psg_log.h"

#include "chips/psg_atari_mix.h"

enum { BUZZER = PSG_CHANNELS, SINE_STEPS = 8 };
/* A sine's cycle takes two interrupts, as a SID voice's does, so its steps come between them too. */
enum { STEPS_PER_INTERRUPT = SINE_STEPS / 2, STEP_HZ = PSG_TIMER_HZ * STEPS_PER_INTERRUPT };

static const uint64_t NEVER = UINT64_MAX;

/* (1 + cos) / 2 */
static const float SINE[SINE_STEPS] = {1, 0.8536f, 0.5f, 0.1464f, 0, 0.1464f, 0.5f, 0.8536f};
/* The same half a step later, where it falls closer to the ST's widely spaced loud levels. */
static const float ATARI_SINE[SINE_STEPS] = {0.9619f, 0.6913f, 0.3087f, 0.0381f,
                                             0.0381f, 0.3087f, 0.6913f, 0.9619f};

/* In two parts, so that a tune may loop for years without overflow. */
static uint64_t convert(uint64_t count, uint32_t from_hz, uint32_t to_hz) {
    return count / from_hz * to_hz + count % from_hz * to_hz / from_hz;
}

static float heard_level(const Psg *chip, unsigned volume) {
    float level = psg_level(chip->tables, volume);
    return chip->layout == PSG_ATARI_ST ? psg_atari_mix(level, 0, 0) : level;
}

static uint8_t nearest_volume(const Psg *chip, float level) {
    uint8_t volume = 0;
    while (volume < PSG_LEVEL_VOLUME &&
           heard_level(chip, volume) + heard_level(chip, volume + 1u) < 2 * level)
        volume++;
    return volume;
}

static void write_chip(PsgLogPlayer *player, uint8_t reg, uint8_t value) {
    const unsigned channel = reg - (unsigned)PSG_LEVEL;
    if (channel < PSG_CHANNELS) {
        player->levels[channel] = value;
        value = player->muted_channels >> channel & 1 ? 0 : value;
    }
    psg_write(&player->chip, reg, value);
}

static void write_step(PsgLogPlayer *player, unsigned index) {
    const PsgTimer *timer = &player->timers[index];
    Psg *chip = &player->chip;
    uint8_t level = (uint8_t)(PSG_LEVEL + index);
    switch (timer->effect) {
    case PSG_TIMER_SQUARE:
        write_chip(player, level, timer->step % 2 ? 0 : timer->value);
        break;
    case PSG_TIMER_SINE: {
        const float *sine = player->log.is_atari_st ? ATARI_SINE : SINE;
        float height = heard_level(chip, timer->value) * sine[timer->step % SINE_STEPS];
        write_chip(player, level, nearest_volume(chip, height));
        break;
    }
    case PSG_TIMER_DRUM:
        write_chip(player, level, player->log.drums[timer->value].volumes[timer->step]);
        break;
    case PSG_TIMER_BUZZER:
        psg_write(chip, PSG_ENVELOPE_SHAPE, timer->value);
        break;
    case PSG_TIMER_OFF:
        break;
    }
}

static void stop(PsgTimer *timer) {
    *timer = (PsgTimer){.due_cycle = NEVER};
}

static void reload(const PsgLogPlayer *player, PsgTimer *timer) {
    timer->due += timer->period * (timer->effect == PSG_TIMER_SINE ? 1 : STEPS_PER_INTERRUPT);
    timer->due_cycle = convert(timer->due, STEP_HZ, player->chip.clock_hz);
}

/* A drum's last volume stays until the log writes another. */
static void interrupt(PsgLogPlayer *player, unsigned index) {
    PsgTimer *timer = &player->timers[index];
    timer->step++;
    reload(player, timer);
    if (timer->effect == PSG_TIMER_DRUM && timer->step == player->log.drums[timer->value].length)
        stop(timer);
    write_step(player, index);
}

static void set_effect(PsgLogPlayer *player, unsigned index, PsgEffect effect, const PsgEvent *event) {
    PsgTimer *timer = &player->timers[index];
    if (effect == PSG_TIMER_DRUM) {
        if (event->value >= player->log.drum_count || !player->log.drums[event->value].length)
            return;
    } else if (timer->effect == PSG_TIMER_DRUM) {
        return;
    }
    if (effect == PSG_TIMER_OFF) {
        stop(timer);
        return;
    }
    bool begins = effect != timer->effect || effect == PSG_TIMER_DRUM;
    timer->effect = effect;
    timer->value = event->value;
    timer->period = event->period < PSG_SHORTEST_TIMER_PERIOD ? PSG_SHORTEST_TIMER_PERIOD : event->period;
    if (begins) {
        timer->step = 0;
        timer->due = STEPS_PER_INTERRUPT *
                     convert(player->looped_ticks + event->tick, player->log.ticks_per_second, PSG_TIMER_HZ);
        reload(player, timer);
    }
    /* Writing the shape again would restart the envelope between two interrupts. */
    if (begins || effect != PSG_TIMER_BUZZER)
        write_step(player, index);
}

static void write_register(PsgLogPlayer *player, uint8_t reg, uint8_t value) {
    for (unsigned channel = 0; channel < PSG_CHANNELS; channel++) {
        PsgEffect effect = player->timers[channel].effect;
        if (reg == PSG_LEVEL + channel && effect != PSG_TIMER_OFF)
            return;
        if (reg == PSG_MIXER && effect == PSG_TIMER_DRUM)
            value |= (PSG_MIXER_TONE_OFF | PSG_MIXER_NOISE_OFF) << channel;
    }
    write_chip(player, reg, value);
}

static void take_event(PsgLogPlayer *player) {
    static const PsgEffect EFFECTS[] = {PSG_TIMER_SQUARE, PSG_TIMER_SINE, PSG_TIMER_DRUM, PSG_TIMER_OFF};
    const PsgLog *log = &player->log;
    const PsgEvent *event = &log->events[player->next_event++];
    if (event->target < PSG_REGISTERS) {
        write_register(player, event->target, event->value);
    } else if (event->target < PSG_EVENT_BUZZER) {
        unsigned code = event->target - (unsigned)PSG_EVENT_SQUARE;
        set_effect(player, code % PSG_CHANNELS, EFFECTS[code / PSG_CHANNELS], event);
    } else {
        set_effect(player, BUZZER, event->target == PSG_EVENT_BUZZER ? PSG_TIMER_BUZZER : PSG_TIMER_OFF,
                   event);
    }
    if (player->next_event == log->event_count && log->loop_ticks) {
        player->next_event = log->loop_event;
        player->looped_ticks += log->loop_ticks;
    }
}

static uint64_t next_event_cycle(const PsgLogPlayer *player) {
    const PsgLog *log = &player->log;
    if (player->next_event >= log->event_count)
        return NEVER;
    uint64_t tick = player->looped_ticks + log->events[player->next_event].tick;
    return convert(tick, log->ticks_per_second, player->chip.clock_hz);
}

void psg_log_init(PsgLogPlayer *player, const PsgTables *tables, uint32_t clock_hz, const PsgLog *log) {
    *player = (PsgLogPlayer){.log = *log};
    psg_init(&player->chip, tables, clock_hz < PSG_LOG_MIN_CLOCK_HZ ? PSG_LOG_MIN_CLOCK_HZ : clock_hz);
    psg_set_layout(&player->chip, log->is_atari_st ? PSG_ATARI_ST : PSG_MONO);
    for (unsigned index = 0; index <= BUZZER; index++)
        stop(&player->timers[index]);
    while (!next_event_cycle(player))
        take_event(player);
    psg_settle(&player->chip);
}

static float *run_until(PsgLogPlayer *player, float *out, uint64_t cycle) {
    while (player->cycle < cycle) {
        uint32_t span = cycle - player->cycle < UINT32_MAX ? (uint32_t)(cycle - player->cycle) : UINT32_MAX;
        out += psg_clock(&player->chip, out, span);
        player->cycle += span;
    }
    return out;
}

void psg_log_render(PsgLogPlayer *player, float *out, size_t frames) {
    const uint32_t sample_rate = player->chip.tables->sample_rate, clock_hz = player->chip.clock_hz;
    player->frame += frames;
    uint64_t end = convert(player->frame, sample_rate, clock_hz);
    end += convert(end, clock_hz, sample_rate) < player->frame;
    uint64_t event_cycle = next_event_cycle(player);
    for (;;) {
        unsigned first = 0;
        for (unsigned index = 1; index <= BUZZER; index++)
            first = player->timers[index].due_cycle < player->timers[first].due_cycle ? index : first;
        uint64_t timer_cycle = player->timers[first].due_cycle;
        if (event_cycle >= end && timer_cycle >= end)
            break;
        if (event_cycle <= timer_cycle) {
            out = run_until(player, out, event_cycle);
            take_event(player);
            event_cycle = next_event_cycle(player);
        } else {
            out = run_until(player, out, timer_cycle);
            interrupt(player, first);
        }
    }
    run_until(player, out, end);
}

void psg_log_mute(PsgLogPlayer *player, unsigned channels) {
    player->muted_channels = channels;
    for (uint8_t channel = 0; channel < PSG_CHANNELS; channel++)
        write_chip(player, PSG_LEVEL + channel, player->levels[channel]);
}

const uint8_t *psg_log_registers(const PsgLogPlayer *player) {
    return player->chip.registers;
}
