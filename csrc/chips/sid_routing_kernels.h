/* The loop behind sid_route; see dsp/each_path.h. */

/* The last batch overlaps the one before it, so that it needs no loop of its own. */
KERNEL void ON_PATH(route)(const Routing *settings, const SidVoiceBlock *restrict voices,
                           float *restrict filtered, float *restrict direct, size_t count) {
    enum { BATCH = VECTOR_BYTES / sizeof(float) };
    const Routing routing = *settings;
    if (count < BATCH) {
        for (size_t i = 0; i < count % BATCH; i++)
            route_sample(&routing, voices, filtered, direct, 0, i);
        return;
    }
    for (size_t next = 0; next < count; next += BATCH) {
        const size_t first = next + BATCH < count ? next : count - BATCH;
#pragma GCC unroll 1
        for (size_t i = 0; i < BATCH; i++)
            route_sample(&routing, voices, filtered, direct, first, i);
    }
}
