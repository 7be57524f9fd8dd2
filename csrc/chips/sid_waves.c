#include "chips/sid_waves.h"

#include <stdbool.h>
#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define PATH_KERNELS "chips/sid_waves_kernels.h"
#include "dsp/each_path.h"

const SidWaves *sid_waves(CpuPath path) {
    return FOR_PATH(path, &waves);
}
