/* The decimator's inner loop; see dsp/each_path.h. */

#if defined(__x86_64__)

#if VECTOR_BYTES == 16
#define Vector __m128i
#define SIMD(operation) _mm_##operation
#define IN_EACH_LANE(lane) (lane)
#define IN_ORDER(sums) (sums)
#elif VECTOR_BYTES == 32
#define Vector __m256i
#define SIMD(operation) _mm256_##operation
#define IN_EACH_LANE(lane) _mm256_broadcastsi128_si256(lane)
#define IN_ORDER(sums) _mm256_permutevar8x32_epi32(sums, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7))
#else
#define Vector __m512i
#define SIMD(operation) _mm512_##operation
#define IN_EACH_LANE(lane) _mm512_broadcast_i32x4(lane)
#define IN_ORDER(sums)                                                                                       \
    _mm512_permutexvar_epi32(_mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), sums)
#endif

/* Each 128-bit lane holds the four partial sums of one output. */
KERNEL Vector ON_PATH(partial_sums)(const int16_t *in) {
    Vector sums = {0};
    for (int tap = 0; tap < DECIMATOR_TAPS; tap += DECIMATOR_FACTOR) {
        Vector levels, weights = IN_EACH_LANE(_mm_loadu_si128((const __m128i *)(TAPS + tap)));
        memcpy(&levels, in + tap, sizeof levels);
        sums = SIMD(add_epi32)(sums, SIMD(madd_epi16)(levels, weights));
    }
    return sums;
}

KERNEL Vector ON_PATH(half_sums)(const int16_t *in) {
    Vector a = ON_PATH(partial_sums)(in), b = ON_PATH(partial_sums)(in + VECTOR_BYTES / sizeof *in);
    return SIMD(add_epi32)(SIMD(unpacklo_epi32)(a, b), SIMD(unpackhi_epi32)(a, b));
}

KERNEL void ON_PATH(filter_batch)(const int16_t *in, float *out) {
    Vector a = ON_PATH(half_sums)(in), b = ON_PATH(half_sums)(in + 2 * VECTOR_BYTES / sizeof *in);
    Vector sums = SIMD(add_epi32)(SIMD(unpacklo_epi64)(a, b), SIMD(unpackhi_epi64)(a, b));
    SIMD(storeu_ps)(out, SIMD(cvtepi32_ps)(IN_ORDER(sums)) * (1.0f / TAP_SUM));
}

#undef Vector
#undef SIMD
#undef IN_EACH_LANE
#undef IN_ORDER

#elif defined(__aarch64__)

KERNEL int32x4_t ON_PATH(partial_sums)(const int16_t *in) {
    int32x4_t sums = vdupq_n_s32(0);
    for (int tap = 0; tap < DECIMATOR_TAPS; tap += DECIMATOR_FACTOR) {
        int16x8_t levels = vld1q_s16(in + tap), weights = vld1q_s16(TAPS + tap);
        sums = vmlal_high_s16(vmlal_s16(sums, vget_low_s16(levels), vget_low_s16(weights)), levels, weights);
    }
    return sums;
}

KERNEL int32x4_t ON_PATH(half_sums)(const int16_t *in) {
    return vpaddq_s32(ON_PATH(partial_sums)(in), ON_PATH(partial_sums)(in + DECIMATOR_FACTOR));
}

KERNEL void ON_PATH(filter_batch)(const int16_t *in, float *out) {
    int32x4_t sums = vpaddq_s32(ON_PATH(half_sums)(in), ON_PATH(half_sums)(in + 2 * DECIMATOR_FACTOR));
    vst1q_f32(out, vmulq_n_f32(vcvtq_f32_s32(sums), 1.0f / TAP_SUM));
}

#else

KERNEL void ON_PATH(filter_batch)(const int16_t *in, float *out) {
    for (size_t i = 0; i < VECTOR_BYTES / sizeof *out; i++)
        out[i] = decimate_one(in + i * DECIMATOR_FACTOR);
}

#endif

KERNEL void ON_PATH(decimate)(const int16_t *in, float *out, size_t count, uint64_t moving) {
    enum { BATCH = VECTOR_BYTES / sizeof *out, GROUPS = BATCH / DECIMATOR_GROUP };
    for (size_t first = 0; first < count; first += BATCH, moving >>= GROUPS) {
        if (moving & ((1 << GROUPS) - 1)) {
            ON_PATH(filter_batch)(in + first * DECIMATOR_FACTOR, out + first);
        } else {
            const float level = in[first * DECIMATOR_FACTOR];
            for (size_t i = 0; i < BATCH; i++)
                out[first + i] = level;
        }
    }
}
