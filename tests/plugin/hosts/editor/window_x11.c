/* Events go straight to the editor's window, so there is no pointer or focus for tests to compete for. */
#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <assert.h>
#include <stdio.h>

#include "window.h"

static Display *display;
static Time now;

uintptr_t window_open(void) {
    if (!display)
        assert((display = XOpenDisplay(NULL)));
    Window window = XCreateSimpleWindow(display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    XMapWindow(display, window);
    XSync(display, False);
    return window;
}

void window_resize(uintptr_t window, Size size) {
    XResizeWindow(display, window, size.width, size.height);
}

void window_close(uintptr_t window) {
    XDestroyWindow(display, window);
    XSync(display, False);
}

/* The server may answer us before it writes to its other clients, but not twice. */
void window_deliver(void) {
    for (int trip = 0; display && trip < 2; trip++)
        XSync(display, False);
}

static Window editor_in(Window window) {
    Window root, parent, *children;
    unsigned count;
    assert(XQueryTree(display, window, &root, &parent, &children, &count) && count == 1);
    Window editor = children[0];
    XFree(children);
    return editor;
}

Size window_editor_size(uintptr_t window) {
    XWindowAttributes attributes;
    XGetWindowAttributes(display, editor_in(window), &attributes);
    return (Size){(uint32_t)attributes.width, (uint32_t)attributes.height};
}

void window_resize_editor(uintptr_t window, Size size) {
    window_resize(editor_in(window), size);
}

/* X's events of the mouse and the keys differ only in the meaning of `detail`. */
static void send(Window window, int type, Pointer pointer, unsigned modifiers, unsigned detail) {
    XEvent event = {.xbutton = {type, .window = editor_in(window), .time = now, .x = pointer.x,
                                .y = pointer.y, .state = modifiers | (pointer.shift ? ShiftMask : 0),
                                .button = detail}};
    XSendEvent(display, event.xany.window, False, 0, &event);
}

void window_move_mouse(uintptr_t window, Pointer pointer) {
    send(window, MotionNotify, pointer, 0, 0);
}

void window_press_button(uintptr_t window, Pointer pointer, int button, bool down, bool follows_at_once) {
    now += down && !follows_at_once ? 1000 : 10;
    send(window, down ? ButtonPress : ButtonRelease, pointer, 0, (unsigned)button);
}

void window_type(uintptr_t window, int key, bool control) {
    KeySym symbol = (KeySym)(key < ' ' ? 0xFF00 | key : key), unshifted;
    KeyCode code = XKeysymToKeycode(display, symbol);
    XLookupString(&(XKeyEvent){KeyPress, .display = display, .keycode = code}, NULL, 0, &unshifted, NULL);
    for (int type = KeyPress; type <= KeyRelease; type++, now += 10)
        send(window, type, (Pointer){.shift = symbol != unshifted}, control ? ControlMask : 0, code);
}

void window_photograph(uintptr_t window, const char *path) {
    Size size = window_editor_size(window);
    XImage *image = XGetImage(display, editor_in(window), 0, 0, size.width, size.height, AllPlanes, ZPixmap);
    FILE *file = fopen(path, "wb");
    fprintf(file, "P6 %d %d 255\n", image->width, image->height);
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            unsigned long pixel = XGetPixel(image, x, y);
            fwrite((uint8_t[]){(uint8_t)(pixel >> 16), (uint8_t)(pixel >> 8), (uint8_t)pixel}, 1, 3, file);
        }
    }
    fclose(file);
    XDestroyImage(image);
}
