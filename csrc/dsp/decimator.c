#include "dsp/decimator.h"

#include <math.h>
#include <string.h>
#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

/* The least-squares filter against everything that would fold to below a sixth of the output rate
   (20 kHz on a SID), which it takes down by 77 dB. It droops by 1.8 dB there. */
enum { TAP_SUM = 1 << 15 };
static const int16_t TAPS[DECIMATOR_TAPS] = {
    8,    28,   60,   114,  196,  315,  475,  685, 925, 1188, 1474, 1760, 2026, 2248, 2405, 2477,
    2477, 2405, 2248, 2026, 1760, 1474, 1188, 925, 685, 475,  315,  196,  114,  60,   28,   8,
};

float decimate_one(const int16_t in[DECIMATOR_TAPS]) {
    int32_t sum = 0;
    for (int tap = 0; tap < DECIMATOR_TAPS; tap++)
        sum += in[tap] * TAPS[tap];
    return (float)sum * (1.0f / TAP_SUM);
}

#define PATH_KERNELS "dsp/decimator_kernels.h"
#include "dsp/each_path.h"

void decimate(CpuPath path, const int16_t *in, float *out, size_t count, uint64_t moving) {
    FOR_PATH(path, decimate)(in, out, count, moving);
}

double decimator_gain(double frequency) {
    double sum = 0;
    for (int tap = 0; tap < DECIMATOR_TAPS; tap++)
        sum += TAPS[tap] * cos(2 * M_PI * frequency * (tap - (DECIMATOR_TAPS - 1) / 2.0));
    return sum / TAP_SUM;
}
