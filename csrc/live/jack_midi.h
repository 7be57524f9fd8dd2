/* Copies events between a JACK MIDI port and a ring, where a time stamp stands for each one's place in the
   cycle.

   It runs on JACK's audio thread, where Python must not. The host loads libjack and lends these functions,
   so nothing here needs JACK to build. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint32_t frame; /* within the cycle */
    size_t size;
    uint8_t *bytes;
} JackMidiEvent;

/* Each is libjack's function of that name after `jack_`. */
typedef struct {
    void *(*port_get_buffer)(void *port, uint32_t frames);
    uint32_t (*midi_get_event_count)(void *buffer);
    uint32_t (*midi_get_lost_event_count)(void *buffer);
    int (*midi_event_get)(JackMidiEvent *event, void *buffer, uint32_t index);
    uint32_t (*frames_since_cycle_start)(const void *client);
    uint32_t (*get_sample_rate)(void *client);
    void (*midi_clear_buffer)(void *buffer);
    int (*midi_event_write)(void *buffer, uint32_t frame, const uint8_t *bytes, size_t size);
} JackFunctions;

typedef struct JackMidi JackMidi;

/* NULL when memory runs out. Free it only after its client is closed. */
JackMidi *live_jack_new(const JackFunctions *functions, void *client, void *port);
void live_jack_free(JackMidi *input);

/* JACK's process and shutdown callbacks, with the JackMidi as their argument. */
int live_jack_process(uint32_t frames, void *input);
void live_jack_shut_down(void *input);

/* A stream of LiveHeaders, each with a time stamp and followed by a message. It may be cut anywhere. An
   empty message stands where some were lost. */
size_t live_jack_read(JackMidi *input, uint8_t *bytes, size_t size);
bool live_jack_has_lost_server(const JackMidi *input);

/* For an output port: its process callback, and what queues a message to leave one cycle from now. That is
   false for a message of more than JACK_LONGEST_SENT bytes, or if the ring is full. */
enum { JACK_LONGEST_SENT = 256 };
int live_jack_process_output(uint32_t frames, void *output);
bool live_jack_send(JackMidi *output, const uint8_t *bytes, size_t size);
bool live_jack_has_sent_all(const JackMidi *output);
