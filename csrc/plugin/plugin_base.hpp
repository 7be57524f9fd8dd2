/* What the instrument and the filter tell a host alike. */
#pragma once

#include <cstring>

#include "DistrhoPlugin.hpp"
#include "DistrhoPluginUtils.hpp"
#include "plugin/tables.h"

START_NAMESPACE_DISTRHO

inline bool format_is(const char *name) {
    return std::strcmp(getPluginFormatName(), name) == 0;
}

/* Names each value of a parameter that counts from 0. */
inline void set_choices(Parameter &parameter, const char *const *labels) {
    ParameterEnumerationValues &choices = parameter.enumValues;
    choices.count = static_cast<uint8_t>(parameter.ranges.max + 1);
    choices.restrictedMode = true;
    ParameterEnumerationValue *values = new ParameterEnumerationValue[choices.count];
    for (int i = 0; i < choices.count; i++)
        values[i] = ParameterEnumerationValue(static_cast<float>(i), labels[i]);
    choices.values = values;
}

class PluginBase : public Plugin {
  protected:
    using Plugin::Plugin;

    const char *getMaker() const override {
        return "sidsynth";
    }
    const char *getLicense() const override {
        return "MIT";
    }
    uint32_t getVersion() const override {
        return d_version(VERSION[0], VERSION[1], VERSION[2]);
    }

    void initAudioPort(bool input, uint32_t index, AudioPort &port) override {
        port.groupId = kPortGroupStereo;
        Plugin::initAudioPort(input, index, port);
    }
};

END_NAMESPACE_DISTRHO
