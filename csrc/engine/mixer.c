#include "engine/mixer.h"

#include <string.h>

#include "engine/parts/arpeggiator.h"
#include "engine/voices/voice_run.h"

/* How many of `most` samples may pass before an arpeggiator next acts. */
static size_t run_arpeggiators(Ensemble *ensemble, size_t most) {
    EACH_OPEN_PART (part, ensemble) {
        uint64_t wait =
            part->arpeggiator.running ? arpeggiator_run(ensemble, part) - ensemble->timing.now : most;
        most = wait < most ? (size_t)wait : most;
    }
    return most;
}

void mixer_run(Ensemble *ensemble, const float *input, float *left, float *right, size_t count) {
    memset(left, 0, count * sizeof *left);
    memset(right, 0, count * sizeof *right);
    for (size_t done = 0, span; done < count; done += span) {
        span = run_arpeggiators(ensemble, count - done);
        EACH_VOICE (voice, ensemble)
            if (voice->part)
                voice_mix(voice, &ensemble->timing, input ? input + done : NULL, left + done, right + done,
                          (uint32_t)span);
        ensemble->timing.now += span;
    }
}
