/* A lock-free queue of bytes between one writing thread and one reading thread. */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *data;
    size_t capacity;        /* bytes, a power of two */
    _Atomic size_t written; /* bytes since the start; both counts may wrap */
    _Atomic size_t read;
} Ring;

/* False when memory runs out. */
bool ring_init(Ring *ring, size_t capacity);
void ring_free(Ring *ring);

/* For the writer. ring_write takes as many bytes as fit, and returns their count. */
size_t ring_room(const Ring *ring);
size_t ring_write(Ring *ring, const void *bytes, size_t size);

/* For the reader. ring_peek needs `size` bytes waiting; the others return the count that they found. */
size_t ring_waiting(const Ring *ring);
void ring_peek(const Ring *ring, void *bytes, size_t size);
size_t ring_read(Ring *ring, void *bytes, size_t size);
size_t ring_skip(Ring *ring, size_t size);
