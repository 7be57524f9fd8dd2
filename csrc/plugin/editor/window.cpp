/* Joins the editor to DPF, which gives it a window, the mouse, the keys and the way to the host. */
#include <chrono>
#include <fstream>
#include <utility>

#include "DistrhoUI.hpp"
#include "plugin/editor/kept_picture.hpp"
#include "plugin/editor/toolkit/units.hpp"
#include "plugin/editor/views/front_panel.hpp"
#include "plugin/shim.hpp"

START_NAMESPACE_DISTRHO

namespace {

namespace ui = sidsynth::editor;
using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr float WIDTH = DISTRHO_UI_DEFAULT_WIDTH, HEIGHT = DISTRHO_UI_DEFAULT_HEIGHT;
constexpr float LEAST_SIZE = 0.7f, MOST_SIZE = 3;
constexpr auto FRAME_TIME = 30ms;   /* of the scope and the meters */
constexpr auto WHEEL_PAUSE = 400ms; /* ends a gesture of the mouse wheel */
constexpr uint DOUBLE_CLICK_MS = 400;

/* On Windows, AltGr comes as Control and Alt. */
bool is_shortcut(uint modifiers) {
    return (modifiers & (kModifierControl | kModifierSuper)) && !(modifiers & kModifierAlt);
}

std::optional<ui::KeyPress> key_press_of(const Widget::KeyboardEvent &event) {
    static const std::map<uint, ui::Key> named = {{'\r', ui::Key::enter},
                                                  {'\n', ui::Key::enter},
                                                  {'\t', ui::Key::tab},
                                                  {kKeyEscape, ui::Key::escape},
                                                  {kKeyBackspace, ui::Key::backspace},
                                                  {kKeyDelete, ui::Key::erase},
                                                  {kKeyLeft, ui::Key::left},
                                                  {kKeyRight, ui::Key::right},
                                                  {kKeyUp, ui::Key::up},
                                                  {kKeyDown, ui::Key::down},
                                                  {kKeyHome, ui::Key::home},
                                                  {kKeyEnd, ui::Key::end}};
    ui::KeyPress press{ui::Key::letter, 0, bool(event.mod & kModifierShift), is_shortcut(event.mod)};
    if (named.count(event.key))
        press.key = named.at(event.key);
    else if (event.key < 0x80)
        press.letter = ui::lower_case({static_cast<char>(event.key)})[0];
    else
        return {};
    return press;
}

MouseCursor cursor_for(const ui::Area *area) {
    const MouseCursor cursors[] = {kMouseCursorArrow,     kMouseCursorHand,      kMouseCursorCaret,
                                   kMouseCursorCrosshair, kMouseCursorLeftRight, kMouseCursorUpDown,
                                   kMouseCursorDiagonal};
    return cursors[area ? static_cast<int>(area->cursor) : 0];
}

class EditorWindow : public UI, sidsynth::EditorHost {
  public:
    EditorWindow() : editor(make_gui(), sidsynth::instrument_of(getPluginInstancePointer()), *this) {
        editor.resize = [this](float size) { resize(size); };
        set_screen_scale(getScaleFactor());
    }

    ~EditorWindow() override {
        handle([&] { end_gesture(); });
        report_edits();
    }

  protected:
    /* The instrument itself is read before each frame. */
    void parameterChanged(uint32_t, float) override {
    }
    void stateChanged(const char *, const char *) override {
    }

    void knob_gesture(uint32_t knob, bool begins) override {
        editParameter(knob, begins);
    }
    void knob_moved(uint32_t knob, float position) override {
        setParameterValue(knob, position);
    }
    void state_changed() override {
        has_unreported_edit = true;
    }

    void uiScaleFactorChanged(double scale) override {
        set_screen_scale(scale);
    }

    void uiIdle() override {
        Clock::time_point now = Clock::now();
        /* VST3 ignores a second request between two of these calls. */
        if (std::exchange(wants_resizing, false))
            take_chosen_size();
        if (wheel_moved && now - *wheel_moved > WHEEL_PAUSE)
            end_gesture();
        report_edits();
        if (now - last_frame < FRAME_TIME)
            return;
        float seconds = std::chrono::duration<float>(now - std::exchange(last_frame, now)).count();
        ui::News news = editor.activity.update(seconds);
        if (refresh() || news == ui::News::keys)
            redraw_all();
        else if (news == ui::News::screens && editor.gui.has_live_views())
            repaint();
    }

    void onNanoDisplay() override {
        if (!getContext())
            return;
        bool is_covered = editor.gui.menu || editor.sheet != ui::Sheet::none;
        if (std::exchange(is_stale, false) || is_covered || !picture.show(getSize())) {
            build_frame(true);
            NanoVG::endFrame();
            picture.keep(getSize());
            NanoVG::beginFrame(getWidth(), getHeight());
        } else {
            editor.gui.redraw_live_views(zoom());
        }
        if (control_map)
            write_control_map();
    }

    bool onMouse(const MouseEvent &event) override {
        if (event.button != kMouseButtonLeft && event.button != kMouseButtonRight)
            return false;
        if (!event.press)
            return handle([&] { end_gesture(); });
        ui::Pointer pointer = pointer_at(event.pos, event.mod);
        pointer.is_right_click = event.button == kMouseButtonRight;
        pointer.is_double_click = last_click && event.time - last_click->time < DOUBLE_CLICK_MS &&
                                  ui::square_at(pointer_at(last_click->pos, 0).at, 8).contains(pointer.at);
        last_click = pointer.is_double_click ? std::nullopt : std::optional(event);
        return handle([&] {
            end_gesture();
            clear_notice();
            editor.gui.move(pointer);
            build_frame(false);
            /* What was typed may change the areas, so it is taken up before the click finds one. */
            if (const ui::Area *area = editor.gui.hovered(); !area || !editor.gui.is_typing_in(area->name))
                editor.gui.finish_typing();
            build_frame(false);
            editor.sound.begin_gesture();
            editor.gui.press(pointer);
            if (editor.gui.typing)
                getWindow().focus();
        });
    }

    bool onMotion(const MotionEvent &event) override {
        ui::Pointer pointer = pointer_at(event.pos, event.mod);
        if (editor.gui.is_dragging())
            return handle([&] { editor.gui.move(pointer); });
        if (editor.gui.move(pointer)) {
            setCursor(cursor_for(editor.gui.hovered()));
            redraw_all();
        }
        return true;
    }

    bool onScroll(const ScrollEvent &event) override {
        return editor.gui.is_dragging() || handle([&] {
                   if (!std::exchange(wheel_moved, Clock::now()))
                       editor.sound.begin_gesture();
                   build_frame(false);
                   /* Shift turns the wheel sideways on some systems. */
                   editor.gui.scroll(pointer_at(event.pos, event.mod),
                                     event.delta.getY() - event.delta.getX());
               });
    }

    bool onKeyboard(const KeyboardEvent &event) override {
        std::optional<ui::KeyPress> press = key_press_of(event);
        bool is_used = editor.gui.typing.has_value();
        if (event.press && press && !editor.gui.is_dragging())
            handle([&] {
                end_gesture();
                if (press->key == ui::Key::enter || press->key == ui::Key::escape)
                    clear_notice();
                is_used = ui::front_panel_key(editor, *press);
            });
        return is_used;
    }

    bool onCharacterInput(const CharacterInputEvent &event) override {
        if (!editor.gui.typing || is_shortcut(event.mod) || event.character < ' ' ||
            event.character == kKeyDelete)
            return false;
        /* Keys that a VST3 host passes on are ASCII, and come with no string. */
        return handle(
            [&] { editor.gui.type(*event.string ? event.string : std::string(1, event.character)); });
    }

  private:
    ui::Gui make_gui() {
        if (getContext())
            loadSharedResources();
        auto read = [this] {
            size_t size = 0;
            const char *text = static_cast<const char *>(getClipboard(size));
            return text ? std::string(text, std::find(text, text + size, 0)) : "";
        };
        auto write = [this](const std::string &text) {
            setClipboard("text/plain", text.c_str(), text.size());
        };
        return {{getContext(), NANOVG_DEJAVU_SANS_TTF}, {read, write}};
    }

    void set_screen_scale(float scale) {
        setGeometryConstraints(WIDTH * LEAST_SIZE * scale, HEIGHT * LEAST_SIZE * scale);
        if (std::exchange(screen_scale, scale) != scale)
            take_chosen_size();
    }

    void resize(float size) {
        chosen_size = std::clamp(size, LEAST_SIZE, MOST_SIZE);
        wants_resizing = true;
    }

    void take_chosen_size() {
        setSize(std::lround(WIDTH * chosen_size * screen_scale),
                std::lround(HEIGHT * chosen_size * screen_scale));
    }

    /* All grows with the window. If its shape is not the usual one, the modules stretch. */
    float zoom() const {
        return std::max(0.1f, std::min(getWidth() / WIDTH, getHeight() / HEIGHT));
    }

    ui::Pointer pointer_at(const Point<double> &pixel, uint modifiers) const {
        return {{float(pixel.getX() / zoom()), float(pixel.getY() / zoom())},
                bool(modifiers & kModifierShift)};
    }

    /* No exception may reach the host. While X11's clipboard is read, further events arrive; they are
     * dropped. */
    bool handle(const ui::Action &respond) {
        if (std::exchange(is_responding, true))
            return true;
        try {
            respond();
        } catch (const std::exception &error) {
            editor.notice = ui::capitalised(error.what());
            editor.notice_is_problem = true;
        }
        is_responding = false;
        redraw_all();
        return true;
    }

    void redraw_all() {
        is_stale = true;
        repaint();
    }

    void clear_notice() {
        editor.notice.clear();
        editor.notice_is_problem = false;
    }

    void end_gesture() {
        wheel_moved.reset();
        editor.gui.release();
        editor.sound.end_gesture();
    }

    void report_edits() {
        if (std::exchange(has_unreported_edit, false))
            markStateChanged();
    }

    bool refresh() {
        bool has_changed = editor.sound.refresh();
        const sidsynth::Preset &preset = editor.sound.preset();
        if (has_changed && std::exchange(origin, preset.key + preset.path) != preset.key + preset.path) {
            editor.gui.menu.reset();
            ui::show_what_is_used(editor);
        }
        return has_changed;
    }

    void build_frame(bool paints) {
        if (!getContext())
            return;
        refresh();
        editor.size = zoom() / screen_scale;
        editor.gui.begin_frame({0, 0, getWidth() / zoom(), getHeight() / zoom()}, zoom(), paints);
        ui::front_panel(editor);
        size_grip();
    }

    /* Not every host has a frame that can be dragged. */
    void size_grip() {
        ui::Gui &gui = editor.gui;
        ui::Point corner{gui.window.w - 3, gui.window.h - 3};
        ui::Area area{"size grip", ui::square_at(corner, 36), "Drag to resize the window.", "",
                      ui::Cursor::diagonal};
        area.press = [this](const ui::Pointer &down) {
            float margin = getWidth() - down.at.x * zoom();
            return ui::Drag{[this, margin](const ui::Pointer &now) {
                resize((now.at.x * zoom() + margin) / (WIDTH * screen_scale));
            }};
        };
        ui::Colour colour = gui.add(area) ? ui::TEXT_COLOUR : ui::SILENT_COLOUR;
        for (float length : {4, 8, 12})
            gui.canvas.line({{corner.x - length, corner.y}, {corner.x, corner.y - length}}, colour, 1);
    }

    /* Tests find the controls by this. After the count of frames, each has a line with its name, its box in
       pixels and what it reads. */
    void write_control_map() {
        std::ofstream file(control_map);
        file << ++frames_drawn << '\n';
        for (const ui::Area &area : editor.gui.areas()) {
            file << area.name;
            for (float length : {area.box.x, area.box.y, area.box.w, area.box.h})
                file << '\t' << ui::number_text(length * zoom(), 0);
            file << '\t' << area.reading << '\n';
        }
    }

    ui::Editor editor;
    ui::KeptPicture picture;
    bool is_stale = true; /* the picture */
    std::string origin;   /* tells one preset from another, but not from its edits */
    bool wants_resizing = chosen_size != 1, is_responding = false, has_unreported_edit = false;
    float screen_scale = 1;
    static inline float chosen_size = 1; /* the next window opens at it */
    Clock::time_point last_frame;
    std::optional<Clock::time_point> wheel_moved;
    std::optional<MouseEvent> last_click;
    unsigned frames_drawn = 0;
    const char *const control_map = std::getenv("SIDSYNTH_CONTROL_MAP");
};

} // namespace

UI *createUI() {
    return new EditorWindow();
}

END_NAMESPACE_DISTRHO
