#include "engine/parts/binding.h"

#include "dsp/scalar.h"

static float along_curve(const Binding *binding, float from, float to, float fraction) {
    bool by_ratio = binding->logarithmic && from > 0 && to > 0;
    return by_ratio ? from * powf(to / from, fraction) : mixf(from, to, fraction);
}

static float centred_value(const Binding *binding, float own, float position) {
    bool upper = position > 0.5f;
    float end = upper ? binding->high : binding->low;
    bool leads_away = (end > own) == (upper == (binding->high > binding->low));
    return leads_away ? along_curve(binding, own, end, fabsf(2 * position - 1)) : own;
}

float binding_value(const Binding *binding, float position) {
    return along_curve(binding, binding->low, binding->high, position);
}

float binding_value_for(const Ensemble *ensemble, Binding binding, const Patch *patch, float position, bool centred) {
    /* A 6581's filter goes no lower than some 300 Hz, and the knob's travel is not wasted below that. */
    if (binding.fits_chip && patch_whole(patch, PARAM_CHIP) == CHIP_6581) {
        float lowest = sid_stock_lowest_cutoff_hz(&ensemble->stock.sids[0]);
        binding.low = fmaxf(binding.low, lowest);
        binding.high = fmaxf(binding.high, lowest);
    }
    return centred ? centred_value(&binding, patch->values[binding.target], position) : binding_value(&binding, position);
}
