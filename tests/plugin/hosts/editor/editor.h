/* A plugin's editor in one format, as commands.c drives it. */
#pragma once

#include "../host.h"
#include "window.h"

typedef struct Editor Editor;

Editor *editor_open(Plugin *plugin, uintptr_t window, double scale);
/* What the host's timer does. */
void editor_idle(Editor *editor);
/* As when the user drags the host's frame. */
void editor_resize(Editor *editor, Size size);
void editor_close(Editor *editor);

/* Sets the size of the host's window. */
void resize_frame(uintptr_t window, Size size);
/* Keeps the audio thread of the `background` command away from the host's own data. */
void lock_audio(bool locks);

/* What the editor tells its host. Knobs count from 0 in every format. */
#define REPORT_GESTURE(knob, begins) REPORT("%s\t%u", (begins) ? "begin" : "end", knob)
#define REPORT_TURN(knob, position) REPORT("turn\t%u\t%a", knob, position)
#define REPORT_CHANGED_STATE() REPORT("%s", "changed")
