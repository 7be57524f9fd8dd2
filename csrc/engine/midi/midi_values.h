/* MIDI's seven and fourteen bits as plain numbers. */
#pragma once

#include <stdint.h>

enum { MIDI_CENTRE = 64 };

/* 0, 64 and 127 give exactly 0, a half and 1. */
static inline float knob_position(uint8_t value) {
    return value <= MIDI_CENTRE ? (float)value / 128 : 0.5f + (float)(value - MIDI_CENTRE) / 126;
}

/* -1 to 1, reaching both ends. */
static inline float signed_14_bits(uint8_t low, uint8_t high) {
    int value = (high << 7 | low) - 8192;
    return (float)value / (value > 0 ? 8191 : 8192);
}

static inline float semitones_from_cents_byte(uint8_t value) {
    return (float)(value - MIDI_CENTRE) / 100;
}
