/* A rack gives the same samples on every vector path and however its input is split, whatever its memory held
   before, and it is silent within the time that it promises. */
#include "check.h"
#include "dsp/rack.h"

enum { SCENES = 4, CHANGES = 12, LONGEST = 40000, RATE = THIRD_RATE_FACTOR * EFFECT_RATE };

/* One of the two ends, or between them. */
static float random_within(uint64_t *state, float low, float high) {
    return mixf(low, high, clampf((float)random_below(state, 2000) / 1000 - 0.5f, 0, 1));
}

static RackSettings random_settings(uint64_t *state) {
    RackSettings settings = {0};
    for (int effect = 0; effect < EFFECT_COUNT; effect++)
        settings.mixes[effect] = random_within(state, 0, 1);
    settings.chorus.rate_hz = random_within(state, 0, 10);
    settings.chorus.depth = random_within(state, 0, 1);
    settings.delay.seconds = random_within(state, 0.01f, random_below(state, 2) ? 0.1f : 2);
    settings.delay.feedback = random_within(state, 0, 0.95f);
    settings.delay.damping = random_within(state, 0, 1);
    settings.delay.ping_pong = random_below(state, 2);
    settings.reverb.decay_seconds = random_within(state, 0.2f, 20);
    settings.reverb.damping = random_within(state, 0, 1);
    settings.reverb.pre_delay_seconds = random_within(state, 0, 0.2f);
    return settings;
}

/* Returns a hash of the output. `split_seed` chooses the pieces, and nothing else. */
static uint64_t run(Rack *rack, uint64_t *now, uint64_t *state, float level, int count, uint64_t split_seed) {
    static float in[2][LONGEST], out[2][LONGEST];
    memset(out, 0, sizeof out);
    for (int i = 0; i < 2 * count; i++)
        in[i % 2][i / 2] = level * random_within(state, -1, 1);
    for (int done = 0, piece; done < count; done += piece, *now += (uint64_t)piece) {
        piece = 1 + (int)random_size(&split_seed, 9);
        piece = piece < count - done ? piece : count - done;
        rack_run(rack, *now, (StereoBus){in[0] + done, in[1] + done},
                 (StereoBus){out[0] + done, out[1] + done}, piece);
    }
    uint64_t hash = 0;
    for (int i = 0; i < 2 * count; i++) {
        float sample = out[i % 2][i / 2];
        uint32_t bits;
        CHECK(fabsf(sample) < 100, "a sample of %g", sample);
        memcpy(&bits, &sample, sizeof bits);
        hash = hash * 1000003 + bits;
    }
    return hash;
}

static uint64_t play(uint64_t state, CpuPath path, int variant) {
    static Rack rack;
    float *all = malloc(RACK_FLOATS * sizeof *all), *memory = all;
    memset(all, variant ? 0xFF : 0, RACK_FLOATS * sizeof *all);
    ThirdRateFilter filter;
    third_rate_filter_init(&filter, path);
    rack_init(&rack, &filter, true, &memory);
    CHECK(memory <= all + RACK_FLOATS, "the lines take %td floats", memory - all);

    uint64_t now = 0, hash = 0;
    RackSettings settings;
    for (int change = 0; change < CHANGES; change++) {
        settings = random_settings(&state);
        rack_set(&rack, &settings);
        if (random_below(&state, 8) == 0)
            rack_stop(&rack);
        float level = random_below(&state, 3) ? 0.5f : 0;
        hash = hash * 31 +
               run(&rack, &now, &state, level, (int)random_below(&state, LONGEST), (uint64_t)variant);
    }
    settings.delay.seconds = 0.02f;
    settings.reverb.decay_seconds = 0.3f;
    rack_set(&rack, &settings);
    run(&rack, &now, &state, 0.5f, LONGEST, (uint64_t)variant);
    for (uint64_t end = now + (uint64_t)(rack_tail_seconds(&settings) * RATE); rack_is_awake(&rack);) {
        CHECK(now < end, "still sounding after %g s", rack_tail_seconds(&settings));
        run(&rack, &now, &state, 0, RATE / 100, (uint64_t)variant);
    }
    free(all);
    return hash;
}

int main(void) {
    for (uint64_t scene = 0; scene < SCENES; scene++) {
        uint64_t expected = play(scene, CPU_BASELINE, 0);
        for (int path = CPU_BASELINE; path <= (int)cpu_best_path(); path++)
            CHECK(play(scene, (CpuPath)path, path + 1) == expected, "scene %d, path %d", (int)scene, path);
    }
    printf("%d scenes agree\n", SCENES);
}
