#include "tunes/sid_socket.h"

#include "chips/sid_assist.h"

/* Setting up takes a few changes of volume, and goes on briefly after the first gate. More are samples. */
enum { SETUP_VOLUME_CHANGES = 8, SETUP_CYCLES = 2000 };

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

void sid_socket_run_to(SidSocket *socket, Cycle end) {
    if (end <= socket->ran_to)
        return;
    socket->frames +=
        sid_stream_clock(&socket->stream, (uint32_t)(end - socket->ran_to), socket->audio + socket->frames);
    socket->ran_to = end;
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

void sid_socket_write(SidSocket *socket, unsigned reg, uint8_t value, Cycle now) {
    Sid *sid = &socket->stream.sid;
    sid_socket_run_to(socket, now);
    if (socket->begins_at == NEVER)
        watch_for_beginning(socket, reg, value, now);
    sid_write(sid, reg, value);
    if (reg >= SID_WRITABLE)
        return;
    /* Volume and routing move the output's resting level, which would thump before the music. */
    if (now < socket->begins_at && reg >= SID_RES_FILT && value != socket->written[reg])
        sid_settle_analog(sid);
    socket->written[reg] = value;
}
