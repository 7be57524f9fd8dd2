/* How an Atari ST mixes its YM2149's three outputs: it wires them together, so they load each other. */
#pragma once

/* The levels are fractions of a channel's full scale, as psg_level gives them. One full channel gives 1. */
float psg_atari_mix(float a, float b, float c);
