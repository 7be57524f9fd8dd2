/* What Python knows of Unicode and the old code pages. synth/plugin/text_tables.py writes it at build time.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    uint32_t code;
    uint32_t folded[3]; /* 0 where it is shorter */
} CaseFold;

/* Sorted. */
extern const CaseFold CASE_FOLDS[];
/* The code points at which a class of characters begins and ends, in turn. */
extern const uint32_t SPACE_EDGES[], ALPHANUMERIC_EDGES[];
extern const size_t CASE_FOLDS_COUNT, SPACE_EDGES_COUNT, ALPHANUMERIC_EDGES_COUNT;

enum { NO_CHARACTER = 0xFFFD };

/* For each byte from 0x80. */
extern const uint16_t WESTERN[128], CYRILLIC[128], SHIFT_JIS[128];
/* For each two bytes from 0x8000. */
extern const uint16_t SHIFT_JIS_PAIRS[128 * 256];

#ifdef __cplusplus
}
#endif
