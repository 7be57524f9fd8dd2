/* Both write bytes to consecutive addresses of a memory, and differ mostly in where each setting lies. */
#include "engine/midi/gs_xg.h"

#include "dsp/scalar.h"
#include "engine/midi/midi_values.h"
#include "engine/parts/keys.h"
#include "engine/parts/programs.h"
#include "engine/parts/reset.h"

enum { GS_MODEL = 0x42, GS_SET_DATA = 0x12, XG_MODEL = 0x4C };
enum { GS_MODE_AREA = 0x00, GS_PATCH_AREA = 0x40, XG_SYSTEM_AREA = 0x00, XG_PART_AREA = 0x08 };
enum { GS_PART_BLOCK = 0x10, GS_CONTROLLER_BLOCK = 0x20, GS_BEND_RANGE = 0x10 };
enum { GS_RESET = 0x7F, XG_ON = 0x7E, XG_RESET_ALL = 0x7F };
enum { MASTER_TUNE = 0x00, MASTER_VOLUME = 0x04, GS_MASTER_KEY_SHIFT = 0x05, XG_MASTER_KEY_SHIFT = 0x06 };
enum { MASTER_TUNE_NIBBLES = 4, HZ_OFFSET_NIBBLES = 2, WIDEST_SHIFT = 24 };

/* The addresses of a part's settings; UNSET where it has none. */
typedef struct {
    int bank, program, poly, drums, key_shift, hz_offset, volume, pan, bend_range, scale;
} PartMap;

static const PartMap GS_PART = {0x00, 0x01, 0x13, 0x15, 0x16, 0x17, 0x19, 0x1C, UNSET, 0x40};
static const PartMap XG_PART = {0x01, 0x03, 0x05, 0x07, 0x08, 0x09, 0x0B, 0x0E, 0x23, 0x41};

static float shift_semitones(uint8_t value) {
    return clampf((float)(value - MIDI_CENTRE), -WIDEST_SHIFT, WIDEST_SHIFT);
}

static int from_nibbles(const uint8_t *data, int count) {
    int value = 0;
    for (int i = 0; i < count; i++)
        value = value << 4 | (data[i] & 0x0F);
    return value;
}

static void write_system(Port *port, int key_shift, int address, const uint8_t *data, size_t size) {
    for (; size > 0; address++, data++, size--) {
        if (address == MASTER_TUNE && size >= MASTER_TUNE_NIBBLES) /* tenths of a cent */
            port->controls.fine_tuning =
                clampf((float)(from_nibbles(data, MASTER_TUNE_NIBBLES) - 0x400) / 1000, -1, 1);
        else if (address == MASTER_VOLUME)
            port->controls.gain = (float)(*data * *data) / (127 * 127);
        else if (address == key_shift)
            port->controls.coarse_tuning = shift_semitones(*data);
    }
}

static void set_poly(Ensemble *ensemble, Part *part, bool poly) {
    part->mode = poly ? MODE_POLY : MODE_LEGATO;
    keys_lift_all(ensemble, part);
}

static void write_part(Ensemble *ensemble, Part *part, const PartMap *map, int address, const uint8_t *data,
                       size_t size) {
    for (; size > 0; address++, data++, size--) {
        if (address == map->bank)
            part->bank_msb = *data;
        else if (address == map->program)
            programs_change(ensemble, part, *data);
        else if (address == map->poly)
            set_poly(ensemble, part, *data);
        else if (address == map->drums)
            programs_set_drums(ensemble, part, *data);
        else if (address == map->key_shift)
            part->channel.key_shift = shift_semitones(*data);
        else if (address == map->hz_offset && size >= HZ_OFFSET_NIBBLES) /* tenths of a hertz */
            part->hz_offset = (float)(from_nibbles(data, HZ_OFFSET_NIBBLES) - 0x80) / 10;
        else if (address == map->volume)
            part->channel.controls[CONTROL_VOLUME] = knob_position(*data);
        else if (address == map->pan) /* 0 asks for a random place, and gets the centre */
            part->channel.controls[CONTROL_PAN] = *data ? 2 * knob_position(*data) - 1 : 0;
        else if (address == map->bend_range)
            part->channel.bend_range = fabsf(shift_semitones(*data));
        else if (address >= map->scale && address < map->scale + NOTES_PER_OCTAVE)
            part->scale_tuning[address - map->scale] = semitones_from_cents_byte(*data);
    }
}

/* GS counts its parts from the drums: 10, then 1 to 9, then 11 to 16. */
static int gs_channel(int block) {
    return block == 0 ? DRUM_CHANNEL : block <= DRUM_CHANNEL ? block - 1 : block;
}

/* Model, command, an address of three bytes, the data and a checksum. */
void gs_message(Ensemble *ensemble, Port *port, const uint8_t *body, size_t size) {
    if (size < 6 || body[0] != GS_MODEL || body[1] != GS_SET_DATA)
        return;
    const uint8_t area = body[2], block = body[3], address = body[4], *data = body + 5;
    size_t count = size > 6 ? size - 6 : 1; /* some songs leave the checksum out */
    Part *part = first_part(ensemble, port) + gs_channel(block & 0x0F);
    if ((area == GS_PATCH_AREA || area == GS_MODE_AREA) && block == 0 && address == GS_RESET)
        reset_port(ensemble, port, STANDARD_GS);
    else if (area == GS_PATCH_AREA && block == 0)
        write_system(port, GS_MASTER_KEY_SHIFT, address, data, count);
    else if (area == GS_PATCH_AREA && (block & 0xF0) == GS_PART_BLOCK)
        write_part(ensemble, part, &GS_PART, address, data, count);
    else if (area == GS_PATCH_AREA && (block & 0xF0) == GS_CONTROLLER_BLOCK && address == GS_BEND_RANGE)
        part->channel.bend_range = fabsf(shift_semitones(*data));
}

/* Model, an address of three bytes, and the data. */
void xg_message(Ensemble *ensemble, Port *port, const uint8_t *body, size_t size) {
    if (size < 4 || body[0] != XG_MODEL)
        return;
    const uint8_t area = body[1], block = body[2], address = body[3];
    if (area == XG_SYSTEM_AREA && block == 0 && (address == XG_ON || address == XG_RESET_ALL))
        reset_port(ensemble, port, STANDARD_XG);
    else if (area == XG_SYSTEM_AREA && block == 0)
        write_system(port, XG_MASTER_KEY_SHIFT, address, body + 4, size - 4);
    else if (area == XG_PART_AREA && block < CHANNELS)
        write_part(ensemble, first_part(ensemble, port) + block, &XG_PART, address, body + 4, size - 4);
}
