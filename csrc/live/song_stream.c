#include "live/song_stream.h"

#include <string.h>

size_t song_stream(const TimedCommand *commands, size_t count, const uint8_t *bytes, uint8_t *stream) {
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        LiveHeader header = {(uint64_t)commands[i].frame, commands[i].size};
        if (stream) {
            memcpy(stream + size, &header, sizeof header);
            memcpy(stream + size + sizeof header, bytes + commands[i].offset, header.size);
        }
        size += sizeof header + header.size;
    }
    return size;
}
