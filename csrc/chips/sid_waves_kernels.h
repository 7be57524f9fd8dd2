/* The loops behind SidWaves, one cycle to a lane; see dsp/each_path.h. AVX-512 runs AVX2's. */

#define Words ON_PATH(Words)
#define SignedWords ON_PATH(SignedWords)
#define Bytes ON_PATH(Bytes)
#define SignedBytes ON_PATH(SignedBytes)
#define Ramps ON_PATH(Ramps)
#define BYTE_LANES (VECTOR_BYTES == 16 ? 16 : 32)
#define WORD_LANES (BYTE_LANES / 2)

typedef uint16_t Words __attribute__((vector_size(BYTE_LANES), aligned(2)));
typedef int16_t SignedWords __attribute__((vector_size(BYTE_LANES), aligned(2)));
typedef uint8_t Bytes __attribute__((vector_size(BYTE_LANES)));
typedef int8_t SignedBytes __attribute__((vector_size(BYTE_LANES)));

KERNEL void ON_PATH(constant)(int16_t *levels, uint32_t cycles, int16_t level) {
    for (const int16_t *end = levels + cycles; levels < end; levels += SID_WAVE_SLACK)
        for (int lane = 0; lane < SID_WAVE_SLACK; lane += WORD_LANES)
            *(SignedWords *)(levels + lane) = (SignedWords){0} + level;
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

/* The accumulators of WORD_LANES cycles in a row, as their top 16 and low 8 bits. */
typedef struct {
    Words top, low;
} Ramps;

KERNEL Ramps ON_PATH(start)(SidRamp ramp, int first_cycle) {
    static const uint16_t COUNTING[SID_WAVE_SLACK] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                      11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                      22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
    Words cycle = *(const Words *)(COUNTING + first_cycle);
    Words low = cycle * (uint16_t)(ramp.frequency & 0xFF) + (uint16_t)(ramp.first & 0xFF);
    Words top = cycle * (uint16_t)(ramp.frequency >> 8) + (uint16_t)(ramp.first >> 8) + (low >> 8);
    return (Ramps){top, low & 0xFF};
}

/* The 8580's DAC is a straight line. */
KERNEL void ON_PATH(slope_8580)(int16_t *levels, uint32_t cycles, SidRamp ramp, bool folded) {
    const uint32_t step = ramp.frequency * WORD_LANES;
    Ramps ramps = ON_PATH(start)(ramp, 0);
    for (const int16_t *end = levels + cycles; levels < end; levels += WORD_LANES) {
        const Words top = ramps.top, low = ramps.low + (uint16_t)(step & 0xFF);
        *(Words *)levels = folded ? (top ^ (Words)((SignedWords)top >> 15)) & 0x7FF0 : top >> 1 & 0x7FF8;
        ramps = (Ramps){top + ((uint16_t)(step >> 8) + (low >> 8)), low & 0xFF};
    }
}

#if VECTOR_BYTES > 16 || defined(__aarch64__)

/* by_nibble looks up the low four bits of lanes that are under 128. store_levels stores the 16-bit sums
   (high, low) + step * fine + excess, in the order in which `narrow` took its words. */
#if defined(__aarch64__)

KERNEL Bytes ON_PATH(narrow)(Words first, Words second) {
    return (Bytes)vuzp1q_u8((uint8x16_t)first, (uint8x16_t)second);
}

KERNEL Bytes ON_PATH(by_nibble)(const int8_t table[16], Bytes lanes) {
    return (Bytes)vqtbl1q_s8(vld1q_s8(table), (uint8x16_t)(lanes & 15));
}

KERNEL void ON_PATH(store_levels)(int16_t *levels, Bytes high, Bytes low, uint8_t step, Bytes fine,
                                  Bytes excess) {
    const int8x16_t steps = vdupq_n_s8((int8_t)step), f = (int8x16_t)fine, e = (int8x16_t)excess;
    int16x8_t first = (int16x8_t)vzip1q_u8((uint8x16_t)low, (uint8x16_t)high);
    int16x8_t second = (int16x8_t)vzip2q_u8((uint8x16_t)low, (uint8x16_t)high);
    vst1q_s16(levels, vmlal_s8(vaddw_s8(first, vget_low_s8(e)), vget_low_s8(f), vget_low_s8(steps)));
    vst1q_s16(levels + WORD_LANES, vmlal_high_s8(vaddw_high_s8(second, e), f, steps));
}

#else

KERNEL Bytes ON_PATH(narrow)(Words first, Words second) {
    return (Bytes)_mm256_packus_epi16((__m256i)(first & 0xFF), (__m256i)(second & 0xFF));
}

KERNEL Bytes ON_PATH(by_nibble)(const int8_t table[16], Bytes lanes) {
    return (Bytes)_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)table)),
                                      (__m256i)lanes);
}

KERNEL void ON_PATH(store_levels)(int16_t *levels, Bytes high, Bytes low, uint8_t step, Bytes fine,
                                  Bytes excess) {
    const __m256i weights = _mm256_set1_epi16((short)(1 << 8 | step)), f = (__m256i)fine, e = (__m256i)excess;
    *(Words *)levels = (Words)_mm256_unpacklo_epi8((__m256i)low, (__m256i)high) +
                       (Words)_mm256_maddubs_epi16(weights, _mm256_unpacklo_epi8(f, e));
    *(Words *)(levels + WORD_LANES) = (Words)_mm256_unpackhi_epi8((__m256i)low, (__m256i)high) +
                                      (Words)_mm256_maddubs_epi16(weights, _mm256_unpackhi_epi8(f, e));
}

#endif

/* Each accumulator is kept as three bytes: bits 20 up (not wrapped), 12 to 19, and 4 to 11. The lowest four
   bits are the same every 16 cycles. A byte has carried if it comes out smaller, and the lower two are kept
   less 128, since x86 compares only signed bytes. */
KERNEL void ON_PATH(slope_6581)(int16_t *levels, uint32_t cycles, SidRamp ramp, const SidSlope *slope,
                                bool folded) {
    static const int8_t FOLD[16] = {0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1, -1};
    const uint32_t step = ramp.frequency * (BYTE_LANES / 16);
    const uint8_t top_step = (uint8_t)(step >> 16), fine_step = (uint8_t)(step >> 8),
                  rest_step = (uint8_t)step;
    if (fine_step == 0xFF) { /* with a carry from below, it would go full circle unseen */
        ON_PATH(look_up)(levels, cycles, ramp, slope->by_phase);
        return;
    }
    const SidNibbleDac dac = slope->by_nibble;
    const Ramps a = ON_PATH(start)(ramp, 0), b = ON_PATH(start)(ramp, WORD_LANES);
    Bytes top = ON_PATH(narrow)(a.top >> 12, b.top >> 12);
    Bytes fine = ON_PATH(narrow)(a.top >> 4, b.top >> 4) ^ 0x80;
    Bytes rest = ON_PATH(narrow)(a.top << 4 | a.low >> 4, b.top << 4 | b.low >> 4) ^ 0x80;
    for (const int16_t *end = levels + cycles; levels < end; levels += BYTE_LANES) {
        Bytes seen = folded ? fine ^ ON_PATH(by_nibble)(FOLD, top) : fine;
        Bytes excess = ON_PATH(by_nibble)(dac.middle, (Bytes)((Words)seen >> 4) & 15) +
                       ON_PATH(by_nibble)(dac.bottom, seen & 15);
        ON_PATH(store_levels)(levels, ON_PATH(by_nibble)(dac.top_high, top),
                              ON_PATH(by_nibble)(dac.top_low, top), dac.step, seen, excess);
        Bytes next_rest = rest + rest_step;
        Bytes next_fine = fine + (fine_step - (Bytes)((SignedBytes)next_rest < (SignedBytes)rest));
        top += top_step - (Bytes)((SignedBytes)next_fine < (SignedBytes)fine);
        fine = next_fine;
        rest = next_rest;
    }
}

#else

/* SSE2 cannot look bytes up. */
KERNEL void ON_PATH(slope_6581)(int16_t *levels, uint32_t cycles, SidRamp ramp, const SidSlope *slope,
                                bool folded) {
    (void)folded;
    ON_PATH(look_up)(levels, cycles, ramp, slope->by_phase);
}

#endif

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

#undef Words
#undef SignedWords
#undef Bytes
#undef SignedBytes
#undef Ramps
#undef BYTE_LANES
#undef WORD_LANES
