#include "engine/engine.h"

#include <stdlib.h>
#include <string.h>

#include "dsp/denormals.h"
#include "dsp/limiter.h"
#include "dsp/resampler.h"
#include "engine/effect_settings.h"
#include "engine/effects.h"
#include "engine/foresight.h"
#include "engine/hardware/asid_input.h"
#include "engine/hardware/real_chips.h"
#include "engine/mixer.h"
#include "engine/parts/allocator.h"
#include "engine/parts/arpeggiator.h"
#include "engine/parts/carrier.h"
#include "engine/parts/reset.h"

enum { LOWEST_SAMPLE_RATE = 8000, CHUNK_SAMPLES = 1024, CHUNK_FRAMES = 512 };
/* The two resamplers round apart by a frame or two, and this much silence in hand covers that. */
enum { INPUT_SLACK_FRAMES = 4 };
static const float CHIP_TAIL_SECONDS = 0.2f;

struct Engine {
    Ensemble ensemble;
    Mixer mixer;
    Effects effects;
    RealChips real_chips;
    AsidInput asid_input;
    uint32_t sample_rate;
    Resampler outputs[2], input;
    size_t chunk_frames; /* the most that fit the mixing buffers */
    bool has_input;
    Foresight foresight;
    Limiter limiter;
};

_Static_assert(MIX_RATE *SID_CYCLES_PER_SAMPLE == ENGINE_SID_CLOCK, "the PSGs need a whole mixing rate");

Engine *engine_create(uint32_t sample_rate) {
    Engine *engine = sample_rate >= LOWEST_SAMPLE_RATE ? malloc(sizeof *engine) : NULL;
    if (!engine)
        return NULL;
    /* Writing every page now spares the audio thread the faults. The barrier keeps the compiler from
       turning this into a calloc, which would not. */
    __asm__ volatile("" : : "r"(engine) : "memory");
    memset(engine, 0, sizeof *engine);

    CpuPath path = engine->mixer.path = cpu_best_path();
    if (!resampler_init(&engine->outputs[0], MIX_RATE, 1, sample_rate, path) ||
        !resampler_init(&engine->outputs[1], MIX_RATE, 1, sample_rate, path) ||
        !resampler_init_to_clock(&engine->input, sample_rate, MIX_RATE, 1, path) ||
        !effects_init(&engine->effects, path)) {
        engine_destroy(engine);
        return NULL;
    }
    uint64_t mode = denormals_disable();
    sid_stock_init(&engine->ensemble.stock.sids[0], SID_6581, path);
    sid_stock_init(&engine->ensemble.stock.sids[1], SID_8580, path);
    psg_stock_init(&engine->ensemble.stock.psgs[0], PSG_AY, path);
    psg_stock_init(&engine->ensemble.stock.psgs[1], PSG_YM, path);
    singer_kernel_init(&engine->ensemble.stock.singer_kernel);
    denormals_restore(mode);

    engine->sample_rate = sample_rate;
    size_t fitting = (size_t)(CHUNK_SAMPLES - 1) * sample_rate / MIX_RATE;
    engine->chunk_frames = fitting < CHUNK_FRAMES ? fitting : CHUNK_FRAMES;
    engine_reset(engine);
    return engine;
}

void engine_prepare_real_time(Engine *engine) {
    effects_touch_memory(&engine->effects);
}

void engine_follow_song_effects(Engine *engine) {
    engine->effects.follows_sends = engine->effects.commanded = true;
}

/* Puts back all that the past leaves in the sound of the next note: its chance, and the phases of the clocks.
 */
static void rewind_sound(Engine *engine) {
    Ensemble *ensemble = &engine->ensemble;
    uint64_t mode = denormals_disable();
    for (int i = 0; i < 2; i++) {
        sid_stock_rewind(&ensemble->stock.sids[i]);
        psg_stock_rewind(&ensemble->stock.psgs[i]);
        resampler_clear(&engine->outputs[i]);
    }
    denormals_restore(mode);
    ensemble->notes_started = 0;
    ensemble->layers_in_use = 0;
    ensemble->timing.now = ensemble->timing.transport_at = ensemble->timing.clocks_heard = 0;
    engine->has_input = false;
    effects_reset(&engine->effects);
    limiter_init(&engine->limiter, engine->sample_rate);
}

/* So that every export of a song is the same. */
static void start_song(Engine *engine) {
    Ensemble *ensemble = &engine->ensemble;
    if (ensemble->voices_in_use > 0 || engine_tail_seconds(engine) > 0)
        return;
    EACH_OPEN_PART (part, ensemble)
        if (part->held_count > 0 || part->arpeggiator.running)
            return;
    EACH_OPEN_PART (part, ensemble) {
        part->last_pitch = 0;
        part->words_sung = 0;
    }
    rewind_sound(engine);
}

void engine_reset(Engine *engine) {
    rewind_sound(engine);
    real_chips_start(&engine->real_chips, &engine->ensemble, engine->real_chips.chip,
                     engine->real_chips.count);
    memset(&engine->asid_input, 0, sizeof engine->asid_input);
    timing_init(&engine->ensemble.timing);
    engine->ensemble.focus = engine->ensemble.input_part = engine->ensemble.parts;
    engine->ensemble.open_ports = PORT_SONG + 1;
    for (int port = 0; port < engine->ensemble.open_ports; port++)
        reset_port(&engine->ensemble, &engine->ensemble.ports[port], STANDARD_NONE);
}

static void command_hardware(Engine *engine, const uint8_t *bytes, size_t size) {
    CommandHeader header;
    if (size < sizeof header)
        return;
    memcpy(&header, bytes, sizeof header);
    if (header.kind == COMMAND_MIDI)
        asid_input_hear(&engine->asid_input, engine->ensemble.stock.sids, bytes + sizeof header,
                        size - sizeof header);
    else if (header.kind == COMMAND_REAL_CHIPS && header.index < CHIP_COUNT) {
        real_chips_start(&engine->real_chips, &engine->ensemble, header.index, header.port);
        effects_reset(&engine->effects);
    }
    if (header.kind == COMMAND_RELEASE || engine->ensemble.silenced)
        asid_input_release(&engine->asid_input, engine->ensemble.silenced);
}

void engine_command(Engine *engine, const uint8_t *bytes, size_t size) {
    commands_obey(&engine->ensemble, bytes, size);
    command_hardware(engine, bytes, size);
    effects_heed_command(&engine->effects, &engine->ensemble);
    if (engine->ensemble.song_started)
        start_song(engine);
    engine->ensemble.song_started = false;
}

void engine_destroy(Engine *engine) {
    resampler_free(&engine->outputs[0]);
    resampler_free(&engine->outputs[1]);
    resampler_free(&engine->input);
    effects_free(&engine->effects);
    free(engine);
}

/* How many of `most` samples may pass before an arpeggiator next acts. */
static uint32_t run_arpeggiators(Ensemble *ensemble, uint32_t most) {
    EACH_OPEN_PART (part, ensemble) {
        uint64_t wait =
            part->arpeggiator.running ? arpeggiator_run(ensemble, part) - ensemble->timing.now : most;
        most = wait < most ? (uint32_t)wait : most;
    }
    return most;
}

/* These two return how many of the block's samples they made. */
static uint32_t mix_voices(Engine *engine, MixBlock block) {
    Ensemble *ensemble = &engine->ensemble;
    effects_begin(&engine->effects, ensemble, &block);
    mixer_add(&engine->mixer, ensemble->voices, ensemble->voices_in_use, &ensemble->timing, block);
    effects_finish(&engine->effects, &ensemble->timing, block);
    return block.count;
}

static uint32_t mix_real_chips(Engine *engine, MixBlock block) {
    uint32_t count = real_chips_add(&engine->real_chips, &engine->ensemble, block.left, block.count);
    memcpy(block.right, block.left, count * sizeof *block.right);
    return count;
}

static void mix(Engine *engine, const float *input, float *left, float *right, size_t count) {
    Ensemble *ensemble = &engine->ensemble;
    memset(left, 0, count * sizeof *left);
    memset(right, 0, count * sizeof *right);
    for (size_t done = 0, span; done < count; done += span) {
        span = run_arpeggiators(ensemble, count - done < MIXER_MOST_SAMPLES ? (uint32_t)(count - done)
                                                                            : MIXER_MOST_SAMPLES);
        MixBlock block = {.input = input ? input + done : NULL,
                          .left = left + done,
                          .right = right + done,
                          .count = (uint32_t)span};
        span = engine->real_chips.count > 0 ? mix_real_chips(engine, block) : mix_voices(engine, block);
        asid_input_add(&engine->asid_input, block.left, block.right, (uint32_t)span);
        allocator_tidy(ensemble);
        ensemble->timing.now += span;
    }
}

/* Converts `frames` of input, or NULL, into `count` samples. False if there is none. */
static bool take_input(Engine *engine, const float *input, size_t frames, float *samples, size_t count) {
    if (!input && !engine->has_input)
        return false;
    if (!engine->has_input) {
        resampler_clear(&engine->input);
        resampler_write(&engine->input, (const float[INPUT_SLACK_FRAMES]){0}, INPUT_SLACK_FRAMES);
    }
    engine->has_input = input != NULL;
    carrier_keep(&engine->ensemble, engine->has_input);
    if (!input)
        return false;
    resampler_write(&engine->input, input, frames);
    resampler_read(&engine->input, samples, count);
    return true;
}

static void render_chunk(Engine *engine, const float *input, float *stereo, size_t frames) {
    float external[CHUNK_SAMPLES], mixed[2][CHUNK_SAMPLES], resampled[2][CHUNK_FRAMES];
    if (engine->ensemble.key_struck && engine->real_chips.count == 0)
        limiter_expect(&engine->limiter, foresee_peak(&engine->foresight, &engine->mixer, &engine->ensemble));
    engine->ensemble.key_struck = false;
    size_t count = resampler_needed(&engine->outputs[0], frames);
    bool has_input = take_input(engine, input, frames, external, count);
    mix(engine, has_input ? external : NULL, mixed[0], mixed[1], count);
    for (int side = 0; side < 2; side++)
        resampler_write(&engine->outputs[side], mixed[side], count);
    resampler_read_pair(engine->outputs, resampled[0], resampled[1], frames);
    limiter_run(&engine->limiter, resampled[0], resampled[1], stereo, frames);
}

void engine_process(Engine *engine, const float *input, float *stereo, size_t frames) {
    uint64_t mode = denormals_disable();
    for (size_t done = 0, chunk; done < frames; done += chunk) {
        chunk = frames - done < engine->chunk_frames ? frames - done : engine->chunk_frames;
        render_chunk(engine, input ? input + done : NULL, stereo + 2 * done, chunk);
    }
    denormals_restore(mode);
}

float engine_tail_seconds(const Engine *engine) {
    bool chips_ring = real_chips_ring(&engine->real_chips) || asid_input_sounds(&engine->asid_input);
    return fmaxf(effects_tail_seconds(&engine->effects), chips_ring ? CHIP_TAIL_SECONDS : 0);
}

static float own_tail_seconds(const Ensemble *ensemble, uint16_t slot) {
    if (!slot_stored(ensemble, slot) || !patch_has_effects(&ensemble->slots[slot]))
        return 0;
    RackSettings settings = effect_settings(&ensemble->slots[slot], &ensemble->timing, NULL);
    return rack_tail_seconds(&settings);
}

float engine_slot_tail_seconds(const Engine *engine, uint16_t slot) {
    const Ensemble *ensemble = &engine->ensemble;
    float longest = 0;
    for (uint32_t i = 0; slot_stored(ensemble, slot) && i < ensemble->zones[slot].count; i++) {
        const Zone *zone = &ensemble->zones[slot].zones[i];
        longest = fmaxf(longest, own_tail_seconds(ensemble, zone->slot) +
                                     own_tail_seconds(ensemble, zone->effects_slot));
    }
    return longest + own_tail_seconds(ensemble, slot);
}

size_t engine_read_frames(Engine *engine, RegisterFrame *frames, size_t most) {
    return real_chips_read(&engine->real_chips, frames, most);
}

static void snapshot_chip(const Voice *voice, EngineSnapshot *snapshot) {
    _Static_assert(sizeof snapshot->registers == sizeof voice->sid.registers, "a SID has the most");
    snapshot->chip = (uint32_t)voice->chip;
    if (chip_is_sid(voice->chip))
        memcpy(snapshot->registers, voice->sid.registers, sizeof voice->sid.registers);
    else
        memcpy(snapshot->registers, voice->psg.chip.registers, sizeof voice->psg.chip.registers);
}

void engine_snapshot(const Engine *engine, EngineSnapshot *snapshot) {
    const Port *keyboard = &engine->ensemble.ports[PORT_KEYBOARD];
    const Part *focus =
        engine->ensemble.focus->master ? engine->ensemble.focus->master : engine->ensemble.focus;
    *snapshot = (EngineSnapshot){.channel = (uint32_t)(focus - engine->ensemble.parts) % CHANNELS,
                                 .program = keyboard->general_midi ? keyboard->home_slot : focus->slot};
    snapshot->tempo = 60 * engine->ensemble.timing.beats_per_second;
    snapshot->follows_clock = timing_follows_clock(&engine->ensemble.timing);
    snapshot->tail_seconds = engine_tail_seconds(engine);
    memcpy(snapshot->values, focus->patch.values, sizeof snapshot->values);
    memcpy(snapshot->controls, focus->channel.controls, sizeof snapshot->controls);
    for (const Part *part = engine->ensemble.parts;
         part < engine->ensemble.parts + engine->ensemble.open_ports * CHANNELS; part++)
        for (int i = 0; i < part->held_count; i++)
            snapshot->notes[part->held[i]] = part->keys[part->held[i]].velocity;

    const Voice *newest = NULL;
    for (const Voice *voice = engine->ensemble.voices;
         voice < engine->ensemble.voices + engine->ensemble.voices_in_use; voice++) {
        if (!voice->part || voice->notes[0].strike.owner == OWNER_INPUT)
            continue;
        snapshot->voices++;
        if (!newest || voice_newest_note(voice)->number > voice_newest_note(newest)->number)
            newest = voice;
    }
    const RealChips *real_chips = &engine->real_chips;
    snapshot->losses = real_chips->losses;
    if (real_chips->count > 0) {
        snapshot->chip = (uint32_t)real_chips->chip;
        memcpy(snapshot->registers, real_chips->frame.registers[0], sizeof snapshot->registers);
    } else if (newest) {
        snapshot_chip(newest, snapshot);
    }
}
