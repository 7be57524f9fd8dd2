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

Binding binding_fitted_to_chip(const Ensemble *ensemble, Binding binding, const Patch *patch) {
    if (binding.fits_chip && patch_whole(patch, PARAM_CHIP) == CHIP_6581) {
        float lowest = sid_stock_lowest_cutoff_hz(&ensemble->stock.sids[0]);
        binding.low = fmaxf(binding.low, lowest);
        binding.high = fmaxf(binding.high, lowest);
    }
    return binding;
}

float binding_value_for(const Ensemble *ensemble, Binding binding, const Patch *patch, float position,
                        bool centred) {
    binding = binding_fitted_to_chip(ensemble, binding, patch);
    return centred ? centred_value(&binding, patch->values[binding.target], position)
                   : binding_value(&binding, position);
}

float binding_turned(Binding binding, float value, int clicks) {
    bool by_ratio = binding.logarithmic && binding.low > 0 && binding.high > 0;
    float turned = by_ratio ? value * powf(binding.high / binding.low, (float)clicks / binding.clicks)
                            : value + (binding.high - binding.low) * (float)clicks / binding.clicks;
    return clampf(turned, fminf(value, fminf(binding.low, binding.high)),
                  fmaxf(value, fmaxf(binding.low, binding.high)));
}
