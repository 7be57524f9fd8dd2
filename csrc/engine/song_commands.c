#include "engine/song_commands.h"

#include <math.h>

enum { PROGRAM_CHANGE = 0xC0, PITCH_BEND = 0xE0 };

void song_commands(const SongEvent *events, size_t count, uint32_t sample_rate, TimedCommand *commands,
                   uint8_t *bytes) {
    for (size_t i = 0; i < count; i++) {
        const SongEvent *event = &events[i];
        CommandHeader header = {.kind = COMMAND_MIDI, .port = PORT_SONG + event->port};
        bool has_one_data_byte = event->message[0] >= PROGRAM_CHANGE && event->message[0] < PITCH_BEND;
        uint32_t offset = (uint32_t)i * SONG_COMMAND_ROOM;
        memcpy(bytes + offset, &header, sizeof header);
        memcpy(bytes + offset + sizeof header, event->message, sizeof event->message);
        commands[i] = (TimedCommand){llrint(event->seconds * sample_rate), offset,
                                     SONG_COMMAND_ROOM - has_one_data_byte};
    }
}
