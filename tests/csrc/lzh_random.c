/* Unpacks seeded random data by every method, between buffers of exactly the stated sizes. */
#include <string.h>

#include "check.h"
#include "files/lzh.h"

enum { ARCHIVES = 10000 };
static const int METHODS[] = {1, 4, 5, 6, 7};

int main(void) {
    uint64_t random = 1;
    size_t total = 0;
    for (int archive = 0; archive < ARCHIVES; archive++) {
        int method = METHODS[random_below(&random, COUNT(METHODS))];
        size_t packed_size = 1 + random_size(&random, 10), size = 1 + random_size(&random, 12);
        uint8_t *packed = malloc(packed_size), *whole = malloc(size), *part = malloc(size);
        for (size_t i = 0; i < packed_size; i++)
            packed[i] = (uint8_t)random_size(&random, 8);
        size_t written = lzh_unpack(method, packed, packed_size, whole, size);
        size_t written_of_half = lzh_unpack(method, packed, packed_size / 2, part, size);
        CHECK(written <= size && written_of_half <= written, "archive %d", archive);
        CHECK(!memcmp(whole, part, written_of_half), "archive %d, cut in half", archive);
        total += written;
        free(packed);
        free(whole);
        free(part);
    }
    CHECK(total > ARCHIVES, "only %zu bytes", total);
    printf("%zu bytes are unpacked\n", total);
}
