#include "engine/midi/rpn.h"

#include "dsp/scalar.h"
#include "engine/midi/midi_values.h"
#include "engine/parts/mpe.h"

enum {
    CC_DATA = 6,
    CC_DATA_LOW = 38,
    CC_INCREMENT = 96,
    CC_DECREMENT = 97,
    CC_NRPN_LOW = 98,
    CC_NRPN = 99,
    CC_RPN_LOW = 100,
    CC_RPN = 101,
};
enum {
    RPN_BEND_RANGE,
    RPN_FINE_TUNING,
    RPN_COARSE_TUNING,
    RPN_TUNING_PROGRAM,
    RPN_TUNING_BANK,
    RPN_VIBRATO_DEPTH,
    RPN_MPE_ZONE
};

static const float WIDEST_BEND = 48;

/* A zone's members share one range. */
static void set_bend_range(Ensemble *ensemble, Part *addressed, float semitones) {
    EACH_PART (part, ensemble, addressed->port)
        if (part == addressed || (addressed->master && part->master == addressed->master))
            part->channel.bend_range = clampf(semitones, 0, WIDEST_BEND);
}

static void set_vibrato_depth(Ensemble *ensemble, Part *addressed, float semitones) {
    EACH_PART (part, ensemble, addressed->port)
        if (part == addressed || part->master == addressed)
            part->channel.vibrato_depth = semitones;
}

static void enter_data(Ensemble *ensemble, Part *part, bool high_byte) {
    uint8_t high = (uint8_t)(part->rpn_value >> 7), low = part->rpn_value & 0x7F;
    if (part->rpn == RPN_BEND_RANGE)
        set_bend_range(ensemble, part, (float)high + (float)low / 100);
    else if (part->rpn == RPN_FINE_TUNING)
        part->channel.fine_tuning = signed_14_bits(low, high);
    else if (part->rpn == RPN_COARSE_TUNING)
        part->channel.coarse_tuning = (float)high - 64;
    else if (part->rpn == RPN_TUNING_PROGRAM)
        part->tuning_program = (uint16_t)((part->tuning_program & ~0x7F) | high);
    else if (part->rpn == RPN_TUNING_BANK)
        part->tuning_program = (uint16_t)(high << 7 | (part->tuning_program & 0x7F));
    else if (part->rpn == RPN_VIBRATO_DEPTH)
        set_vibrato_depth(ensemble, part, (float)high + (float)low / 128);
    else if (part->rpn == RPN_MPE_ZONE && high_byte)
        mpe_set_zone(ensemble, part, high);
}

/* By the least step of each, as RP-018 has it. */
static void nudge(Ensemble *ensemble, Part *part, float sign) {
    if (part->rpn == RPN_BEND_RANGE)
        set_bend_range(ensemble, part, channel_bend_range(&part->channel, &part->patch) + sign / 100);
    else if (part->rpn == RPN_FINE_TUNING)
        part->channel.fine_tuning = clampf(part->channel.fine_tuning + sign / 8192, -1, 1);
    else if (part->rpn == RPN_COARSE_TUNING)
        part->channel.coarse_tuning = clampf(part->channel.coarse_tuning + sign, -64, 63);
}

bool rpn_control(Ensemble *ensemble, Part *part, uint8_t controller, uint8_t value) {
    switch (controller) {
    case CC_RPN:
        part->rpn = (uint16_t)(value << 7 | (part->rpn & 0x7F));
        return true;
    case CC_RPN_LOW:
        part->rpn = (uint16_t)((part->rpn & ~0x7F) | value);
        return true;
    case CC_NRPN:
    case CC_NRPN_LOW:
        part->rpn = NULL_RPN;
        return true;
    case CC_DATA:
    case CC_DATA_LOW:
        part->rpn_value = (uint16_t)(controller == CC_DATA ? value << 7 : (part->rpn_value & ~0x7F) | value);
        enter_data(ensemble, part, controller == CC_DATA);
        return true;
    case CC_INCREMENT:
    case CC_DECREMENT:
        nudge(ensemble, part, controller == CC_INCREMENT ? 1 : -1);
        return true;
    default:
        return false;
    }
}
