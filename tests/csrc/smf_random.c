/* Reads seeded random tracks, whole and damaged, from buffers of exactly the room that is asked for. */
#include <math.h>

#include "check.h"
#include "files/note_pairing.h"
#include "files/smf_merge.h"

enum { FILES = 3000, MAX_TRACKS = 6, MAX_EVENTS = 60, MAX_EVENT_BYTES = 16 };

/* Notes of few keys, what ends them, packets, tempos, ports, device names and titles. ? is a random byte. */
static const char *const EVENTS[] = {
    "903c64",  "903c64",   "803c00",  "803c00", "913d?",          "3c00",        "b07b00", "c0?",
    "f002??",  "f702?f7",  "f702f0?", "f700",   "f0057e7f0901f7", "f703903c64",  "f000",   "f2??",
    "ff2101?", "ff210100", "ff0901?", "ff0900", "ff5103???",      "ff01034054?", "ff0301?"};

static size_t write_event(uint8_t *bytes, const char *text, uint64_t *random) {
    size_t size = 0;
    if (!random_below(random, 8))
        bytes[size++] = (uint8_t)(0x80 | random_size(random, 7));
    bytes[size++] = (uint8_t)random_size(random, 7);
    for (; *text; text += *text == '?' ? 1 : 2)
        bytes[size++] = (uint8_t)(*text == '?' ? random_size(random, 8)
                                               : strtoul((char[]){text[0], text[1], 0}, NULL, 16));
    return size;
}

static uint8_t *random_track(uint64_t *random, size_t *size) {
    uint8_t bytes[MAX_EVENTS * MAX_EVENT_BYTES];
    *size = 0;
    for (uint32_t left = random_below(random, MAX_EVENTS); left > 0; left--)
        *size += write_event(bytes + *size, EVENTS[random_below(random, COUNT(EVENTS))], random);
    for (uint32_t left = random_size(random, 3); left > 0 && *size > 0; left--)
        bytes[random_below(random, (uint32_t)*size)] = (uint8_t)random_below(random, 256);
    *size -= random_below(random, 2) ? random_below(random, (uint32_t)*size) : 0;
    return memcpy(malloc(*size), bytes, *size);
}

static void check_events(const SmfMerge *merge, const LongMessages *messages, unsigned seed) {
    double seconds = 0;
    for (const SongEvent *event = merge->events; event < merge->events + merge->count; event++) {
        CHECK(event->seconds >= seconds && event->seconds <= merge->seconds, "file %u", seed);
        CHECK(event->message[0] >= SMF_NOTE_OFF && (event->message[1] | event->message[2]) < SMF_KEYS,
              "file %u", seed);
        seconds = event->seconds;
        if (event->message[0] < SMF_SYSEX)
            continue;
        uint32_t size;
        const uint8_t *bytes = long_message(messages->bytes, event->place, &size);
        CHECK(bytes + size <= messages->bytes + messages->size && bytes[0] == event->message[0], "file %u",
              seed);
        CHECK(bytes[0] == SMF_META ? size == 6 : bytes[size - 1] == SMF_SYSEX_END, "file %u", seed);
    }
}

/* Returns the count of note-offs that it lacked. */
static size_t read_random_file(unsigned seed) {
    uint64_t random = seed;
    SmfFile file = {0};
    SmfTrack tracks[MAX_TRACKS];
    size_t count = 1 + seed % MAX_TRACKS;
    for (size_t i = 0, size; i < count; i++) {
        uint8_t *content = random_track(&random, &size);
        smf_track_survey(&tracks[i], &file, content, size);
    }
    SmfMerge merge = {.division = (uint16_t)(1 | random_size(&random, 16)),
                      .tracks_in_sequence = !random_below(&random, 4),
                      .wanted_seconds = random_below(&random, 4) ? INFINITY : 1,
                      .events_past_wanted = random_size(&random, 5),
                      .events = malloc((file.events + file.notes + count) * sizeof(SongEvent))};
    for (int output = 0; output < SMF_OUTPUTS; output++)
        merge.ports[output] = (uint8_t)(output % SMF_PORTS);
    file.long_messages.bytes = malloc(file.long_messages.size + SMF_TEMPO_ROOM * count);

    CHECK(smf_merge(&merge, &file, tracks, count), "file %u", seed);
    size_t merged = merge.count;
    CHECK(pair_notes(&merge, file.long_messages.bytes), "file %u", seed);
    check_events(&merge, &file.long_messages, seed);

    for (size_t i = 0; i < count; i++)
        free((void *)tracks[i].content.bytes);
    free(merge.events);
    free(file.long_messages.bytes);
    return merge.count - merged;
}

int main(void) {
    size_t added = 0;
    for (unsigned seed = 0; seed < FILES; seed++)
        added += read_random_file(seed);
    CHECK(added > FILES / 4, "only %zu note-offs were added", added);
    printf("%d files are read in order\n", FILES);
}
