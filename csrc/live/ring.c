#include "live/ring.h"

#include <stdlib.h>
#include <string.h>

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

bool ring_init(Ring *ring, size_t capacity) {
    ring->data = malloc(capacity);
    ring->capacity = capacity;
    atomic_init(&ring->written, 0);
    atomic_init(&ring->read, 0);
    if (!ring->data)
        return false;
    /* Touch each page now, so that the audio thread never waits for the kernel to supply one. */
    for (size_t at = 0; at < capacity; at += 4096)
        ((volatile uint8_t *)ring->data)[at] = 0;
    return true;
}

void ring_free(Ring *ring) {
    free(ring->data);
}

size_t ring_waiting(const Ring *ring) {
    return atomic_load_explicit(&ring->written, memory_order_acquire) -
           atomic_load_explicit(&ring->read, memory_order_acquire);
}

size_t ring_room(const Ring *ring) {
    return ring->capacity - ring_waiting(ring);
}

size_t ring_write(Ring *ring, const void *bytes, size_t size) {
    size = smaller(size, ring_room(ring));
    size_t written = atomic_load_explicit(&ring->written, memory_order_relaxed);
    size_t at = written & (ring->capacity - 1);
    size_t before_wrap = smaller(size, ring->capacity - at);
    memcpy(ring->data + at, bytes, before_wrap);
    memcpy(ring->data, (const uint8_t *)bytes + before_wrap, size - before_wrap);
    atomic_store_explicit(&ring->written, written + size, memory_order_release);
    return size;
}

void ring_peek(const Ring *ring, void *bytes, size_t size) {
    size_t at = atomic_load_explicit(&ring->read, memory_order_relaxed) & (ring->capacity - 1);
    size_t before_wrap = smaller(size, ring->capacity - at);
    memcpy(bytes, ring->data + at, before_wrap);
    memcpy((uint8_t *)bytes + before_wrap, ring->data, size - before_wrap);
}

size_t ring_read(Ring *ring, void *bytes, size_t size) {
    size = smaller(size, ring_waiting(ring));
    ring_peek(ring, bytes, size);
    return ring_skip(ring, size);
}

size_t ring_skip(Ring *ring, size_t size) {
    size = smaller(size, ring_waiting(ring));
    atomic_fetch_add_explicit(&ring->read, size, memory_order_release);
    return size;
}
