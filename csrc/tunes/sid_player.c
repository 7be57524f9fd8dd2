#include "tunes/sid_player.h"

#include <stdlib.h>
#include <string.h>

/* Where the tune's routines return to. No code can lie there, for it is the CPU's port. */
enum { DRIVER = C64_PORT };
/* What a driver in 6510 code would take: its idle JMP, and the way from an interrupt to `play` and back. */
enum { IDLE_CYCLES = 3, CALL_CYCLES = 60, RETURN_CYCLES = 40 };
enum { BLOCKS_PER_SECOND = 20, SPARE_FRAMES = 256, SCREEN_AT_REST = 0x1B };
/* The unused bits tell the driver's raster interrupt from one that the tune has enabled. */
enum { DRIVERS_VIC_MASK = 0x50 | VIC_FROM_RASTER };

/* The banks that the format gives a PSID routine: no ROM at or below its own. */
static uint8_t port_for(uint16_t routine) {
    return routine < C64_BASIC ? 0x37 : routine < C64_IO ? 0x36 : routine < KERNAL_START ? 0x34 : 0x35;
}

/* Below the return address is an interrupt's frame, for routines that leave through the KERNAL's exit. */
static void call(SidPlayer *player, uint16_t routine, uint8_t a, uint8_t flags) {
    static const uint8_t PUSHED[] = {0, DRIVER, FLAG_NO_IRQ, 0, 0, DRIVER - 1};
    Mos6510 *cpu = &player->cpu;
    *cpu = (Mos6510){.pc = routine, .a = a, .s = cpu->s, .flags = flags | (a ? 0 : FLAG_ZERO)};
    for (size_t index = 0; index < sizeof PUSHED; index++)
        player->c64.ram[MOS6510_STACK + cpu->s--] = PUSHED[index];
    if (!player->program.is_rsid)
        c64_set_port(&player->c64, C64_PORT, port_for(routine));
}

static void start_play_interrupt(SidPlayer *player) {
    C64 *c64 = &player->c64;
    if (player->program.is_cia_timed) {
        c64_write_chip(c64, C64_CIA_1 + CIA_INTERRUPTS, CIA_SET | CIA_FROM_A);
        c64_write_chip(c64, C64_CIA_1 + CIA_CONTROL_A, CIA_START);
    } else {
        c64_write_chip(c64, C64_CIA_1 + CIA_INTERRUPTS, CIA_FROM_A);
        c64_write_chip(c64, C64_IO + VIC_CONTROL, SCREEN_AT_REST);
        c64_write_chip(c64, C64_IO + VIC_RASTER, 0);
        c64_write_chip(c64, C64_IO + VIC_FLAGS, VIC_FROM_RASTER);
        c64_write_chip(c64, C64_IO + VIC_MASK, DRIVERS_VIC_MASK);
    }
}

SidPlayer *sid_player_new(const SidProgram *program, const uint8_t *data, size_t size, uint32_t sample_rate) {
    SidPlayer *player = calloc(1, sizeof *player);
    if (!player)
        return NULL;
    C64 *c64 = &player->c64;
    const uint32_t clock_hz = c64_clock_hz(program->is_ntsc);
    player->program = *program;
    player->block_cycles = earlier(clock_hz / BLOCKS_PER_SECOND,
                                   (Cycle)(SID_SOCKET_FRAMES - SPARE_FRAMES) * clock_hz / sample_rate);
    c64_init(c64, program->is_ntsc);
    for (unsigned sid = 0; sid < program->sid_count; sid++, c64->sid_count++) {
        if (!sid_socket_init(&c64->sids[sid], program->sid_addresses[sid], program->sid_models[sid], clock_hz,
                             sample_rate)) {
            sid_player_free(player);
            return NULL;
        }
    }
    for (size_t offset = 0; offset < size && program->load + offset < C64_MEMORY; offset++)
        if (program->load + offset > C64_PORT)
            c64->ram[program->load + offset] = data[offset];
    if (!program->is_rsid)
        start_play_interrupt(player);
    player->served_raster_at = NEVER;
    player->cpu.s = 0xFF;
    player->is_in_init = true;
    call(player, program->init, program->song, program->is_rsid ? 0 : FLAG_NO_IRQ);
    return player;
}

void sid_player_free(SidPlayer *player) {
    for (unsigned sid = 0; sid < player->c64.sid_count; sid++)
        sid_stream_free(&player->c64.sids[sid].stream);
    free(player);
}

bool sid_player_has_begun(const SidPlayer *player) {
    for (unsigned sid = 0; sid < player->c64.sid_count; sid++)
        if (player->c64.sids[sid].begins_at != NEVER)
            return true;
    return false;
}

const uint8_t *sid_player_registers(const SidPlayer *player, unsigned sid) {
    return player->c64.sids[sid].written;
}

void sid_player_mute(SidPlayer *player, unsigned voices) {
    C64 *c64 = &player->c64;
    for (unsigned sid = 0; sid < c64->sid_count; sid++)
        sid_socket_mute(&c64->sids[sid], (voices >> sid * SID_VOICES) % (1 << SID_VOICES),
                        voices >> c64->sid_count * SID_VOICES & 1);
}

void sid_player_log(SidPlayer *player, unsigned sid, SidLog *log) {
    player->c64.sids[sid].log = log;
}

/* All that changes is in the player itself, but for each resampler's recent input. */
size_t sid_player_save(const SidPlayer *player, uint8_t *state) {
    size_t size = sizeof *player;
    if (state)
        memcpy(state, player, size);
    for (unsigned sid = 0; sid < player->c64.sid_count; sid++) {
        const Resampler *output = &player->c64.sids[sid].stream.output;
        if (state)
            memcpy(state + size, output->input, output->capacity * sizeof(float));
        size += output->capacity * sizeof(float);
    }
    return size;
}

void sid_player_restore(SidPlayer *player, const uint8_t *state) {
    size_t size = sizeof *player;
    memcpy(player, state, size);
    for (unsigned sid = 0; sid < player->c64.sid_count; sid++) {
        Resampler *output = &player->c64.sids[sid].stream.output;
        memcpy(output->input, state + size, output->capacity * sizeof(float));
        size += output->capacity * sizeof(float);
    }
}

static void fail(SidPlayer *player, SidFault fault, uint16_t address) {
    player->fault = fault;
    player->fault_address = address;
}

static void allow_irq(Mos6510 *cpu) {
    cpu->flags &= ~FLAG_NO_IRQ;
    cpu->takes_irq = true;
}

static void acknowledge_irq(C64 *c64) {
    c64_write_chip(c64, C64_IO + VIC_FLAGS, VIC_FROM_RASTER);
    c64_read_chip(c64, C64_CIA_1 + CIA_INTERRUPTS);
}

static void enter_play(SidPlayer *player) {
    player->interrupted = player->cpu;
    player->interrupted_port = player->c64.port;
    player->is_in_play = true;
    player->c64.now += CALL_CYCLES;
    call(player, player->program.play, 0, FLAG_NO_IRQ);
}

static void leave_play(SidPlayer *player) {
    acknowledge_irq(&player->c64);
    player->cpu = player->interrupted;
    c64_set_port(&player->c64, C64_PORT, player->interrupted_port);
    player->is_in_play = false;
    player->c64.now += RETURN_CYCLES;
}

static Cycle next_irq(const SidPlayer *player) {
    return player->cpu.takes_irq && !player->is_in_play ? player->c64.irq_at : NEVER;
}

/* A handler that knows only the CIA would be called again at once, for ever, by the driver's raster
   interrupt. So the driver acknowledges that, or gives it up if the tune has an interrupt of its own. */
static bool dropped_ignored_raster(SidPlayer *player) {
    C64 *c64 = &player->c64;
    if (c64->vic.interrupt_at != player->served_raster_at || c64->vic.written[VIC_MASK] != DRIVERS_VIC_MASK)
        return false;
    c64_write_chip(c64, C64_IO + VIC_FLAGS, VIC_FROM_RASTER);
    if (c64->cia_1.mask)
        c64_write_chip(c64, C64_IO + VIC_MASK, 0);
    return true;
}

static void take_interrupt(SidPlayer *player) {
    C64 *c64 = &player->c64;
    const bool is_nmi = c64->nmi_at + player->cpu.notice <= c64->now;
    if (!is_nmi && next_irq(player) + player->cpu.notice > c64->now)
        return;
    if (!is_nmi && dropped_ignored_raster(player))
        return;
    c64->is_astir = true;
    if (!player->is_in_play)
        player->interrupted_at = c64->now;
    if (is_nmi) {
        c64_await_next_nmi(c64);
        mos6510_interrupt(&player->cpu, c64, MOS6510_NMI);
    } else if (player->program.play) {
        enter_play(player);
    } else {
        player->served_raster_at = c64->vic.interrupt_at <= c64->now ? c64->vic.interrupt_at : NEVER;
        mos6510_interrupt(&player->cpu, c64, MOS6510_IRQ);
    }
}

/* Skips whole rounds of a loop that only an interrupt can end. */
static void skip_rounds(SidPlayer *player, Cycle round_cycles) {
    C64 *c64 = &player->c64;
    const Cycle next = earlier(next_irq(player), c64->nmi_at), end = next == NEVER ? player->block_end : next;
    if (end > c64->now)
        c64->now += (end - c64->now) / round_cycles * round_cycles;
}

/* `play` is due whatever the tune has done to the interrupts. */
static void keep_play_coming(SidPlayer *player) {
    allow_irq(&player->cpu);
    if (player->c64.irq_at == NEVER)
        start_play_interrupt(player);
}

/* A PSID whose banks hid the KERNAL during `init` gets it back, unless it has an interrupt vector of its own.
 */
static void leave_init(SidPlayer *player) {
    C64 *c64 = &player->c64;
    player->is_in_init = false;
    const bool has_vector = c64->ram[MOS6510_IRQ] || c64->ram[MOS6510_IRQ + 1] || c64->ram[MOS6510_NMI + 1];
    if (!player->program.is_rsid && !c64_is_rom(c64, MOS6510_IRQ) && !has_vector)
        c64_set_port(c64, C64_PORT, port_for(0));
}

static void run_driver(SidPlayer *player) {
    C64 *c64 = &player->c64;
    if (player->is_in_play) {
        leave_play(player);
        return;
    }
    if (player->is_in_init)
        leave_init(player);
    allow_irq(&player->cpu);
    if (player->program.play)
        keep_play_coming(player);
    skip_rounds(player, IDLE_CYCLES);
    c64->now = vic_wait_for_bus(&c64->vic, c64->now) + IDLE_CYCLES;
}

static bool are_alike(const Mos6510 *a, const Mos6510 *b) {
    return a->pc == b->pc && a->a == b->a && a->x == b->x && a->y == b->y && a->s == b->s &&
           a->flags == b->flags && a->takes_irq == b->takes_irq;
}

static void watch_loop(SidPlayer *player) {
    C64 *c64 = &player->c64;
    if (!c64->is_astir && are_alike(&player->cpu, &player->loop_start)) {
        if (player->program.play && !player->is_in_play)
            keep_play_coming(player);
        /* A main program may well end this way, and leave its last notes ringing. */
        if (earlier(next_irq(player), c64->nmi_at) == NEVER &&
            (player->is_in_play || !sid_player_has_begun(player)))
            fail(player, SID_HUNG, player->cpu.pc);
        skip_rounds(player, c64->now - player->loop_start_at);
    }
    player->loop_start = player->cpu;
    player->loop_start_at = c64->now;
    c64->is_astir = false;
}

static void run_instruction(SidPlayer *player) {
    const uint16_t address = player->cpu.pc;
    const Mos6510Outcome outcome = mos6510_step(&player->cpu, &player->c64);
    if (outcome == MOS6510_RAN) {
        if (player->cpu.pc <= address)
            watch_loop(player);
    } else if (c64_is_rom(&player->c64, address)) {
        if (address == KERNAL_BRK_HANDLER)
            fail(player, SID_CRASHED, player->last_brk);
        else
            fail(player, SID_NEEDS_ROM, address);
    } else if (outcome == MOS6510_JAMMED) {
        fail(player, SID_JAMMED, address);
    } else {
        player->last_brk = address;
    }
}

/* A main program shows life by writing to a SID or, once the music has begun, by taking interrupts. */
static void watch_for_hang(SidPlayer *player) {
    const C64 *c64 = &player->c64;
    const unsigned seconds = player->is_in_play ? SID_PLAYER_PLAY_SECONDS : SID_PLAYER_INIT_SECONDS;
    const Cycle patience = (Cycle)seconds * c64_clock_hz(player->program.is_ntsc);
    if (player->block_end <= c64->sid_written_at + patience)
        return;
    const bool is_stuck = player->block_end > player->interrupted_at + patience && player->cpu.pc != DRIVER;
    if (is_stuck || (player->is_in_init && !sid_player_has_begun(player)))
        fail(player, SID_HUNG, player->cpu.pc);
}

/* The last instruction may have taken one SID a little past the block's end. */
static size_t mix(SidPlayer *player, float *out) {
    C64 *c64 = &player->c64;
    Cycle end = player->block_end;
    for (unsigned sid = 0; sid < c64->sid_count; sid++)
        end = c64->sids[sid].ran_to > end ? c64->sids[sid].ran_to : end;
    size_t frames = 0;
    for (unsigned sid = 0; sid < c64->sid_count; sid++) {
        SidSocket *socket = &c64->sids[sid];
        const float left = player->program.sid_gains[sid][0], right = player->program.sid_gains[sid][1];
        sid_socket_run_to(socket, end);
        frames = socket->frames;
        socket->frames = 0;
        if (sid == 0)
            memset(out, 0, 2 * frames * sizeof *out);
        for (size_t frame = 0; frame < frames; frame++) {
            out[2 * frame] += left * socket->audio[frame];
            out[2 * frame + 1] += right * socket->audio[frame];
        }
    }
    return frames;
}

size_t sid_player_run(SidPlayer *player, float *out) {
    player->block_end += player->block_cycles;
    while (player->c64.now < player->block_end && !player->fault) {
        take_interrupt(player);
        if (player->cpu.pc > DRIVER)
            run_instruction(player);
        else if (player->cpu.pc == DRIVER)
            run_driver(player);
        else
            fail(player, SID_CRASHED, player->last_brk);
    }
    if (!player->fault)
        watch_for_hang(player);
    return mix(player, out);
}
