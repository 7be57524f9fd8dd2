/* A vector of four or eight floats, for a file of kernels to include first; see dsp/each_path.h. Every
   operation gives each lane what the same operation on single floats would. */

#undef Floats
#undef FLOAT_LANES
#define Floats ON_PATH(Floats)
#define FLOAT_LANES (VECTOR_BYTES == 16 ? 4 : 8)

typedef float Floats __attribute__((vector_size(4 * FLOAT_LANES), aligned(4)));

#if VECTOR_BYTES == 16

#if defined(__x86_64__)
#include <immintrin.h>
#define FLOATS_MAX _mm_max_ps
#define FLOATS_MIN _mm_min_ps
#elif defined(__aarch64__)
#include <arm_neon.h>
#define FLOATS_MAX vmaxq_f32
#define FLOATS_MIN vminq_f32
#else
#define FLOATS_BY_LANE(pick, a, b)                                                                           \
    (Floats) {                                                                                               \
        pick(a[0], b[0]), pick(a[1], b[1]), pick(a[2], b[2]), pick(a[3], b[3])                               \
    }
#define FLOATS_MAX(a, b) FLOATS_BY_LANE(fmaxf, a, b)
#define FLOATS_MIN(a, b) FLOATS_BY_LANE(fminf, a, b)
#endif
#define FLOATS_ZIP_LOW(a, b)                                                                                 \
    (Floats) {                                                                                               \
        a[0], b[0], a[1], b[1]                                                                               \
    }
#define FLOATS_ZIP_HIGH(a, b)                                                                                \
    (Floats) {                                                                                               \
        a[2], b[2], a[3], b[3]                                                                               \
    }
#define FLOATS_LOAD_QUADS(first, second) ((void)(second), *(const Floats *)(first))
#define FLOATS_STORE_QUADS(first, second, floats) ((void)(second), *(Floats *)(first) = (floats))

#else

#define FLOATS_MAX _mm256_max_ps
#define FLOATS_MIN _mm256_min_ps
#define FLOATS_ZIP_LOW _mm256_unpacklo_ps
#define FLOATS_ZIP_HIGH _mm256_unpackhi_ps
#define FLOATS_LOAD_QUADS(first, second) _mm256_loadu2_m128(second, first)
#define FLOATS_STORE_QUADS(first, second, floats) _mm256_storeu2_m128(second, first, floats)

#endif

KERNEL Floats ON_PATH(clamped)(Floats value, Floats low, Floats high) {
    Floats raised = FLOATS_MAX(value, low);
    return FLOATS_MIN(raised, high);
}

/* Within each group of four lanes. */
KERNEL void ON_PATH(transpose)(Floats rows[4]) {
    Floats a = FLOATS_ZIP_LOW(rows[0], rows[2]), b = FLOATS_ZIP_HIGH(rows[0], rows[2]);
    Floats c = FLOATS_ZIP_LOW(rows[1], rows[3]), d = FLOATS_ZIP_HIGH(rows[1], rows[3]);
    rows[0] = FLOATS_ZIP_LOW(a, c);
    rows[1] = FLOATS_ZIP_HIGH(a, c);
    rows[2] = FLOATS_ZIP_LOW(b, d);
    rows[3] = FLOATS_ZIP_HIGH(b, d);
}

/* Four samples of FLOAT_LANES signals that lie `stride` floats apart, as one vector for each sample. */
KERNEL void ON_PATH(gather_four)(Floats samples[4], const float *signal, size_t stride) {
    for (size_t row = 0; row < 4; row++)
        samples[row] = FLOATS_LOAD_QUADS(signal + row * stride, signal + (row + FLOAT_LANES - 4) * stride);
    ON_PATH(transpose)(samples);
}

KERNEL void ON_PATH(scatter_four)(const Floats samples[4], float *signal, size_t stride) {
    Floats rows[4] = {samples[0], samples[1], samples[2], samples[3]};
    ON_PATH(transpose)(rows);
    for (size_t row = 0; row < 4; row++)
        FLOATS_STORE_QUADS(signal + row * stride, signal + (row + FLOAT_LANES - 4) * stride, rows[row]);
}

#undef FLOATS_MAX
#undef FLOATS_MIN
#undef FLOATS_ZIP_LOW
#undef FLOATS_ZIP_HIGH
#undef FLOATS_LOAD_QUADS
#undef FLOATS_STORE_QUADS
