/* Plays the channels' notes on real PSGs, whose clock is fixed and whose channels share a noise and a buzzer.
 */
#pragma once

#include "engine/hardware/chip_channels.h"

/* `frame` holds the last frame's registers, or zeros. */
void psg_driver_run(const PsgTables *tables, const ChipChannels *channels, RegisterFrame *frame);
