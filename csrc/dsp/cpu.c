#include "dsp/cpu.h"

#if defined(__x86_64__)

#include <cpuid.h>
#include <stdbool.h>

/* Bits of XCR0: the registers that the operating system saves when it switches threads. */
enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE0 };

static bool has_all(unsigned bits, unsigned wanted) {
    return (bits & wanted) == wanted;
}

static unsigned saved_registers(void) {
    unsigned low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}

/* Not __builtin_cpu_supports: it needs the compiler's runtime, and with zig's it always answers 0. */
CpuPath cpu_best_path(void) {
    unsigned eax, ebx, ecx, edx;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_FMA))
        return CPU_BASELINE;
    unsigned saved = saved_registers();
    if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) || !has_all(ebx, bit_AVX2) ||
        !has_all(saved, SAVES_YMM))
        return CPU_BASELINE;
    bool has_avx512 = has_all(ebx, bit_AVX512F | bit_AVX512BW | bit_AVX512VL | bit_AVX512DQ);
    return has_avx512 && has_all(saved, SAVES_ZMM) ? CPU_AVX512 : CPU_AVX2;
}

#else

CpuPath cpu_best_path(void) {
    return CPU_BASELINE;
}

#endif
