#include "engine/parts/mpe.h"

#include "engine/parts/programs.h"
#include "engine/parts/reset.h"

static const float MASTER_BEND = 2, MEMBER_BEND = 48;

static bool has_members(Ensemble *ensemble, const Part *master) {
    EACH_PART (part, ensemble, master->port)
        if (part->master == master)
            return true;
    return false;
}

/* It plays the program of `model`, without the edits that controllers made. */
static void start_afresh(Ensemble *ensemble, Part *part, const Part *model) {
    uint16_t slot = model->slot, rpn = part->rpn;
    bool native_bank = model->native_bank;
    reset_part(ensemble, part, part->port);
    part->rpn = rpn; /* the message may be sent again, with another count */
    part->native_bank = native_bank;
    programs_load(ensemble, part, slot);
}

static void leave_zone(Ensemble *ensemble, Part *part) {
    start_afresh(ensemble, part, part);
    if (programs_usually_drums(ensemble, part))
        programs_set_drums(ensemble, part, true);
}

static void dissolve_zone(Ensemble *ensemble, Part *master) {
    if (!has_members(ensemble, master))
        return;
    EACH_PART (part, ensemble, master->port)
        if (part == master || part->master == master)
            leave_zone(ensemble, part);
}

/* A zone that loses its last member is no more. */
static void take_channel(Ensemble *ensemble, Part *part, Part *master) {
    Part *old_master = part->master;
    dissolve_zone(ensemble, part);
    start_afresh(ensemble, part, master);
    if (part != master) {
        part->master = master;
        part->channel.master = &master->channel;
    }
    part->channel.bend_range = part == master ? MASTER_BEND : MEMBER_BEND;
    if (old_master && !has_members(ensemble, old_master))
        leave_zone(ensemble, old_master);
}

void mpe_set_zone(Ensemble *ensemble, Part *master, int members) {
    Part *first = first_part(ensemble, master->port);
    int direction = master == first ? 1 : master == first + CHANNELS - 1 ? -1 : 0;
    if (direction == 0)
        return;
    dissolve_zone(ensemble, master);
    for (int i = 0; members > 0 && i <= members && i < CHANNELS; i++)
        take_channel(ensemble, master + direction * i, master);
}
