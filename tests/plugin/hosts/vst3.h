/* What vst3.c and editor/vst3*.c give each other. */
#pragma once

#include "host.h"

/* DPF's headers leave these out for C. */
typedef struct v3_attribute_list v3_attribute_list;
typedef struct v3_event_handler v3_event_handler;
typedef struct v3_timer_handler v3_timer_handler;

#include "travesty/edit_controller.h"

#define CALL(object, function, ...) (*(object))->function(object __VA_OPT__(, ) __VA_ARGS__)

struct v3_edit_controller **controller_of(Plugin *plugin);

struct v3_funknown **host_application(void);
/* The ref and unref of an object that outlives its users. */
uint32_t uncounted(void *object);
