/* The mixer's inner loops, which the compiler puts in vectors; see dsp/each_path.h. */

KERNEL void ON_PATH(add_stereo)(float *restrict left, float *restrict right, const float *restrict samples,
                                int count, StereoRamp ramp, int position) {
    for (int i = 0; i < count; i++) {
        left[i] += samples[i] * (ramp.gains[0] + ramp.slopes[0] * (float)(position + i));
        right[i] += samples[i] * (ramp.gains[1] + ramp.slopes[1] * (float)(position + i));
    }
}

KERNEL void ON_PATH(add_sent)(float *restrict bus, const float *restrict samples, int count, Send send,
                              int progress) {
    int moving = send.from == send.to ? 0 : SEND_RAMP_SAMPLES - progress, i = 0;
    for (; i < count && i < moving; i++)
        bus[i] += samples[i] * mixf(send.from, send.to, (float)(progress + i) / SEND_RAMP_SAMPLES);
    for (; i < count; i++)
        bus[i] += samples[i] * send.to;
}
