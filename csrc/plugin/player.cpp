#include "plugin/player.hpp"

#include <algorithm>
#include <cmath>

#include "plugin/factory.hpp"

namespace sidsynth {

constexpr size_t CHUNK_FRAMES = 256;
constexpr double LONGEST_RELEASE_SECONDS = 24; /* a controller can give it to any sound */

/* The positions of two knobs. */
enum { CHANNEL_10_DRUMS, CHANNEL_10_PRESET };
enum { PROGRAMS_IGNORED, PROGRAMS_FACTORY, PROGRAMS_GENERAL_MIDI };

Player::Player(const Knobs &knobs, Bank &bank, Monitor &monitor)
    : knobs(knobs), loader(knobs, bank), monitor(monitor) {
    while (factory_presets().at(general_midi_slot)->patch.kind != PATCH_GENERAL_MIDI)
        general_midi_slot++;
}

void Player::set_rate(double wanted) {
    uint32_t rate = uint32_t(std::fmin(std::fmax(std::round(wanted), 0), UINT32_MAX));
    if (rate == sample_rate)
        return;
    sample_rate = rate;
    engine.reset();
    engine.reset(engine_create(rate));
    if (engine)
        engine_prepare_real_time(engine.get());
    loader.set_up(engine.get());
    set_tail();
    reset();
}

void Player::reset() {
    if (engine)
        engine_reset(engine.get());
    loader.choose_again();
    channel_10 = program_changes = -1;
}

uint32_t Player::tail() const {
    return tail_frames;
}

void Player::set_tail() {
    double seconds = LONGEST_RELEASE_SECONDS + effects_seconds;
    tail_frames = uint32_t(std::fmin(seconds * sample_rate, INT32_MAX));
}

void Player::follow_midi_rules() {
    int drums = int(knobs.position(KNOB_CHANNEL_10)), programs = int(knobs.position(KNOB_PROGRAM_CHANGES));
    if (drums == channel_10 && programs == program_changes)
        return;
    unsigned rules = (drums == CHANNEL_10_DRUMS ? PORT_DRUMS_ON_10 : 0) |
                     (programs == PROGRAMS_FACTORY ? PORT_TAKES_PROGRAMS : 0);
    send_command(engine.get(), COMMAND_PORT_RULES, rules, "", 0);
    if (programs == PROGRAMS_GENERAL_MIDI && program_changes != programs)
        send_command(engine.get(), COMMAND_PIN, general_midi_slot, "", 0);
    loader.choose_again();
    channel_10 = drums;
    program_changes = programs;
}

void Player::follow(const Transport &transport) {
    follow_midi_rules();
    loader.follow(program_changes != PROGRAMS_GENERAL_MIDI);
    locate(transport);
    for (ShortMessage message; monitor.next_message(message);)
        midi(message.data(), message.size());
    if (!engine)
        return;
    monitor.publish(engine.get(), sample_rate);
    effects_seconds = std::ceil(
        std::fmax(engine_tail_seconds(engine.get()), engine_slot_tail_seconds(engine.get(), loader.slot())));
    set_tail();
}

void Player::locate(const Transport &transport) {
    send_command(engine.get(), COMMAND_TRANSPORT, 0, &transport, sizeof transport);
}

void Player::choke(uint8_t channel, uint8_t key) {
    send_command(engine.get(), COMMAND_CHOKE, channel % CHANNELS * KEYS + key % KEYS, "", 0);
}

void Player::midi(const uint8_t *bytes, size_t size) {
    monitor.hear_midi(bytes, size);
    send_command(engine.get(), COMMAND_MIDI, 0, bytes, size);
}

void Player::render(float *left, float *right, size_t frames) {
    float stereo[2 * CHUNK_FRAMES] = {};
    for (size_t done = 0, chunk; done < frames; done += chunk) {
        chunk = std::min(frames - done, CHUNK_FRAMES);
        if (engine)
            engine_process(engine.get(), nullptr, stereo, chunk);
        monitor.hear(stereo, chunk);
        for (size_t i = 0; i < chunk; i++) {
            left[done + i] = stereo[2 * i];
            right[done + i] = stereo[2 * i + 1];
        }
    }
}

} // namespace sidsynth
