/* All that the C needs of the operating system and that Windows, macOS and Linux spell differently. */
#pragma once

#include <stddef.h>

/* `alignment` is a power of two, no smaller than a pointer. Only system_aligned_free may release the block.
 */
void *system_aligned_alloc(size_t alignment, size_t size);
void system_aligned_free(void *block);

/* Seconds since some moment in the past. Safe on the audio thread. */
double system_monotonic_seconds(void);
