/* Stands in for the engine, so that threads.c can see exactly what reaches it, and when. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "engine/hardware/register_frame.h"

enum { ENGINE_MAX_COMMAND = 8192 };

typedef struct {
    uint64_t frames;
    uint32_t commands[2];
} Engine;

typedef Engine EngineSnapshot;

void engine_command(Engine *engine, const uint8_t *bytes, size_t size);
void engine_process(Engine *engine, const float *input, float *stereo, size_t frames);
void engine_snapshot(const Engine *engine, EngineSnapshot *snapshot);
void engine_prepare_real_time(Engine *engine);

static inline size_t engine_read_frames(Engine *engine, RegisterFrame *frames, size_t most) {
    (void)engine, (void)frames, (void)most;
    return 0;
}
