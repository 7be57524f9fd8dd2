/* The resampler's inner loops; see dsp/each_path.h. Every path keeps the same LANES running sums and adds
   them in the same order. */

#define Vector ON_PATH(Vector)
#define WIDTH (VECTOR_BYTES / 4)
#define VECTORS (LANES / WIDTH)

typedef float Vector __attribute__((vector_size(VECTOR_BYTES), aligned(4)));

KERNEL float ON_PATH(total)(const Vector vectors[VECTORS]) {
    typedef float Quad __attribute__((vector_size(16)));
    union {
        Vector vectors[VECTORS];
        Quad quads[LANES / 4];
    } sums;
    for (int v = 0; v < VECTORS; v++)
        sums.vectors[v] = vectors[v];
    Quad sum = (sums.quads[0] + sums.quads[2]) + (sums.quads[1] + sums.quads[3]);
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* Blends the results of two rows. */
KERNEL void ON_PATH(read)(Resampler *resampler, float *out, size_t frames) {
    const size_t taps = resampler->taps;
    Cursor cursor = cursor_of(resampler);
    for (size_t i = 0; i < frames; i++) {
        next_frame(&cursor);
        const float *in = resampler->input + cursor.position - taps,
                    *kernel = resampler->kernel + cursor.row * taps;
        Vector before[VECTORS] = {0}, after[VECTORS] = {0};
        for (size_t tap = 0; tap < taps; tap += LANES) {
            for (int v = 0; v < VECTORS; v++) {
                size_t at = tap + v * WIDTH;
                Vector samples = *(const Vector *)(in + at);
                before[v] += samples * *(const Vector *)(kernel + at);
                after[v] += samples * *(const Vector *)(kernel + taps + at);
            }
        }
        for (int v = 0; v < VECTORS; v++)
            before[v] += (after[v] - before[v]) * cursor.blend;
        out[i] = ON_PATH(total)(before);
    }
    resampler->position = cursor.position;
    resampler->fraction = cursor.fraction;
}

/* Blends the two rows themselves, once for both sides. */
KERNEL void ON_PATH(read_pair)(Resampler pair[2], float *left, float *right, size_t frames) {
    const size_t taps = pair->taps;
    Cursor cursor = cursor_of(pair);
    for (size_t i = 0; i < frames; i++) {
        next_frame(&cursor);
        const float *kernel = pair->kernel + cursor.row * taps;
        const float *left_in = pair[0].input + cursor.position - taps,
                    *right_in = pair[1].input + cursor.position - taps;
        Vector left_sums[VECTORS] = {0}, right_sums[VECTORS] = {0};
        for (size_t tap = 0; tap < taps; tap += LANES) {
            for (int v = 0; v < VECTORS; v++) {
                size_t at = tap + v * WIDTH;
                Vector before = *(const Vector *)(kernel + at);
                Vector weights = before + (*(const Vector *)(kernel + taps + at) - before) * cursor.blend;
                left_sums[v] += weights * *(const Vector *)(left_in + at);
                right_sums[v] += weights * *(const Vector *)(right_in + at);
            }
        }
        left[i] = ON_PATH(total)(left_sums);
        right[i] = ON_PATH(total)(right_sums);
    }
    pair->position = cursor.position;
    pair->fraction = cursor.fraction;
}

#undef Vector
#undef WIDTH
#undef VECTORS
