/* Messages go straight to the editor's window, so there is no pointer or focus for tests to compete for. */
#include <assert.h>
#include <windows.h>

#include "window.h"

enum { HELD = 0x80, DOUBLE_CLICK_MS = 500 };

uintptr_t window_open(void) {
    HWND window = CreateWindowW(L"STATIC", L"", WS_POPUP | WS_VISIBLE, 0, 0, 1, 1, NULL, NULL, NULL, NULL);
    assert(window);
    return (uintptr_t)window;
}

void window_resize(uintptr_t window, Size size) {
    SetWindowPos((HWND)window, NULL, 0, 0, (int)size.width, (int)size.height, SWP_NOMOVE | SWP_NOZORDER);
}

void window_close(uintptr_t window) {
    DestroyWindow((HWND)window);
}

void window_deliver(void) {
    for (MSG message; PeekMessageW(&message, NULL, 0, 0, PM_REMOVE);) {
        TranslateMessage(&message);
        /* The real pointer is elsewhere. */
        if (message.message != WM_MOUSELEAVE)
            DispatchMessageW(&message);
    }
}

static HWND editor_in(uintptr_t window) {
    HWND editor = GetWindow((HWND)window, GW_CHILD);
    assert(editor);
    return editor;
}

Size window_editor_size(uintptr_t window) {
    RECT area;
    GetClientRect(editor_in(window), &area);
    return (Size){(uint32_t)area.right, (uint32_t)area.bottom};
}

void window_resize_editor(uintptr_t window, Size size) {
    window_resize((uintptr_t)editor_in(window), size);
}

static void send_to(uintptr_t window, UINT message, WPARAM detail, LPARAM place, bool shift, bool control) {
    SetKeyboardState((BYTE[256]){[VK_SHIFT] = shift ? HELD : 0, [VK_CONTROL] = control ? HELD : 0});
    PostMessageW(editor_in(window), message, detail, place);
    window_deliver();
}

static void send_mouse(uintptr_t window, UINT message, WPARAM detail, Pointer pointer) {
    send_to(window, message, detail, MAKELPARAM(pointer.x, pointer.y), pointer.shift, false);
}

void window_move_mouse(uintptr_t window, Pointer pointer) {
    send_mouse(window, WM_MOUSEMOVE, 0, pointer);
}

void window_press_button(uintptr_t window, Pointer pointer, int button, bool down, bool follows_at_once) {
    assert(button == LEFT_BUTTON || button == RIGHT_BUTTON);
    if (down && !follows_at_once)
        Sleep(DOUBLE_CLICK_MS); /* a message's time cannot be made up */
    if (button == LEFT_BUTTON)
        send_mouse(window, down ? WM_LBUTTONDOWN : WM_LBUTTONUP, 0, pointer);
    else
        send_mouse(window, down ? WM_RBUTTONDOWN : WM_RBUTTONUP, 0, pointer);
}

void window_type(uintptr_t window, int key, bool control) {
    SHORT scanned = VkKeyScanW((WCHAR)key);
    UINT code = LOBYTE(scanned);
    LPARAM once = MAKELPARAM(1, MapVirtualKeyW(code, MAPVK_VK_TO_VSC));
    bool shift = HIBYTE(scanned) & 1;
    send_to(window, WM_KEYDOWN, code, once, shift, control);
    send_to(window, WM_KEYUP, code, once | MAKELPARAM(0, KF_UP | KF_REPEAT), shift, control);
}

void window_photograph(uintptr_t, const char *) {
    assert(!"Wine does not show an embedded OpenGL window");
}
