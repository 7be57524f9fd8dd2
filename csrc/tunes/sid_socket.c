#include "tunes/sid_socket.h"

#include "chips/sid_assist.h"

/* Setting up takes a few changes of volume, and goes on briefly after the first gate. More are samples. */
enum { SETUP_VOLUME_CHANGES = 8, SETUP_CYCLES = 2000 };
/* Samples move the volume this often and this quickly, round about its middle. */
enum { SAMPLE_CHANGES = 16, SAMPLE_GAP_CYCLES = 2000, SAMPLE_CENTRE = 8 };
enum { LOG_CYCLES = 2048 };

/* Many tunes sweep the lower half of the cutoff register, where a darker 6581 hardly moves. */
static const float BRIGHTNESS = 0.8f;

bool sid_socket_init(SidSocket *socket, uint16_t address, SidModel model, uint32_t clock_hz,
                     uint32_t sample_rate) {
    *socket = (SidSocket){.address = address, .begins_at = NEVER};
    if (!sid_stream_init(&socket->stream, model, clock_hz, sample_rate, BRIGHTNESS, cpu_best_path()))
        return false;
    sid_socket_write(socket, SID_MODE_VOL, SID_VOLUME, 0);
    return true;
}

static void log_entry(SidLog *log, Cycle cycle, unsigned reg, uint8_t value) {
    if (log->count < log->capacity)
        log->entries[log->count++] = (SidLogEntry){cycle, (uint8_t)reg, value};
}

static void log_envelopes(SidSocket *socket) {
    SidLog *log = socket->log;
    for (int voice = 0; voice < SID_VOICES; voice++) {
        const uint8_t level = sid_envelope_level(&socket->stream.sid, voice);
        if (level != log->levels[voice])
            log_entry(log, socket->ran_to, SID_LOG_ENVELOPE + (unsigned)voice, log->levels[voice] = level);
    }
}

void sid_socket_run_to(SidSocket *socket, Cycle end) {
    while (socket->ran_to < end) {
        const Cycle next_look = socket->log ? (socket->ran_to / LOG_CYCLES + 1) * LOG_CYCLES : NEVER;
        const Cycle stop = earlier(end, next_look);
        socket->frames += sid_stream_clock(&socket->stream, (uint32_t)(stop - socket->ran_to),
                                           socket->audio + socket->frames);
        socket->ran_to = stop;
        if (stop == next_look)
            log_envelopes(socket);
    }
}

uint8_t sid_socket_read(SidSocket *socket, unsigned reg, Cycle now) {
    sid_socket_run_to(socket, now);
    return sid_read(&socket->stream.sid, reg);
}

static void watch_for_beginning(SidSocket *socket, unsigned reg, uint8_t value, Cycle now) {
    const uint8_t before = socket->written[SID_MODE_VOL], mode = reg == SID_MODE_VOL ? value : before;
    socket->was_gated |= reg < SID_FC_LO && reg % SID_VOICE_STRIDE == SID_CONTROL && value & SID_GATE;
    socket->volume_changes += mode != before;
    if (socket->volume_changes > SETUP_VOLUME_CHANGES)
        socket->begins_at = now;
    else if (socket->was_gated && mode & SID_VOLUME)
        socket->begins_at = now + SETUP_CYCLES;
}

static void watch_for_samples(SidSocket *socket, uint8_t mode, Cycle now) {
    if (socket->quick_changes >= SAMPLE_CHANGES || !((mode ^ socket->written[SID_MODE_VOL]) & SID_VOLUME))
        return;
    socket->quick_changes =
        now - socket->volume_changed_at < SAMPLE_GAP_CYCLES ? socket->quick_changes + 1 : 0;
    socket->volume_changed_at = now;
}

static uint8_t heard_mode(const SidSocket *socket, uint8_t mode) {
    const bool is_held = socket->mutes_samples && socket->quick_changes >= SAMPLE_CHANGES;
    return is_held ? (mode & ~SID_VOLUME) | SAMPLE_CENTRE : mode;
}

void sid_socket_mute(SidSocket *socket, unsigned voices, bool samples) {
    Sid *sid = &socket->stream.sid;
    sid->muted_voices = (uint8_t)voices;
    socket->mutes_samples = samples;
    sid_analog_write(&sid->analog, SID_MODE_VOL, heard_mode(socket, socket->written[SID_MODE_VOL]),
                     sid->sample_cycle);
}

void sid_socket_write(SidSocket *socket, unsigned reg, uint8_t value, Cycle now) {
    Sid *sid = &socket->stream.sid;
    sid_socket_run_to(socket, now);
    if (socket->begins_at == NEVER)
        watch_for_beginning(socket, reg, value, now);
    if (reg == SID_MODE_VOL)
        watch_for_samples(socket, value, now);
    sid_write(sid, reg, reg == SID_MODE_VOL ? heard_mode(socket, value) : value);
    if (reg >= SID_WRITABLE)
        return;
    /* Volume and routing move the output's resting level, which would thump before the music. */
    if (now < socket->begins_at && reg >= SID_RES_FILT && value != socket->written[reg])
        sid_settle_analog(sid);
    if (socket->log && value != socket->written[reg])
        log_entry(socket->log, now, reg, value);
    socket->written[reg] = value;
}
