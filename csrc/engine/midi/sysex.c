#include "engine/midi/sysex.h"

#include "engine/midi/gs_xg.h"
#include "engine/midi/midi_values.h"
#include "engine/midi/tuning_standard.h"
#include "engine/parts/reset.h"

enum { ROLAND = 0x41, YAMAHA = 0x43, NON_REAL_TIME = 0x7E, REAL_TIME = 0x7F };
enum { DEVICE_CONTROL = 4, TUNING_STANDARD = 8, GENERAL_MIDI = 9 };
enum { MASTER_VOLUME = 1, MASTER_FINE_TUNING = 3, MASTER_COARSE_TUNING = 4 };
enum { GM_ON = 1, GM2_ON = 3 };
enum { YAMAHA_PARAMETER_CHANGE = 0x10 }; /* in place of the device number's upper half */

static void device_control(Port *port, uint8_t control, uint8_t low, uint8_t high) {
    float volume = (float)(high << 7 | low) / 16383;
    if (control == MASTER_VOLUME)
        port->controls.gain = volume * volume;
    else if (control == MASTER_FINE_TUNING)
        port->controls.fine_tuning = signed_14_bits(low, high);
    else if (control == MASTER_COARSE_TUNING)
        port->controls.coarse_tuning = (float)high - MIDI_CENTRE;
}

static void universal(Ensemble *ensemble, Port *port, bool real_time, const uint8_t *body, size_t size) {
    if (body[0] == GENERAL_MIDI && !real_time && (body[1] == GM_ON || body[1] == GM2_ON))
        reset_port(ensemble, port, body[1] == GM2_ON ? STANDARD_GM2 : STANDARD_GM);
    else if (body[0] == DEVICE_CONTROL && size >= 4)
        device_control(port, body[1], body[2], body[3]);
    else if (body[0] == TUNING_STANDARD)
        tuning_standard_message(ensemble, port, body[1], real_time, body + 2, size - 2);
}

void sysex_message(Ensemble *ensemble, Port *port, const uint8_t *bytes, size_t size) {
    if (size < 6)
        return;
    const uint8_t *body = bytes + 3;
    size_t length = size - 4;
    for (size_t i = 0; i < length; i++)
        if (body[i] & 0x80)
            return;
    if (bytes[1] == NON_REAL_TIME || bytes[1] == REAL_TIME)
        universal(ensemble, port, bytes[1] == REAL_TIME, body, length);
    else if (bytes[1] == ROLAND)
        gs_message(ensemble, port, body, length);
    else if (bytes[1] == YAMAHA && bytes[2] >= YAMAHA_PARAMETER_CHANGE)
        xg_message(ensemble, port, body, length);
}
