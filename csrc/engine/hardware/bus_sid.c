#include "engine/hardware/bus_sid.h"

#include <string.h>

#include "chips/sid_assist.h"

enum { CYCLES_BETWEEN_WRITES = 16 };

void bus_sid_init(BusSid *sid, const SidTables *tables) {
    memset(sid, 0, sizeof *sid);
    sid_init(&sid->chip, tables);
    sid_write(&sid->chip, SID_MODE_VOL, sid->registers[SID_MODE_VOL] = SID_LOWPASS | SID_VOLUME);
    sid_settle(&sid->chip);
}

void bus_sid_write(BusSid *sid, uint8_t reg, uint8_t value) {
    /* In a flood the oldest write is made early, so none is lost. */
    if (sid->count == BUS_SID_MOST_WAITING) {
        sid_write(&sid->chip, (uint8_t)sid->waiting[0].reg, (uint8_t)sid->waiting[0].value);
        for (size_t i = 1; i < sid->count; i++)
            sid->waiting[i - 1] =
                (SidWrite){sid->waiting[i - 1].cycle, sid->waiting[i].reg, sid->waiting[i].value};
        sid->count--;
    }
    uint32_t last = sid->count ? sid->waiting[sid->count - 1].cycle : sid->now;
    sid->waiting[sid->count++] = (SidWrite){last + CYCLES_BETWEEN_WRITES, reg, value};
    sid->registers[reg] = value;
}

void bus_sid_add(BusSid *sid, float gain, float *mix, uint32_t count) {
    float samples[SID_SPAN_SAMPLES];
    SidWriteQueue queue = {sid->waiting, sid->count, sid->now};
    sid_play(&sid->chip, &queue, count * SID_CYCLES_PER_SAMPLE, NULL, samples);
    memmove(sid->waiting, queue.next, queue.count * sizeof *sid->waiting);
    sid->count = queue.count;
    sid->now = queue.now;
    for (uint32_t i = 0; i < count; i++)
        mix[i] += gain * samples[i];
}
