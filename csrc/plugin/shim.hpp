/* The window's way to the instrument, which lives in the same process. */
#pragma once

#include "plugin/instrument.hpp"

namespace sidsynth {

/* `plugin` is DPF's instance pointer. */
Instrument &instrument_of(void *plugin);

} // namespace sidsynth
