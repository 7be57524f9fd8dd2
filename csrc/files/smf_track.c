#include "files/smf_track.h"

#include <ctype.h>

enum { PROGRAM_CHANGE = 0xC0, PITCH_BEND = 0xE0, TIME_CODE = 0xF1, SONG_POSITION = 0xF2, SONG_SELECT = 0xF3 };
enum {
    TEXT = 0x01,
    COPYRIGHT = 0x02,
    TRACK_NAME = 0x03,
    DEVICE_NAME = 0x09,
    PORT = 0x21,
    END_OF_TRACK = 0x2F,
    TEMPO = 0x51
};
enum { MAX_NUMBER_BYTES = 4, TEMPO_BYTES = 3 };

/* An event as the file has it. */
typedef struct {
    size_t end;
    uint32_t delay;
    uint8_t status, meta_kind;
    SmfSpan data;
} RawEvent;

static size_t data_bytes(uint8_t status) {
    if (status < SMF_SYSEX)
        return status >= PROGRAM_CHANGE && status < PITCH_BEND ? 1 : 2;
    /* Messages of the cable have no place in a file, but some recorders leave them in. */
    return status == SONG_POSITION ? 2 : status == TIME_CODE || status == SONG_SELECT;
}

static bool is_data(SmfSpan span) {
    for (size_t i = 0; i < span.size; i++)
        if (span.bytes[i] & 0x80)
            return false;
    return true;
}

static bool starts_with(SmfSpan span, uint8_t byte) {
    return span.size > 0 && span.bytes[0] == byte;
}

static SmfSpan after(SmfSpan span, size_t skipped) {
    return (SmfSpan){span.bytes + skipped, span.size - skipped};
}

static inline bool read_number(SmfSpan content, size_t *position, uint32_t *number) {
    *number = 0;
    for (int i = 0; i < MAX_NUMBER_BYTES && *position < content.size; i++) {
        uint8_t byte = content.bytes[(*position)++];
        *number = *number << 7 | (byte & 0x7F);
        if (byte < 0x80)
            return true;
    }
    return false;
}

/* False at the track's end, or where it is broken. */
static inline bool peek(SmfTrack *track, RawEvent *raw) {
    SmfSpan content = track->content;
    size_t position = track->position;
    if (track->ended || position == content.size)
        return false;
    track->broken = true;
    if (!read_number(content, &position, &raw->delay) || position == content.size)
        return false;
    raw->status = content.bytes[position] & 0x80 ? content.bytes[position++] : track->running_status;
    if (!raw->status || (raw->status == SMF_META && position == content.size))
        return false;
    raw->meta_kind = raw->status == SMF_META ? content.bytes[position++] : 0;
    uint32_t size = (uint32_t)data_bytes(raw->status);
    bool states_size = raw->status == SMF_META || raw->status == SMF_SYSEX || raw->status == SMF_SYSEX_END;
    if ((states_size && !read_number(content, &position, &size)) || size > content.size - position)
        return false;
    raw->data = (SmfSpan){content.bytes + position, size};
    raw->end = position + size;
    track->broken = false;
    return true;
}

static void consume(SmfTrack *track, const RawEvent *raw) {
    track->position = raw->end;
    track->tick += raw->delay;
}

static void append(LongMessages *messages, const uint8_t *bytes, size_t size) {
    if (messages->bytes)
        memcpy(messages->bytes + messages->size, bytes, size);
    messages->size += size;
}

static void begin_long_message(LongMessages *messages, SongEvent *event, uint8_t status) {
    *event = (SongEvent){.message = {status}, .place = (uint32_t)messages->size};
    messages->size += sizeof(uint32_t);
    append(messages, &status, 1);
}

static void end_long_message(LongMessages *messages, const SongEvent *event) {
    uint32_t size = (uint32_t)(messages->size - event->place - sizeof size);
    if (messages->bytes)
        memcpy(messages->bytes + event->place, &size, sizeof size);
}

static bool channel_message(SmfTrack *track, uint8_t status, SmfSpan data, SongEvent *event) {
    *event = (SongEvent){.message = {status}};
    for (size_t i = 0; i < data.size; i++)
        event->message[1 + i] = data.bytes[i] < 0x80 ? data.bytes[i] : 0x7F;
    track->bad_values += !is_data(data);
    return true;
}

/* Names past the table's end share its last output. */
static uint16_t named_output(SmfFile *file, SmfSpan name) {
    size_t index = 0;
    for (; index < file->device_count; index++) {
        SmfSpan known = file->device_names[index];
        if (index == SMF_MAX_DEVICE_NAMES - 1 ||
            (known.size == name.size && memcmp(known.bytes, name.bytes, name.size) == 0))
            break;
    }
    if (index == file->device_count)
        file->device_names[file->device_count++] = name;
    return (uint16_t)(SMF_FIRST_NAMED_OUTPUT + index);
}

static bool is_tempo(const RawEvent *raw) {
    const uint8_t *bytes = raw->data.bytes;
    return raw->meta_kind == TEMPO && raw->data.size >= TEMPO_BYTES && (bytes[0] || bytes[1] || bytes[2]);
}

/* What follows the lower-case `prefix`, in any case, or else nothing. */
static SmfSpan after_prefix(SmfSpan text, const char *prefix) {
    size_t size = strlen(prefix);
    for (size_t i = 0; i < size; i++)
        if (i == text.size || tolower(text.bytes[i]) != prefix[i])
            return (SmfSpan){0};
    return after(text, size);
}

/* A karaoke file's first @T line is its title, and the second its artist. */
static void note_text(SmfTrack *track, SmfSpan text) {
    static const char *const BYLINES[] = {"@t", "by ", "music by ", "composed by ", "author:", "composer:"};
    if (!track->karaoke_title.size && text.size > 2 && !memcmp(text.bytes, "@T", 2)) {
        track->karaoke_title = after(text, 2);
        return;
    }
    for (size_t i = 0; i < sizeof BYLINES / sizeof *BYLINES && !track->byline.size; i++)
        track->byline = after_prefix(text, BYLINES[i]);
}

/* Any meta event but a valid tempo. */
static void note_meta(SmfTrack *track, SmfFile *file, uint8_t kind, SmfSpan data) {
    if (kind == END_OF_TRACK) {
        track->ended = true;
    } else if (kind == TEMPO) {
        track->bad_values++;
    } else if (kind == PORT && data.size > 0) {
        track->output = data.bytes[0];
        track->has_port_number = true;
    } else if (kind == DEVICE_NAME && data.size > 0 && !track->has_port_number) {
        track->output = named_output(file, data);
    } else if (kind == TRACK_NAME && !track->name.size) {
        track->name = data;
    } else if (kind == COPYRIGHT && !track->copyright.size) {
        track->copyright = data;
    } else if (kind == TEXT) {
        note_text(track, data);
    }
}

static bool tempo(LongMessages *messages, SmfSpan data, SongEvent *event) {
    begin_long_message(messages, event, SMF_META);
    append(messages, (const uint8_t[]){TEMPO, TEMPO_BYTES}, 2);
    append(messages, data.bytes, TEMPO_BYTES);
    end_long_message(messages, event);
    return true;
}

/* Moves on to the packet that continues a SysEx. Some writers leave its last byte out, so any other message
   or a change of output ends it too. */
static bool next_packet(SmfTrack *track, SmfFile *file, SmfSpan *packet) {
    RawEvent raw;
    while (peek(track, &raw) && raw.status > SMF_SYSEX && !is_tempo(&raw) && raw.meta_kind != PORT &&
           raw.meta_kind != DEVICE_NAME) {
        consume(track, &raw);
        if (raw.status == SMF_SYSEX_END) {
            *packet = raw.data;
            return true;
        }
        if (raw.status == SMF_META)
            note_meta(track, file, raw.meta_kind, raw.data);
    }
    return false;
}

/* One that is refused still takes its room, so that a survey measures all that is ever written. */
static bool sysex(SmfTrack *track, SmfFile *file, SmfSpan packet, SongEvent *event) {
    LongMessages *messages = &file->long_messages;
    bool is_valid = true, is_last;
    begin_long_message(messages, event, SMF_SYSEX);
    packet = after(packet, starts_with(packet, SMF_SYSEX));
    do {
        is_last = packet.size > 0 && packet.bytes[packet.size - 1] == SMF_SYSEX_END;
        packet.size -= is_last;
        is_valid &= is_data(packet);
        append(messages, packet.bytes, packet.size);
    } while (!is_last && next_packet(track, file, &packet));
    append(messages, (const uint8_t[]){SMF_SYSEX_END}, 1);
    end_long_message(messages, event);
    track->bad_values += !is_valid;
    return is_valid;
}

static bool is_channel_message(SmfSpan span) {
    return span.size > 0 && span.bytes[0] >= SMF_NOTE_OFF && span.bytes[0] < SMF_SYSEX &&
           span.size == 1 + data_bytes(span.bytes[0]) && is_data(after(span, 1));
}

/* Whether it makes an event of the song. Outside a SysEx, F7 holds bytes to be sent as they are. */
static inline bool interpret(SmfTrack *track, SmfFile *file, const RawEvent *raw, SongEvent *event) {
    bool is_escape = raw->status == SMF_SYSEX_END;
    if (raw->status < SMF_SYSEX) {
        /* Only a channel message changes it: files do lean on it across meta and SysEx events. */
        track->running_status = raw->status;
        return channel_message(track, raw->status, raw->data, event);
    }
    if (raw->status == SMF_SYSEX || (is_escape && starts_with(raw->data, SMF_SYSEX)))
        return sysex(track, file, raw->data, event);
    if (is_escape && is_channel_message(raw->data))
        return channel_message(track, raw->data.bytes[0], after(raw->data, 1), event);
    if (is_tempo(raw))
        return tempo(&file->long_messages, raw->data, event);
    if (raw->status == SMF_META)
        note_meta(track, file, raw->meta_kind, raw->data);
    return false;
}

bool smf_track_next(SmfTrack *track, SmfFile *file, SongEvent *event) {
    RawEvent raw;
    while (peek(track, &raw)) {
        consume(track, &raw);
        if (interpret(track, file, &raw, event))
            return true;
    }
    return false;
}

void smf_track_survey(SmfTrack *track, SmfFile *file, const uint8_t *content, size_t size) {
    *track = (SmfTrack){
        .content = {content, size}, .output = SMF_UNSTATED_OUTPUT, .first_output = SMF_UNSTATED_OUTPUT};
    size_t notes = 0;
    for (SongEvent event; smf_track_next(track, file, &event); file->events++) {
        /* Some writers state the output after the track's first settings, which are meant for it too. */
        if (notes == 0 && track->first_output == SMF_UNSTATED_OUTPUT)
            track->first_output = track->output;
        notes += starts_note(&event);
        balance_note(&file->balances[track->output], &event, 1);
        file->has_notes[track->output] |= starts_note(&event);
        file->has_events[track->output] |= event.message[0] != SMF_META;
    }
    file->notes += notes;
}

SmfTrack smf_track_rewound(const SmfTrack *track) {
    return (SmfTrack){.content = track->content, .output = track->first_output};
}
