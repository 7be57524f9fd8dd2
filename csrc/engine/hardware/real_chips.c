#include "engine/hardware/real_chips.h"

#include <string.h>

#include "engine/hardware/psg_driver.h"
#include "engine/parts/allocator.h"

/* The planned frames, a restart, and the coupling capacitor's drift. */
enum { TAIL_FRAMES = 2 * RESTART_FRAMES + 4 };

static const PsgTables *psg_tables(const RealChips *chips, const Ensemble *ensemble) {
    return &ensemble->stock.psgs[chips->chip == CHIP_YM2149].tables;
}

void real_chips_start(RealChips *chips, Ensemble *ensemble, int chip, int count) {
    EACH_VOICE (voice, ensemble)
        voice->part = NULL;
    allocator_tidy(ensemble);
    const bool are_sids = chip_is_sid(chip);
    const int most = are_sids ? MOST_REAL_SIDS : MOST_REAL_PSGS;
    memset(chips, 0, sizeof *chips);
    chips->chip = chip;
    chips->count = count < most ? count : most;
    chips->quiet_frames = TAIL_FRAMES;
    chips->channels = (ChipChannels){.count = chips->count * OSCILLATORS, .are_sids = are_sids};
    ensemble->stock.is_shared = count > 0;

    const SidStock *stock = &ensemble->stock.sids[chip == CHIP_8580];
    if (are_sids)
        sid_driver_init(&chips->sid_driver, stock, &chips->frame);
    for (int i = 0; i < chips->count; i++)
        if (are_sids)
            bus_sid_init(&chips->sids[i], &stock->tables);
        else
            psg_init(&chips->psgs[i], psg_tables(chips, ensemble), ENGINE_PSG_CLOCK);
}

static uint64_t frame_start(const RealChips *chips, uint64_t frame) {
    return chips->channels.are_sids ? frame * (SID_FRAME_CYCLES / SID_CYCLES_PER_SAMPLE)
                                    : frame * MIX_RATE / PSG_FRAMES_PER_SECOND;
}

/* The registers' own order has each control register before its envelope's, as a frame asks. */
static void write_changes(RealChips *chips, int index) {
    const uint8_t *registers = chips->frame.registers[index];
    if (chips->channels.are_sids) {
        for (uint8_t reg = 0; reg < FRAME_REGISTERS; reg++)
            if (chips->sids[index].registers[reg] != registers[reg])
                bus_sid_write(&chips->sids[index], reg, registers[reg]);
        return;
    }
    for (uint8_t reg = 0; reg <= PSG_ENVELOPE_SHAPE; reg++)
        if (psg_read(&chips->psgs[index], reg) != registers[reg])
            psg_write(&chips->psgs[index], reg, registers[reg]);
}

static void play_frame(RealChips *chips, Ensemble *ensemble) {
    size_t count =
        candidates_gather(ensemble, (uint32_t)frame_start(chips, 1), chips->candidates, &chips->losses);
    priorities_rank(&chips->range, chips->candidates, count);
    chip_channels_assign(&chips->channels, chips->candidates, count, &chips->losses);
    if (chips->channels.are_sids)
        sid_driver_run(&chips->sid_driver, &chips->channels, &chips->frame);
    else
        psg_driver_run(psg_tables(chips, ensemble), &chips->channels, &chips->frame);
    chips->quiet_frames = count ? 0 : chips->quiet_frames + (chips->quiet_frames < TAIL_FRAMES);
    chips->unread[chips->frames++ % UNREAD_FRAMES] = chips->frame;
    for (int i = 0; i < chips->count; i++)
        write_changes(chips, i);
}

static void add_psg(Psg *psg, float gain, float *mix, uint32_t count) {
    float samples[SID_SPAN_SAMPLES];
    psg_render(psg, samples, count);
    for (uint32_t i = 0; i < count; i++)
        mix[i] += gain * samples[i];
}

uint32_t real_chips_add(RealChips *chips, Ensemble *ensemble, float *mix, uint32_t most) {
    if (chips->samples == frame_start(chips, chips->frames))
        play_frame(chips, ensemble);
    uint64_t until_frame = frame_start(chips, chips->frames) - chips->samples;
    uint32_t count = until_frame < most ? (uint32_t)until_frame : most;
    float share = 1 / sqrtf((float)chips->count);
    for (int i = 0; i < chips->count; i++)
        if (chips->channels.are_sids)
            bus_sid_add(&chips->sids[i], BUS_SID_GAIN * share, mix, count);
        else
            add_psg(&chips->psgs[i], share, mix, count);
    chips->samples += count;
    return count;
}

bool real_chips_ring(const RealChips *chips) {
    return chips->count > 0 && chips->quiet_frames < TAIL_FRAMES;
}

size_t real_chips_read(RealChips *chips, RegisterFrame *frames, size_t most) {
    if (chips->frames - chips->frames_read > UNREAD_FRAMES)
        chips->frames_read = chips->frames - UNREAD_FRAMES;
    size_t count = 0;
    for (; count < most && chips->frames_read < chips->frames; count++, chips->frames_read++) {
        frames[count] = chips->unread[chips->frames_read % UNREAD_FRAMES];
        frames[count].seconds_ago =
            (double)(chips->samples - frame_start(chips, chips->frames_read)) / MIX_RATE;
    }
    return count;
}
