/* The resampler between random rates, alone and behind a SID. Every vector path and every split must give the
   same bits, and a sine must come out as that sine. */
#include <math.h>
#include <string.h>

#include "check.h"
#include "chips/sid_stream.h"

enum { SEEDS = 24, FRAMES = 3000, WRITES = 150, DIVIDER = SID_CYCLES_PER_SAMPLE };

typedef struct {
    unsigned seed;
    uint32_t clock, rate;
} Rates;

/* The extremes come up often. */
static uint32_t random_between(uint64_t *random, uint32_t low, uint32_t high) {
    uint32_t any = low + random_below(random, high - low);
    return (uint32_t[]){low, high, any, any}[random_below(random, 4)];
}

/* Returns the frames that it takes to fill the filter. */
static size_t resample_sine(Rates rates, double hz, CpuPath path, uint64_t *splits, float *out) {
    Resampler resampler;
    CHECK(resampler_init(&resampler, rates.clock, DIVIDER, rates.rate, path), "out of memory");
    size_t written = 0;
    for (size_t done = 0, frames; done < FRAMES; done += frames) {
        frames = splits ? random_size(splits, 11) : FRAMES;
        frames = frames < FRAMES - done ? frames : FRAMES - done;
        while (resampler_needed(&resampler, frames) > RESAMPLER_MAX_WRITE)
            frames /= 2;
        float in[RESAMPLER_MAX_WRITE];
        size_t needed = resampler_needed(&resampler, frames);
        for (size_t i = 0; i < needed; i++)
            in[i] = (float)sin(2 * M_PI * hz * (double)written++ * DIVIDER / rates.clock);
        resampler_write(&resampler, in, needed);
        resampler_read(&resampler, out + done, frames);
    }
    CHECK(written == (uint64_t)FRAMES * rates.clock / DIVIDER / rates.rate, "seed %u drifts", rates.seed);
    size_t settling = (resampler.taps + 1) * DIVIDER * rates.rate / rates.clock + 1;
    resampler_free(&resampler);
    return settling;
}

static void check_resampler(Rates rates, uint64_t *random) {
    float expected[FRAMES], out[FRAMES];
    double hz = 1000 + random_below(random, 4000), angle = 2 * M_PI * hz / rates.rate;
    /* A sine's sample and its slope there give its amplitude. */
    for (size_t i = resample_sine(rates, hz, CPU_BASELINE, NULL, expected) + 1; i < FRAMES - 1; i++) {
        double amplitude = hypot(expected[i], (expected[i + 1] - expected[i - 1]) / (2 * sin(angle)));
        CHECK(fabs(amplitude - 1) < 1e-3, "seed %u, frame %zu: %g", rates.seed, i, amplitude);
    }
    for (CpuPath path = CPU_BASELINE; path <= cpu_best_path(); path++) {
        resample_sine(rates, hz, path, random, out);
        CHECK(!memcmp(out, expected, sizeof out), "seed %u, path %d", rates.seed, path);
    }
}

/* The right side gets the left's input, inverted. */
static void check_pair(Rates rates) {
    enum { PAIR_FRAMES = 16, READS = 20 };
    float first_path[READS][PAIR_FRAMES];
    for (CpuPath path = CPU_BASELINE; path <= cpu_best_path(); path++) {
        Resampler all[3];
        uint64_t random = rates.seed;
        for (int i = 0; i < 3; i++)
            CHECK(resampler_init(&all[i], rates.clock, DIVIDER, rates.rate, path), "out of memory");
        for (int read = 0; read < READS; read++) {
            float out[3][PAIR_FRAMES];
            for (size_t needed = resampler_needed(all, PAIR_FRAMES); needed > 0; needed--) {
                float in = (float)random_below(&random, 2001) / 1000 - 1;
                for (int i = 0; i < 3; i++)
                    resampler_write(&all[i], &(float){i == 1 ? -in : in}, 1);
            }
            resampler_read_pair(all, out[0], out[1], PAIR_FRAMES);
            resampler_read(&all[2], out[2], PAIR_FRAMES);
            if (path == CPU_BASELINE)
                memcpy(first_path[read], out[0], sizeof out[0]);
            for (int i = 0; i < PAIR_FRAMES; i++)
                CHECK(out[0][i] == first_path[read][i] && out[0][i] == -out[1][i] &&
                          fabsf(out[0][i] - out[2][i]) < 1e-6f,
                      "seed %u, path %d", rates.seed, path);
        }
        for (int i = 0; i < 3; i++)
            resampler_free(&all[i]);
    }
}

/* Random writes and EXT IN; `splits` cuts each wait into pieces. Returns the peak. */
static float play_stream(Rates rates, CpuPath path, uint64_t *splits, float *out) {
    enum { WAIT = FRAMES / WRITES };
    static SidStream stream;
    uint64_t random = rates.seed;
    float peak = 0;
    CHECK(sid_stream_init(&stream, rates.seed % 2, rates.clock, rates.rate, SID_DEFAULT_BRIGHTNESS, path),
          "out of memory");
    sid_write(&stream.sid, SID_MODE_VOL, SID_VOLUME);
    for (int write = 0; write < WRITES; write++, out += WAIT) {
        uint8_t reg = (uint8_t)random_below(&random, SID_ADDRESSES);
        sid_write(&stream.sid, reg, (uint8_t)random_below(&random, 256));
        float ext_in[WAIT];
        for (int i = 0; i < WAIT; i++)
            ext_in[i] = (float)random_below(&random, 2001) / 1000 - 1;
        bool fed = random_below(&random, 4) == 0;
        for (uint32_t done = 0, frames; done < WAIT; done += frames) {
            frames = splits ? 1 + random_below(splits, WAIT - done) : WAIT;
            if (fed || !splits)
                sid_stream_render(&stream, frames, fed ? ext_in + done : NULL, out + done);
            else
                CHECK(sid_stream_clock(&stream, (uint32_t)sid_stream_cycles_for(&stream, frames),
                                       out + done) == frames,
                      "seed %u", rates.seed);
        }
        for (int i = 0; i < WAIT; i++) {
            CHECK(isfinite(out[i]), "seed %u", rates.seed);
            peak = fmaxf(peak, fabsf(out[i]));
        }
    }
    sid_stream_free(&stream);
    return peak;
}

static void check_stream(Rates rates, uint64_t *random) {
    float expected[FRAMES], out[FRAMES];
    CHECK(play_stream(rates, CPU_BASELINE, NULL, expected) > 0.01f, "seed %u is nearly silent", rates.seed);
    for (CpuPath path = CPU_BASELINE; path <= cpu_best_path(); path++) {
        play_stream(rates, path, random, out);
        CHECK(!memcmp(out, expected, sizeof out), "seed %u, path %d", rates.seed, path);
    }
}

int main(void) {
    for (unsigned seed = 0; seed < SEEDS; seed++) {
        uint64_t random = seed;
        Rates rates = {.seed = seed, .clock = random_between(&random, 200000, 4000000)};
        rates.rate = random_between(&random, 22050, 192000);
        check_resampler(rates, &random);
        check_pair(rates);
        check_stream(rates, &random);
    }
    printf("%d pairs of rates agree\n", SEEDS);
}
