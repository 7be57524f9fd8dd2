/* The mixer's inner loop, which the compiler puts in vectors; see dsp/each_path.h. */

KERNEL void ON_PATH(add_stereo)(float *restrict left, float *restrict right, const float *restrict samples,
                                int count, StereoRamp ramp, int position) {
    for (int i = 0; i < count; i++) {
        left[i] += samples[i] * (ramp.gains[0] + ramp.slopes[0] * (float)(position + i));
        right[i] += samples[i] * (ramp.gains[1] + ramp.slopes[1] * (float)(position + i));
    }
}
