/* Floating-point samples to the packed 24-bit samples of a WAV file. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Writes three bytes for each sample, rounded to the nearest step and clipped; NaN is silence. `bytes` needs
   room for one more, which is overwritten. Returns the peak, which is at most 1. */
float pcm24_pack(const float *samples, size_t count, uint8_t *bytes);
