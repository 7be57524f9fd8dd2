/* The plugin without its format or its window. */
#pragma once

#include "plugin/player.hpp"

namespace sidsynth {

struct Instrument {
    Knobs knobs;
    Bank bank{knobs};
    Monitor monitor;
    Player player{knobs, bank, monitor};
};

} // namespace sidsynth
