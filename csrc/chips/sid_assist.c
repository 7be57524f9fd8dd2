#include "chips/sid_assist.h"

#include "chips/sid_routing.h"

void sid_settle_analog(Sid *sid) {
    static const SidVoiceBlock SILENCE;
    float filtered, direct;
    sid_route(&sid->analog, sid->tables, &SILENCE, NULL, (SidBuses){&filtered, &direct}, 1);
    sid_analog_settle(&sid->analog, sid->tables, (SidBuses){&filtered, &direct});
}

void sid_settle(Sid *sid) {
    for (int voice = 0; voice < SID_VOICES; voice++) {
        SidEnvelope *envelope = &sid->envelopes[voice];
        const SidEnvelope before = *envelope;
        sid_envelope_init(envelope);
        sid_envelope_write(envelope, SID_ATTACK_DECAY, before.attack_decay);
        sid_envelope_write(envelope, SID_SUSTAIN_RELEASE, before.sustain_release);
        envelope->gate = before.gate;
        envelope->gate_rose = before.gate_rose;
    }
    sid_settle_analog(sid);
}

void sid_rewind_envelope(Sid *sid, int voice) {
    sid_envelope_rewind(&sid->envelopes[voice]);
}

uint8_t sid_envelope_level(const Sid *sid, int voice) {
    return sid->envelopes[voice].level;
}

bool sid_envelope_attacking(const Sid *sid, int voice) {
    const SidEnvelope *envelope = &sid->envelopes[voice];
    return envelope->gate_rose || (envelope->gate && envelope->attacking);
}

void sid_hold_envelope(Sid *sid, int voice, uint8_t level) {
    sid_envelope_hold(&sid->envelopes[voice], level);
}

void sid_copy_phases(Sid *sid, const Sid *leader) {
    for (int voice = 0; voice < SID_VOICES; voice++)
        sid->oscillators[voice].accumulator = leader->oscillators[voice].accumulator;
}

void sid_set_brightness(Sid *sid, float brightness) {
    sid_analog_shift_brightness(&sid->analog, sid->tables, brightness - sid->tables->brightness);
}
