#include "live/jack_midi.h"

#include <math.h>
#include <stdlib.h>

#include "live/frame_clock.h"
#include "live/live.h"
#include "live/ring.h"

enum { RING_BYTES = 1 << 20 };

struct JackMidi {
    JackFunctions jack;
    void *client, *port;
    double sample_rate;
    Ring events;
    bool owes_loss_mark;
    atomic_bool has_lost_server;
};

JackMidi *live_jack_new(const JackFunctions *functions, void *client, void *port) {
    JackMidi *input = calloc(1, sizeof *input);
    if (!input || !ring_init(&input->events, RING_BYTES)) {
        free(input);
        return NULL;
    }
    input->jack = *functions;
    input->client = client;
    input->port = port;
    input->sample_rate = functions->get_sample_rate(client);
    return input;
}

void live_jack_free(JackMidi *input) {
    ring_free(&input->events);
    free(input);
}

static bool pass_on(JackMidi *input, double seconds, const uint8_t *bytes, size_t size) {
    LiveHeader header = {(uint64_t)(seconds * LIVE_STAMPS_PER_SECOND), size};
    if (ring_room(&input->events) < sizeof header + size)
        return false;
    ring_write(&input->events, &header, sizeof header);
    if (size > 0)
        ring_write(&input->events, bytes, size);
    return true;
}

static double cycle_start_time(const JackMidi *midi, uint32_t frames) {
    return frame_clock_now() -
           fmin(midi->jack.frames_since_cycle_start(midi->client), frames) / midi->sample_rate;
}

int live_jack_process(uint32_t frames, void *argument) {
    JackMidi *input = argument;
    const JackFunctions *jack = &input->jack;
    double cycle_start = cycle_start_time(input, frames);
    void *buffer = jack->port_get_buffer(input->port, frames);
    JackMidiEvent event = {0};
    for (uint32_t i = 0, count = jack->midi_get_event_count(buffer); i < count && !input->owes_loss_mark; i++)
        if (jack->midi_event_get(&event, buffer, i) == 0 && event.size > 0)
            input->owes_loss_mark =
                !pass_on(input, cycle_start + event.frame / input->sample_rate, event.bytes, event.size);
    if (input->owes_loss_mark || jack->midi_get_lost_event_count(buffer) > 0)
        input->owes_loss_mark = !pass_on(input, cycle_start + event.frame / input->sample_rate, NULL, 0);
    return 0;
}

void live_jack_shut_down(void *input) {
    atomic_store(&((JackMidi *)input)->has_lost_server, true);
}

size_t live_jack_read(JackMidi *input, uint8_t *bytes, size_t size) {
    return ring_read(&input->events, bytes, size);
}

bool live_jack_has_lost_server(const JackMidi *input) {
    return atomic_load(&input->has_lost_server);
}

int live_jack_process_output(uint32_t frames, void *argument) {
    JackMidi *output = argument;
    double last_cycle_start = cycle_start_time(output, frames) - frames / output->sample_rate;
    void *buffer = output->jack.port_get_buffer(output->port, frames);
    output->jack.midi_clear_buffer(buffer);
    for (LiveHeader header; ring_waiting(&output->events) >= sizeof header;) {
        ring_peek(&output->events, &header, sizeof header);
        double frame =
            ((double)header.when / LIVE_STAMPS_PER_SECOND - last_cycle_start) * output->sample_rate;
        if (frame >= frames || ring_waiting(&output->events) < sizeof header + header.size)
            break;
        uint8_t bytes[JACK_LONGEST_SENT];
        ring_skip(&output->events, sizeof header);
        ring_read(&output->events, bytes, header.size);
        output->jack.midi_event_write(buffer, frame > 0 ? (uint32_t)frame : 0, bytes, header.size);
    }
    return 0;
}

bool live_jack_send(JackMidi *output, const uint8_t *bytes, size_t size) {
    return size <= JACK_LONGEST_SENT && pass_on(output, frame_clock_now(), bytes, size);
}

bool live_jack_has_sent_all(const JackMidi *output) {
    return ring_waiting(&output->events) == 0;
}
