/* Hosts find the plugin of a saved project by these names, and by getUniqueId(): none may ever change. */
#pragma once

#define DISTRHO_PLUGIN_NAME "sidsynth"
#define DISTRHO_PLUGIN_URI "urn:sidsynth:synth"
#define DISTRHO_PLUGIN_CLAP_ID "sidsynth.synth"

#define DISTRHO_PLUGIN_CLAP_FEATURES "instrument", "synthesizer", "stereo"
#define DISTRHO_PLUGIN_LV2_CATEGORY "lv2:InstrumentPlugin"
#define DISTRHO_PLUGIN_VST3_CATEGORIES "Instrument|Synth|Stereo"

#define DISTRHO_PLUGIN_IS_SYNTH 1
#define DISTRHO_PLUGIN_IS_RT_SAFE 1
#define DISTRHO_PLUGIN_NUM_INPUTS 0
#define DISTRHO_PLUGIN_NUM_OUTPUTS 2
#define DISTRHO_PLUGIN_WANT_STATE 1
#define DISTRHO_PLUGIN_WANT_FULL_STATE 1
#define DISTRHO_PLUGIN_WANT_TIMEPOS 1

#ifdef HAVE_DGL
#define DISTRHO_PLUGIN_HAS_UI 1
/* Without it, VST3 would have a second engine for the window, and every parameter's id would move. */
#define DISTRHO_PLUGIN_WANT_DIRECT_ACCESS 1
#define DISTRHO_UI_USE_NANOVG 1
#define DISTRHO_UI_USER_RESIZABLE 1
#define DISTRHO_UI_DEFAULT_WIDTH 1280
#define DISTRHO_UI_DEFAULT_HEIGHT 720
#endif
