/* An emulated SID as a computer or a MIDI interface drives one: by writes that come some cycles apart. */
#pragma once

#include "chips/sid.h"

enum { BUS_SID_MOST_WAITING = 64 };

/* Three voices at their peak then stay just below the limiter. */
static const float BUS_SID_GAIN = 1.3f;

typedef struct {
    Sid chip;
    uint8_t registers[SID_ADDRESSES]; /* as they are once the waiting writes are made */
    SidWrite waiting[BUS_SID_MOST_WAITING];
    size_t count;
    uint32_t now; /* cycles */
} BusSid;

/* Silent and at full volume, with no thump to come. */
void bus_sid_init(BusSid *sid, const SidTables *tables);
void bus_sid_write(BusSid *sid, uint8_t reg, uint8_t value);
/* Adds up to SID_SPAN_SAMPLES at the mixing rate to `mix`. */
void bus_sid_add(BusSid *sid, float gain, float *mix, uint32_t count);
