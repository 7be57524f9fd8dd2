/* The loops behind SidWaves, one cycle to a 16-bit lane; see dsp/each_path.h. AVX-512 runs AVX2's. */

#define Vector ON_PATH(Vector)
#define Signed ON_PATH(Signed)
#define Ramps ON_PATH(Ramps)
#define LANES (VECTOR_BYTES == 16 ? 8 : 16)
#define STRIDE 16 /* cycles, in which an accumulator's bits from 4 up gain exactly the frequency */

typedef uint16_t Vector __attribute__((vector_size(2 * LANES), aligned(2)));
typedef int16_t Signed __attribute__((vector_size(2 * LANES), aligned(2)));

/* Looks each lane's low four bits up in a table that starts with 0. The lanes are under 128. */
#if VECTOR_BYTES > 16
#define BY_NIBBLE(table, lanes)                                                                              \
    (Vector) _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(table))),     \
                                 (__m256i)(lanes))
#elif defined(__aarch64__)
#define BY_NIBBLE(table, lanes) (Vector) vqtbl1q_u8(vld1q_u8(table), (uint8x16_t)((lanes) & 15))
#endif

/* The accumulators of LANES cycles in a row. */
typedef struct {
    Vector high, low; /* bits 20 up, not wrapped, and bits 4 to 19 */
} Ramps;

KERNEL Ramps ON_PATH(start)(SidRamp ramp, uint32_t first_cycle) {
    static const uint16_t COUNTING[STRIDE] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    Vector cycle = *(const Vector *)(COUNTING + first_cycle);
    Vector bottom = cycle * (uint16_t)(ramp.frequency & 0xFF) + (uint16_t)(ramp.first & 0xFF);
    Vector top = cycle * (uint16_t)(ramp.frequency >> 8) + (uint16_t)(ramp.first >> 8) + (bottom >> 8);
    return (Ramps){top >> 12, top << 4 | (bottom >> 4 & 15)};
}

/* Moves on by STRIDE cycles. The carry is found by a signed comparison, the only kind that x86 has. */
KERNEL void ON_PATH(advance)(Ramps *ramps, uint16_t frequency) {
    ramps->high -= (Vector)((Signed)(ramps->low ^ 0x8000) > (int16_t)(0x7FFF - frequency));
    ramps->low += frequency;
}

KERNEL void ON_PATH(constant)(int16_t *levels, uint32_t cycles, int16_t level) {
    for (uint32_t i = 0; i < cycles; i += STRIDE)
        for (uint32_t lane = 0; lane < STRIDE; lane += LANES)
            *(Signed *)(levels + i + lane) = (Signed){0} + level;
}

KERNEL void ON_PATH(look_up)(int16_t *levels, uint32_t cycles, SidRamp ramp,
                             const int16_t by_phase[SID_PHASES]) {
    uint32_t accumulator = ramp.first << 8;
    for (const int16_t *end = levels + cycles; levels < end; levels += 8) {
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++, accumulator += ramp.frequency << 8)
            levels[i] = by_phase[accumulator >> 20];
    }
}

KERNEL void ON_PATH(slope_8580)(int16_t *levels, uint32_t cycles, SidRamp ramp, bool folded) {
    for (uint32_t first = 0; first < STRIDE; first += LANES) {
        Ramps ramps = ON_PATH(start)(ramp, first);
        for (uint32_t i = first; i < cycles; i += STRIDE) {
            Vector top = ramps.high << 12 | ramps.low >> 4;
            *(Vector *)(levels + i) =
                folded ? (top ^ (Vector)((Signed)top >> 15)) & 0x7FF0 : top >> 1 & 0x7FF8;
            ON_PATH(advance)(&ramps, (uint16_t)ramp.frequency);
        }
    }
}

KERNEL void ON_PATH(slope_6581)(int16_t *levels, uint32_t cycles, SidRamp ramp, const SidSlope *slope,
                                bool folded) {
#ifdef BY_NIBBLE
    static const uint8_t FOLD[16] = {0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255, 255, 255, 255, 255};
    const SidNibbleDac dac = slope->by_nibble;
    for (uint32_t first = 0; first < STRIDE; first += LANES) {
        Ramps ramps = ON_PATH(start)(ramp, first);
        for (uint32_t i = first; i < cycles; i += STRIDE) {
            Vector fine = folded ? ramps.low >> 8 ^ BY_NIBBLE(FOLD, ramps.high) : ramps.low >> 8;
            Vector coarse = BY_NIBBLE(dac.top_high, ramps.high) << 8 | BY_NIBBLE(dac.top_low, ramps.high);
            Vector excess = BY_NIBBLE(dac.middle, fine >> 4) + BY_NIBBLE(dac.bottom, fine & 15);
            *(Vector *)(levels + i) = coarse + fine * dac.step + excess;
            ON_PATH(advance)(&ramps, (uint16_t)ramp.frequency);
        }
    }
#else
    (void)folded;
    ON_PATH(look_up)(levels, cycles, ramp, slope->by_phase);
#endif
}

KERNEL void ON_PATH(sawtooth)(int16_t *levels, uint32_t cycles, SidRamp ramp, const SidTables *tables) {
    if (tables->model == SID_8580)
        ON_PATH(slope_8580)(levels, cycles, ramp, false);
    else
        ON_PATH(slope_6581)(levels, cycles, ramp, &tables->sawtooth, false);
}

KERNEL void ON_PATH(triangle)(int16_t *levels, uint32_t cycles, SidRamp ramp, const SidTables *tables) {
    if (tables->model == SID_8580)
        ON_PATH(slope_8580)(levels, cycles, ramp, true);
    else
        ON_PATH(slope_6581)(levels, cycles, ramp, &tables->triangle, true);
}

static const SidWaves ON_PATH(waves) = {ON_PATH(constant), ON_PATH(sawtooth), ON_PATH(triangle),
                                        ON_PATH(look_up)};

#undef Vector
#undef Signed
#undef Ramps
#undef LANES
#undef STRIDE
#undef BY_NIBBLE
