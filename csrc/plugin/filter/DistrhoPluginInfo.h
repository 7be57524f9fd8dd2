/* Hosts find the plugin of a saved project by these names, and by getUniqueId(): none may ever change. */
#pragma once

#define DISTRHO_PLUGIN_NAME "sidsynth filter"
#define DISTRHO_PLUGIN_URI "urn:sidsynth:filter"
#define DISTRHO_PLUGIN_CLAP_ID "sidsynth.filter"

#define DISTRHO_PLUGIN_CLAP_FEATURES "audio-effect", "filter", "stereo"
#define DISTRHO_PLUGIN_LV2_CATEGORY "lv2:FilterPlugin"
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Fx|Filter|Stereo"

#define DISTRHO_PLUGIN_IS_RT_SAFE 1
#define DISTRHO_PLUGIN_NUM_INPUTS 2
#define DISTRHO_PLUGIN_NUM_OUTPUTS 2
#define DISTRHO_PLUGIN_WANT_LATENCY 1
#define DISTRHO_PLUGIN_WANT_MIDI_INPUT 1
