/* Joins drawing to input. Each frame draws the whole window from the sound as it is, and every control that
   it draws leaves an Area, which takes the mouse until the next frame. */
#pragma once

#include <map>
#include <optional>

#include "plugin/editor/toolkit/canvas.hpp"
#include "plugin/editor/toolkit/line_editor.hpp"

namespace sidsynth::editor {

using Action = std::function<void()>;
using TextAction = std::function<void(const std::string &)>;

/* What follows a press, until the button is let go. */
struct Drag {
    std::function<void(const Pointer &)> move = {};
    Action end = {};
};

struct Area {
    std::string name; /* the same from frame to frame */
    Rect box;
    std::string help = {};
    std::string reading = {}; /* what it shows */
    Cursor cursor = Cursor::arrow;
    std::function<Drag(const Pointer &)> press = {};
    std::function<void(int clicks, bool fine)> scroll = {}; /* upwards is positive */
    bool is_barrier = false;                                /* the wheel reaches nothing under it */
};

struct Typing {
    std::string field; /* its area's name */
    LineEditor line;
    TextAction commit = {}; /* on Enter or on leaving the field, if the text has changed */
    TextAction change = {}; /* on every change */
    std::string original = {};
    float scrolled = 0;
};

struct OpenMenu {
    Rect opener;
    Names items;
    int chosen;
    std::function<void(int)> pick;
};

class Gui {
  public:
    /* What controls inherit from the things that they are drawn in. */
    struct Context {
        Colour accent = VIOLET_COLOUR;
        Rect clip;
        bool is_enabled = true;
    };

    /* Changes the context until it goes out of scope. */
    class Scope {
      public:
        explicit Scope(Gui &gui);
        ~Scope();
        void clip(Rect box);
        /* A dimmed control has no effect on the sound at present, but can still be set. */
        void dim_if(bool condition);
        void disable_if(bool condition);

      private:
        Gui &gui;
        const Context outer;
    };

    Gui(Canvas canvas, Clipboard clipboard);

    void begin_frame(Rect window, float scale, bool paints);
    /* Later areas lie on top of earlier ones. True if the mouse is on it or is dragging it. */
    bool add(Area area);
    const std::vector<Area> &areas() const;
    /* Draws a view that changes with the audio and paints its own background. */
    void add_live_view(Action draw);
    bool has_live_views() const;
    /* Over the last frame, whose areas stay. */
    void redraw_live_views(float scale);
    /* Null if the mouse is on none. */
    const Area *hovered() const;

    void press(const Pointer &pointer);
    /* True if the window must be drawn again. */
    bool move(const Pointer &pointer);
    void release();
    void scroll(const Pointer &pointer, float clicks);
    bool is_dragging() const;

    /* These return false if no field or menu had a use for it. */
    bool key(const KeyPress &press);
    bool type(const std::string &text);
    void start_typing(Typing field);
    void finish_typing();
    bool is_typing_in(const std::string &field) const;

    Canvas canvas;
    Context context;
    Rect window;
    std::optional<Typing> typing;
    std::optional<OpenMenu> menu;
    std::map<std::string, float> scrolled; /* by the name of the list */

  private:
    const Area *area_at(Point point) const;
    void commit_or_keep_typing();
    void report_change(const std::string &before);

    const Clipboard clipboard;
    std::vector<Area> all;
    std::vector<Action> live_views;
    std::string hovered_name;
    std::optional<Drag> drag;
    float wheel_travel = 0;
};

} // namespace sidsynth::editor
