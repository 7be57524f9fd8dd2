/* A window for a plugin's editor, and a user's hands. It is all that the hosts know of the window system. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t width, height;
} Size;

typedef struct {
    int x, y;
    bool shift;
} Pointer;

enum { LEFT_BUTTON = 1, RIGHT_BUTTON = 3, WHEEL_UP, WHEEL_DOWN };
/* Other keys are their ASCII characters. */
enum { KEY_BACKSPACE = '\b', KEY_TAB = '\t', KEY_ENTER = '\r', KEY_ESCAPE = 27 };

/* Gives the system's own handle. */
uintptr_t window_open(void);
void window_resize(uintptr_t window, Size size);
void window_close(uintptr_t window);
/* Returns when all that was sent has reached the editors. */
void window_deliver(void);

/* These act on the editor within the window. */
Size window_editor_size(uintptr_t window);
void window_resize_editor(uintptr_t window, Size size);
void window_move_mouse(uintptr_t window, Pointer pointer);
/* Only a press that follows at once can make a double click. */
void window_press_button(uintptr_t window, Pointer pointer, int button, bool down, bool follows_at_once);
void window_type(uintptr_t window, int key, bool control);
/* As a binary PPM file. */
void window_photograph(uintptr_t window, const char *path);
