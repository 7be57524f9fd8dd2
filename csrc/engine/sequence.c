#include "engine/sequence.h"

/* Returns the count of frames until the next command, or `most`. */
static size_t obey_due_commands(Sequence *sequence, Engine *engine, size_t most) {
    for (; sequence->next < sequence->count; sequence->next++) {
        const TimedCommand *command = &sequence->commands[sequence->next];
        int64_t wait = command->frame - sequence->frame;
        if (wait > 0)
            return (uint64_t)wait < most ? (size_t)wait : most;
        engine_command(engine, sequence->bytes + command->offset, command->size);
    }
    return most;
}

void sequence_process(Sequence *sequence, Engine *engine, const float *input, float *stereo, size_t frames) {
    for (size_t done = 0, run; (run = obey_due_commands(sequence, engine, frames - done)); done += run) {
        engine_process(engine, input ? input + done : NULL, stereo + 2 * done, run);
        sequence->frame += (int64_t)run;
    }
}
