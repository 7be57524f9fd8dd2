#include "engine/mpe.h"

#include "engine/programs.h"
#include "engine/reset.h"

static const float MASTER_BEND = 2, MEMBER_BEND = 48;

static bool has_members(Engine *engine, const Part *master) {
    EACH_PART (part, engine, master->port)
        if (part->master == master)
            return true;
    return false;
}

/* It plays the program of `model`, without the edits that controllers made. */
static void start_afresh(Engine *engine, Part *part, const Part *model) {
    uint16_t slot = model->slot, rpn = part->rpn;
    bool native_bank = model->native_bank;
    reset_part(engine, part, part->port);
    part->rpn = rpn; /* the message may be sent again, with another count */
    part->native_bank = native_bank;
    programs_load(engine, part, slot);
}

static void leave_zone(Engine *engine, Part *part) {
    start_afresh(engine, part, part);
    if (programs_usually_drums(engine, part))
        programs_set_drums(engine, part, true);
}

static void dissolve_zone(Engine *engine, Part *master) {
    if (!has_members(engine, master))
        return;
    EACH_PART (part, engine, master->port)
        if (part == master || part->master == master)
            leave_zone(engine, part);
}

/* A zone that loses its last member is no more. */
static void take_channel(Engine *engine, Part *part, Part *master) {
    Part *old_master = part->master;
    dissolve_zone(engine, part);
    start_afresh(engine, part, master);
    part->master = part == master ? NULL : master;
    part->bend_range = part == master ? MASTER_BEND : MEMBER_BEND;
    if (old_master && !has_members(engine, old_master))
        leave_zone(engine, old_master);
}

void mpe_set_zone(Engine *engine, Part *master, int members) {
    Part *first = first_part(engine, master->port);
    int direction = master == first ? 1 : master == first + CHANNELS - 1 ? -1 : 0;
    if (direction == 0)
        return;
    dissolve_zone(engine, master);
    for (int i = 0; members > 0 && i <= members && i < CHANNELS; i++)
        take_channel(engine, master + direction * i, master);
}
