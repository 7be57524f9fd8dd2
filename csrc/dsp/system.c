#include "dsp/system.h"

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <malloc.h>
#include <windows.h>

void *system_aligned_alloc(size_t alignment, size_t size) {
    return _aligned_malloc(size, alignment);
}

void system_aligned_free(void *block) {
    _aligned_free(block);
}

double system_monotonic_seconds(void) {
    LARGE_INTEGER ticks, ticks_per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&ticks_per_second);
    return (double)ticks.QuadPart / (double)ticks_per_second.QuadPart;
}

#else

#include <stdlib.h>
#include <time.h>

/* Not aligned_alloc: on macOS it refuses a size that is no multiple of the alignment. */
void *system_aligned_alloc(size_t alignment, size_t size) {
    void *block;
    return posix_memalign(&block, alignment, size) ? NULL : block;
}

void system_aligned_free(void *block) {
    free(block);
}

double system_monotonic_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif
