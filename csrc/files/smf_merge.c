#include "files/smf_merge.h"

#include <stdlib.h>

enum { DEFAULT_TEMPO = 500000 /* microseconds a beat */, SMPTE = 0x8000, DROP_FRAME_RATE = 29 };
static const uint8_t DEFAULT_TEMPO_TRACK[] = {0, SMF_META, 0x51, 3, 0x07, 0xA1, 0x20};

/* Times are counted from the last change of tempo, so that rounding does not pile up. */
typedef struct {
    uint32_t tempo;
    uint64_t tick;
    double seconds, tick_seconds;
} Clock;

typedef struct {
    SmfTrack track;
    SongEvent next;
} Cursor;

/* An entry of the heap that finds the earliest event. At one tick, the tracks take turns in their order. */
typedef struct {
    uint64_t tick;
    size_t track;
} Turn;

typedef struct {
    SmfMerge *merge;
    SmfFile *file;
    Cursor *cursors;
    Turn *heap;
    Clock clock;
    size_t events_past_wanted;
} Merger;

static double tick_seconds(uint16_t division, uint32_t tempo) {
    if (!(division & SMPTE))
        return tempo / 1e6 / division;
    int frame_rate = 0x100 - (division >> 8);
    return 1 / ((frame_rate == DROP_FRAME_RATE ? 30000.0 / 1001 : frame_rate) * (division & 0xFF));
}

static void set_clock(Merger *merger, uint32_t tempo, uint64_t tick, double seconds) {
    merger->clock = (Clock){tempo, tick, seconds, tick_seconds(merger->merge->division, tempo)};
}

static double seconds_at(const Clock *clock, uint64_t tick) {
    return clock->seconds + (double)(tick - clock->tick) * clock->tick_seconds;
}

static bool is_before(Turn a, Turn b) {
    return (a.tick < b.tick) | ((a.tick == b.tick) & (a.track < b.track));
}

static void sift_down(Turn *heap, size_t size, size_t place) {
    Turn turn = heap[place];
    for (size_t child; (child = 2 * place + 1) < size; place = child) {
        child += child + 1 < size && is_before(heap[child + 1], heap[child]);
        if (!is_before(heap[child], turn))
            break;
        heap[place] = heap[child];
    }
    heap[place] = turn;
}

static void add_event(Merger *merger, const Cursor *cursor, size_t track) {
    SmfMerge *merge = merger->merge;
    SongEvent event = cursor->next;
    event.seconds = merge->seconds = seconds_at(&merger->clock, cursor->track.tick);
    event.port = merge->ports[cursor->track.output];
    if (event.message[0] < SMF_SYSEX) {
        event.place = (uint32_t)track;
    } else if (event.message[0] == SMF_META) {
        uint32_t size;
        const uint8_t *bytes = long_message(merger->file->long_messages.bytes, event.place, &size);
        uint32_t tempo = (uint32_t)(bytes[3] << 16 | bytes[4] << 8 | bytes[5]);
        set_clock(merger, tempo, cursor->track.tick, event.seconds);
    }
    merge->events[merge->count++] = event;
    merger->events_past_wanted += event.seconds >= merge->wanted_seconds;
}

static bool has_read_enough(const Merger *merger) {
    return merger->events_past_wanted > merger->merge->events_past_wanted;
}

/* Plays these tracks together, after what is there already. False if it stopped early. */
static bool merge_section(Merger *merger, const SmfTrack *tracks, size_t count) {
    Turn *heap = merger->heap;
    size_t waiting = 0;
    uint64_t last_tick = 0;
    set_clock(merger, DEFAULT_TEMPO, 0, merger->merge->seconds);
    for (size_t track = 0; track < count; track++) {
        Cursor *cursor = &merger->cursors[track];
        cursor->track = smf_track_rewound(&tracks[track]);
        if (smf_track_next(&cursor->track, merger->file, &cursor->next))
            heap[waiting++] = (Turn){cursor->track.tick, track};
        last_tick = tracks[track].tick > last_tick ? tracks[track].tick : last_tick;
    }
    for (size_t place = waiting / 2; place-- > 0;)
        sift_down(heap, waiting, place);
    while (waiting > 0) {
        if (has_read_enough(merger))
            return false;
        Cursor *cursor = &merger->cursors[heap[0].track];
        add_event(merger, cursor, heap[0].track);
        if (smf_track_next(&cursor->track, merger->file, &cursor->next))
            heap[0].tick = cursor->track.tick;
        else
            heap[0] = heap[--waiting];
        sift_down(heap, waiting, 0);
    }
    merger->merge->seconds = seconds_at(&merger->clock, last_tick);
    return true;
}

static void merge_in_sequence(Merger *merger, const SmfTrack *tracks, size_t count) {
    const SmfTrack default_tempo = {.content = {DEFAULT_TEMPO_TRACK, sizeof DEFAULT_TEMPO_TRACK}};
    for (size_t track = 0; track < count && merge_section(merger, &tracks[track], 1); track++)
        if (track + 1 < count && merger->clock.tempo != DEFAULT_TEMPO)
            merge_section(merger, &default_tempo, 1);
}

static void balance_unread_notes(SmfMerge *merge, const SmfFile *file) {
    for (int output = 0; output < SMF_OUTPUTS; output++)
        for (int channel = 0; channel < SMF_CHANNELS && file->has_events[output]; channel++)
            for (int key = 0; key < SMF_KEYS; key++)
                merge->unread[merge->ports[output]].spare_offs[channel][key] +=
                    file->balances[output].spare_offs[channel][key];
    for (const SongEvent *event = merge->events; event < merge->events + merge->count; event++)
        balance_note(&merge->unread[event->port], event, -1);
}

bool smf_merge(SmfMerge *merge, SmfFile *file, const SmfTrack *tracks, size_t track_count) {
    Merger merger = {.merge = merge,
                     .file = file,
                     .cursors = calloc(track_count, sizeof(Cursor)),
                     .heap = calloc(track_count, sizeof(Turn))};
    bool has_memory = merger.cursors && merger.heap;
    file->long_messages.size = merge->count = 0;
    merge->seconds = 0;
    if (has_memory && merge->tracks_in_sequence)
        merge_in_sequence(&merger, tracks, track_count);
    else if (has_memory)
        merge_section(&merger, tracks, track_count);
    if (has_read_enough(&merger))
        balance_unread_notes(merge, file);
    free(merger.cursors);
    free(merger.heap);
    return has_memory;
}
