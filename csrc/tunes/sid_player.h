/* Runs the program of a PSID or RSID file. The driver that calls it is here, outside the Commodore 64, so
   it takes none of the tune's memory and the header's free pages are not needed. */
#pragma once

#include "tunes/mos6510.h"

enum { SID_PLAYER_MAX_FRAMES = SID_SOCKET_FRAMES };
/* How long a routine may keep the CPU with nothing to show for it. */
enum { SID_PLAYER_INIT_SECONDS = 30, SID_PLAYER_PLAY_SECONDS = 5 };

typedef struct {
    uint16_t load, init, play; /* `play` is 0 if the tune sets up its own interrupts */
    uint8_t song;              /* from 0 */
    bool is_rsid, is_ntsc, is_cia_timed;
    unsigned sid_count;
    uint16_t sid_addresses[C64_MAX_SIDS];
    int sid_models[C64_MAX_SIDS];     /* each a SidModel */
    float sid_gains[C64_MAX_SIDS][2]; /* left and right */
} SidProgram;

typedef enum { SID_NO_FAULT, SID_NEEDS_ROM, SID_JAMMED, SID_CRASHED, SID_HUNG } SidFault;

typedef struct {
    SidProgram program;
    Mos6510 cpu;
    SidFault fault; /* which ends the tune */
    uint16_t fault_address;
    bool is_in_init, is_in_play;
    Mos6510 interrupted; /* by the call to `play` */
    uint8_t interrupted_port;
    Cycle interrupted_at;
    Cycle served_raster_at; /* the raster interrupt that was pending when the tune's handler last ran */
    Mos6510 loop_start;     /* after the last jump backwards */
    Cycle loop_start_at;
    uint16_t last_brk;
    Cycle block_end;
    uint32_t block_cycles;
    C64 c64;
} SidPlayer;

/* What would lie past the end of memory is left out. NULL if memory ran out. */
SidPlayer *sid_player_new(const SidProgram *program, const uint8_t *data, size_t size, uint32_t sample_rate);
void sid_player_free(SidPlayer *player);
/* Plays on for about 50 ms, and returns how many stereo frames it stored. */
size_t sid_player_run(SidPlayer *player, float *out);
/* Whether a note or a sample has been started. */
bool sid_player_has_begun(const SidPlayer *player);
/* The SID_WRITABLE values last written to a SID. */
const uint8_t *sid_player_registers(const SidPlayer *player, unsigned sid);
/* `voices` has a bit for each voice of each SID, and then one for samples played on the volume. */
void sid_player_mute(SidPlayer *player, unsigned voices);
/* From now on that SID adds to `log`, which must outlive the player. */
void sid_player_log(SidPlayer *player, unsigned sid, SidLog *log);
/* Returns the state's size. With a `state` of NULL it only measures. */
size_t sid_player_save(const SidPlayer *player, uint8_t *state);
/* Only to the player that it was saved from. */
void sid_player_restore(SidPlayer *player, const uint8_t *state);
