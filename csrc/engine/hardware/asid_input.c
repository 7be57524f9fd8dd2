#include "engine/hardware/asid_input.h"

#include "chips/sid_assist.h"
#include "engine/voices/timing.h"

enum { SYSEX = 0xF0, SYSEX_END = 0xF7, ASID_ID = 0x2D, HEAD_BYTES = 3 };
enum { ASID_MODEL = 0x32, ASID_STOP = 0x4D, ASID_FIRST_SID = 0x4E, ASID_SECOND_SID = 0x50 };
enum { MASK_BYTES = 4, SLOTS = 7 * MASK_BYTES };
enum { TAIL_SAMPLES = MIX_RATE / 10 };

static const uint8_t SLOT_REGISTERS[SLOTS] = {0x00, 0x01, 0x02, 0x03, 0x05, 0x06, 0x07, 0x08, 0x09, 0x0A,
                                              0x0C, 0x0D, 0x0E, 0x0F, 0x10, 0x11, 0x13, 0x14, 0x15, 0x16,
                                              0x17, 0x18, 0x04, 0x0B, 0x12, 0x04, 0x0B, 0x12};

static unsigned slot_bit(const uint8_t *bytes, int slot) {
    return bytes[slot / 7] >> slot % 7 & 1;
}

static void hear_registers(AsidInput *input, const SidStock *stocks, int chip, const uint8_t *payload,
                           size_t size) {
    size_t expected = 2 * MASK_BYTES;
    for (int slot = 0; slot < SLOTS && size >= MASK_BYTES; slot++)
        expected += slot_bit(payload, slot);
    if (size != expected)
        return;
    if (!input->runs[chip])
        bus_sid_init(&input->sids[chip], &stocks[input->models[chip]].tables);
    input->runs[chip] = true;
    input->quiet_samples[chip] = 0;
    const uint8_t *value = payload + 2 * MASK_BYTES;
    for (int slot = 0; slot < SLOTS; slot++)
        if (slot_bit(payload, slot))
            bus_sid_write(&input->sids[chip], SLOT_REGISTERS[slot],
                          (uint8_t)(*value++ | slot_bit(payload + MASK_BYTES, slot) << 7));
}

static void change_model(AsidInput *input, const SidStock *stocks, int chip, SidModel model) {
    BusSid *sid = &input->sids[chip];
    if (input->runs[chip] && input->models[chip] != model) {
        BusSid before = *sid;
        bus_sid_init(sid, &stocks[model].tables);
        for (uint8_t reg = 0; reg < FRAME_REGISTERS; reg++)
            bus_sid_write(sid, reg, before.registers[reg]);
    }
    input->models[chip] = model;
}

void asid_input_hear(AsidInput *input, const SidStock *stocks, const uint8_t *message, size_t size) {
    if (size <= HEAD_BYTES || message[0] != SYSEX || message[1] != ASID_ID || message[size - 1] != SYSEX_END)
        return;
    for (size_t i = 1; i < size - 1; i++)
        if (message[i] & 0x80)
            return;
    const uint8_t command = message[2], *payload = message + HEAD_BYTES;
    size -= HEAD_BYTES + 1;
    if (command == ASID_FIRST_SID)
        hear_registers(input, stocks, 0, payload, size);
    else if (command >= ASID_SECOND_SID && command < ASID_SECOND_SID + MOST_REAL_SIDS - 1)
        hear_registers(input, stocks, command - ASID_SECOND_SID + 1, payload, size);
    else if (command == ASID_MODEL && size == 2 && payload[0] < MOST_REAL_SIDS)
        change_model(input, stocks, payload[0], payload[1] & 1 ? SID_8580 : SID_6581);
    else if (command == ASID_STOP)
        asid_input_release(input, true);
}

void asid_input_release(AsidInput *input, bool at_once) {
    for (int chip = 0; chip < MOST_REAL_SIDS; chip++) {
        BusSid *sid = &input->sids[chip];
        for (uint8_t first = 0; first < SID_FC_LO && input->runs[chip]; first += SID_VOICE_STRIDE) {
            bus_sid_write(sid, first + SID_CONTROL, sid->registers[first + SID_CONTROL] & (uint8_t)~SID_GATE);
            if (at_once)
                bus_sid_write(sid, first + SID_SUSTAIN_RELEASE, 0);
        }
    }
}

bool asid_input_sounds(const AsidInput *input) {
    for (int chip = 0; chip < MOST_REAL_SIDS; chip++)
        if (input->runs[chip] && input->quiet_samples[chip] < TAIL_SAMPLES)
            return true;
    return false;
}

void asid_input_add(AsidInput *input, float *left, float *right, uint32_t count) {
    for (int chip = 0; chip < MOST_REAL_SIDS; chip++) {
        if (!input->runs[chip])
            continue;
        float samples[SID_SPAN_SAMPLES] = {0};
        bus_sid_add(&input->sids[chip], BUS_SID_GAIN, samples, count);
        for (uint32_t i = 0; i < count; i++) {
            left[i] += samples[i];
            right[i] += samples[i];
        }
        uint32_t *quiet = &input->quiet_samples[chip];
        *quiet += *quiet < TAIL_SAMPLES ? count : 0;
        for (int voice = 0; voice < SID_VOICES; voice++)
            *quiet = sid_envelope_level(&input->sids[chip].chip, voice) > 0 ? 0 : *quiet;
    }
}
