#include "engine/mixer.h"

#include <string.h>

enum { SEND_RAMP_SAMPLES = 2048 };

#define PATH_KERNELS "engine/mixer_kernels.h"
#include "dsp/each_path.h"

_Static_assert(sizeof((VoiceTrack *)0)->pieces / sizeof(TrackPiece) <= SID_SPAN_STRETCHES,
               "a stretch for each piece");

static int send_progress(const Send *send, uint64_t now) {
    return now - send->moved_at < SEND_RAMP_SAMPLES ? (int)(now - send->moved_at) : SEND_RAMP_SAMPLES;
}

void send_aim(Send *send, float level, bool at_once, uint64_t now) {
    if (at_once)
        *send = (Send){level, level, now};
    else if (level != send->to)
        *send = (Send){mixf(send->from, send->to, (float)send_progress(send, now) / SEND_RAMP_SAMPLES), level,
                       now};
}

static bool send_is_open(const Send *send, uint64_t now) {
    return send->to > 0 || (send->from > 0 && send_progress(send, now) < SEND_RAMP_SAMPLES);
}

static void add_pieces(Mixer *mixer, size_t index, float *all_left, float *all_right) {
    const VoiceTrack *track = &mixer->tracks[index];
    for (const TrackPiece *piece = track->pieces; piece < track->pieces + track->piece_count; piece++) {
        float *left = all_left + piece->start, *right = all_right + piece->start;
        float *samples = mixer->spans[index].direct + piece->start;
        if (piece->thump_tuning > 0)
            thump_filter_run(track->thump_filter, piece->thump_tuning, samples, piece->count);
        int count = (int)piece->count, position = (int)piece->tick_position;
        FOR_PATH(mixer->path, add_stereo)(left, right, samples, count, piece->chip_ramp, position);
        if (piece->has_speech)
            FOR_PATH(mixer->path, add_stereo)(left, right, track->speech + piece->start, count,
                                              piece->speech_ramp, position);
    }
}

static void add_track(Mixer *mixer, size_t index, uint64_t now, MixBlock block) {
    static const VoiceRoute DRY = {.bus = NO_BUS};
    const VoiceRoute *route = block.routes ? &block.routes[mixer->voice_of_track[index]] : &DRY;
    float *sides[2] = {block.left, block.right};
    for (int side = 0; side < 2 && route->bus != NO_BUS; side++)
        sides[side] = block.buses[route->bus][side];
    if (!block.send_buses) {
        add_pieces(mixer, index, sides[0], sides[1]);
        return;
    }
    for (int side = 0; side < 2; side++)
        memset(mixer->alone[side], 0, block.count * sizeof(float));
    add_pieces(mixer, index, mixer->alone[0], mixer->alone[1]);
    for (int side = 0; side < 2; side++) {
        FOR_PATH(mixer->path, add_sent)(sides[side], mixer->alone[side], (int)block.count, (Send){1, 1, 0},
                                        0);
        for (int each = 0; each < SEND_COUNT; each++) {
            const Send *send = &route->sends[each];
            if (send_is_open(send, now))
                FOR_PATH(mixer->path, add_sent)(block.send_buses[each][side], mixer->alone[side],
                                                (int)block.count, *send, send_progress(send, now));
        }
    }
}

static void add_sids(Mixer *mixer, size_t waiting, const SidTables *tables, uint64_t now, MixBlock block) {
    sid_spans_run(mixer->spans, waiting, tables, block.count);
    for (size_t index = 0; index < waiting; index++)
        add_track(mixer, index, now, block);
}

/* The PSGs and then the SIDs, each in their own order: so the sum does not depend on how they are grouped. */
void mixer_add(Mixer *mixer, Voice *voices, size_t voice_count, const Timing *timing, MixBlock block) {
    for (Voice *voice = voices; voice < voices + voice_count; voice++) {
        if (!voice->part || chip_is_sid(voice->chip))
            continue;
        voice_run(voice, timing, block.input, mixer->tracks, mixer->spans, block.count);
        mixer->voice_of_track[0] = (size_t)(voice - voices);
        add_track(mixer, 0, timing->now, block);
    }
    size_t waiting = 0;
    const SidTables *tables = NULL;
    for (Voice *voice = voices; voice < voices + voice_count; voice++) {
        if (!voice->part || !chip_is_sid(voice->chip))
            continue;
        voice_run(voice, timing, block.input, &mixer->tracks[waiting], &mixer->spans[waiting], block.count);
        mixer->voice_of_track[waiting] = (size_t)(voice - voices);
        tables = voice->sid.chip.tables;
        waiting += mixer->tracks[waiting].piece_count > 0;
        if (waiting == SID_SPANS_TOGETHER) {
            add_sids(mixer, waiting, tables, timing->now, block);
            waiting = 0;
        }
    }
    if (waiting > 0)
        add_sids(mixer, waiting, tables, timing->now, block);
}
