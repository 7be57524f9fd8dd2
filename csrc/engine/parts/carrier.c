#include "engine/parts/carrier.h"

#include "engine/parts/notes.h"

enum { MIDDLE_C_KEY = 60, USUAL_VELOCITY = 100 };

static bool takes_ungated_input(const Part *part) {
    const Patch *patch = &part->patch;
    return patch->values[PARAM_INPUT_LEVEL] > 0 && !patch_whole(patch, PARAM_INPUT_GATED) &&
           chip_is_sid(patch_whole(patch, PARAM_CHIP)) && patch->kind == PATCH_SOUND;
}

void carrier_offer_part(Ensemble *ensemble, Part *part) {
    if (takes_ungated_input(part))
        ensemble->input_part = part;
}

void carrier_keep(Ensemble *ensemble, bool has_input) {
    Part *part = ensemble->input_part;
    bool wanted = has_input && takes_ungated_input(part);
    bool present = false;
    EACH_VOICE (voice, ensemble) {
        if (!voice_playing(voice) || voice->notes[0].strike.owner != OWNER_INPUT)
            continue;
        if (wanted && voice->part == part && voice->serial == part->serial &&
            voice->chip == patch_whole(&part->patch, PARAM_CHIP))
            present = true;
        else
            voice_cut(voice);
    }
    if (wanted && !present)
        notes_on(ensemble, part, (NoteRequest){OWNER_INPUT, MIDDLE_C_KEY, USUAL_VELOCITY, 0});
}
