/* SIDs whose analogue halves run together give the samples that each gives alone, on every vector path. */
#include "check.h"
#include "chips/sid.h"

enum { ROUNDS = 150, CLOCK = 985248 };

static SidSpan spans[SID_SPANS_TOGETHER];
static float expected[SID_SPANS_TOGETHER][SID_SPAN_SAMPLES];

/* Writes to both twins, then runs a stretch of each, or now and then leaves a gap. */
static void fill_span(size_t lane, Sid *together, Sid *alone, uint32_t count, uint64_t *random) {
    sid_span_begin(&spans[lane], &together->analog);
    for (uint32_t at = 0, run; at < count; at += run) {
        run = SID_SPAN_SAMPLES / SID_SPAN_STRETCHES + random_below(random, SID_BLOCK_SAMPLES / 2);
        run = run < count - at ? run : count - at;
        for (uint32_t writes = random_below(random, 4); writes > 0; writes--) {
            uint8_t reg = (uint8_t)random_below(random, SID_MODE_VOL + 1),
                    value = (uint8_t)random_below(random, 256);
            sid_write(together, reg, value);
            sid_write(alone, reg, value);
        }
        if (random_below(random, 8) == 0)
            continue;
        SidBuses buses = sid_span_extend(&spans[lane], together->tables, at, run);
        sid_run_to_buses(together, run * SID_CYCLES_PER_SAMPLE, NULL, buses);
        sid_run(alone, run * SID_CYCLES_PER_SAMPLE, NULL, expected[lane] + at);
    }
}

static void check_path(CpuPath path, const SidTables plain[2]) {
    static SidTables tables[2];
    static Sid together[SID_SPANS_TOGETHER], alone[SID_SPANS_TOGETHER];
    uint64_t random = 1;
    for (SidModel model = SID_6581; model <= SID_8580; model++)
        sid_tables_init(&tables[model], model, CLOCK, SID_DEFAULT_BRIGHTNESS, path);
    for (size_t lane = 0; lane < SID_SPANS_TOGETHER; lane++) {
        sid_init(&together[lane], &tables[lane % 3 == 0]);
        sid_init(&alone[lane], &plain[lane % 3 == 0]);
    }
    for (int round = 0; round < ROUNDS; round++) {
        size_t used = 1 + random_below(&random, SID_SPANS_TOGETHER);
        uint32_t count = 1 + random_below(&random, SID_SPAN_SAMPLES);
        for (size_t lane = 0; lane < used; lane++)
            fill_span(lane, &together[lane], &alone[lane], count, &random);
        sid_spans_run(spans, used, &tables[round % 2], count);
        for (size_t lane = 0; lane < used; lane++)
            for (const SidStretch *each = spans[lane].stretches;
                 each < spans[lane].stretches + spans[lane].stretch_count; each++)
                for (uint32_t i = each->start; i < each->end; i++)
                    CHECK(spans[lane].direct[i] == expected[lane][i], "path %d, round %d, lane %zu", path,
                          round, lane);
    }
}

int main(void) {
    static SidTables plain[2];
    for (SidModel model = SID_6581; model <= SID_8580; model++)
        sid_tables_init(&plain[model], model, CLOCK, SID_DEFAULT_BRIGHTNESS, CPU_BASELINE);
    for (CpuPath path = CPU_BASELINE; path <= cpu_best_path(); path++)
        check_path(path, plain);
    puts("the spans agree");
}
