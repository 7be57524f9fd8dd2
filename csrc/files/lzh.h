/* Unpacks the data of an LHA archive: LZ77 matches and literal bytes in Huffman codes. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* `method` is the digit of -lh1-, -lh4-, -lh5-, -lh6- or -lh7-. Returns how many bytes it wrote to `plain`,
   which is fewer than `size` if the data is cut off or damaged. */
size_t lzh_unpack(int method, const uint8_t *packed, size_t packed_size, uint8_t *plain, size_t size);
