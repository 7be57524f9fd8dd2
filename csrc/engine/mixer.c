#include "engine/mixer.h"

#define PATH_KERNELS "engine/mixer_kernels.h"
#include "dsp/each_path.h"

_Static_assert(sizeof((VoiceTrack *)0)->pieces / sizeof(TrackPiece) <= SID_SPAN_STRETCHES,
               "a stretch for each piece");

static void add_track(Mixer *mixer, size_t index, MixBlock block) {
    const VoiceTrack *track = &mixer->tracks[index];
    for (const TrackPiece *piece = track->pieces; piece < track->pieces + track->piece_count; piece++) {
        float *left = block.left + piece->start, *right = block.right + piece->start;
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

static void add_sids(Mixer *mixer, size_t waiting, const SidTables *tables, MixBlock block) {
    sid_spans_run(mixer->spans, waiting, tables, block.count);
    for (size_t index = 0; index < waiting; index++)
        add_track(mixer, index, block);
}

/* The PSGs and then the SIDs, each in their own order: so the sum does not depend on how they are grouped. */
void mixer_add(Mixer *mixer, Voice *voices, size_t voice_count, const Timing *timing, MixBlock block) {
    for (Voice *voice = voices; voice < voices + voice_count; voice++) {
        if (!voice->part || chip_is_sid(voice->chip))
            continue;
        voice_run(voice, timing, block.input, mixer->tracks, mixer->spans, block.count);
        add_track(mixer, 0, block);
    }
    size_t waiting = 0;
    const SidTables *tables = NULL;
    for (Voice *voice = voices; voice < voices + voice_count; voice++) {
        if (!voice->part || !chip_is_sid(voice->chip))
            continue;
        voice_run(voice, timing, block.input, &mixer->tracks[waiting], &mixer->spans[waiting], block.count);
        tables = voice->sid.chip.tables;
        waiting += mixer->tracks[waiting].piece_count > 0;
        if (waiting == SID_SPANS_TOGETHER) {
            add_sids(mixer, waiting, tables, block);
            waiting = 0;
        }
    }
    if (waiting > 0)
        add_sids(mixer, waiting, tables, block);
}
