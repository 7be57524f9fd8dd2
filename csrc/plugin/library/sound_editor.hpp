/* What a window does to the sound, without the drawing. For one thread, which is not the audio thread.

   A parameter's value is the preset's own, changed by the host's knob. A turn moves that knob, so the host
   records it; all else edits the preset in the state. What throws InputError has changed nothing, and its
   what() is for the user. The scope, the meters and the keys are in Instrument::monitor. */
#pragma once

#include <set>

#include "plugin/instrument.hpp"
#include "plugin/library/saving.hpp"

namespace sidsynth {

/* The window passes these on to the host. */
class EditorHost {
  public:
    virtual ~EditorHost() = default;
    virtual void knob_gesture(uint32_t knob, bool begins) = 0;
    virtual void knob_moved(uint32_t knob, float position) = 0;
    /* The instrument has the change already: the host need only mark the project as changed. */
    virtual void state_changed() = 0;
};

class SoundEditor {
  public:
    SoundEditor(Instrument &instrument, EditorHost &host);

    /* Call it before each frame. True if the preset or a knob has changed, here or in the host. */
    bool refresh();
    /* Its tables, routes, zones, phrase and names. Its patch.values lack the knobs: use value(). */
    const Preset &preset() const;
    /* Whether there is anything to save. */
    bool edited() const;
    /* Rests the knobs, so that it sounds as it was saved. It plays until a Preset knob next moves. */
    void choose(SharedPreset preset);

    /* In the unit of PARAMETER_RULES; a choice is its place in the list. */
    float value(uint32_t parameter) const;
    /* What no knob can reach is set in the preset itself. */
    void set_value(uint32_t parameter, float value);
    /* Back to the preset's own value. */
    void reset_value(uint32_t parameter);
    /* All changes between these are one step to undo, and one gesture for each knob. */
    void begin_gesture();
    void end_gesture();

    /* A copy of preset() with other tables, routes, zones or names. A zone whose `sound` is null is looked up
       by its `preset`, and a new `phrase` is turned into allophones, if it has no English word that is new to
       the plugin. Throws InputError. */
    void edit(Preset changed);

    bool can_undo() const;
    bool can_redo() const;
    void undo();
    void redo();

    /* Both fold the knobs into the preset and rest them, except those that act on the sounds of its zones.
     * Both throw InputError. */
    void save();
    /* As a new file among the user's presets. A name that is taken is refused. */
    void save_as(const std::string &name);
    Overwrite overwrite() const;

  private:
    /* A change, or what takes one back. It touches nothing else, so undo leaves automation alone. */
    struct Step {
        SharedPreset preset; /* null: it stays */
        bool edited = false, reaches_held_notes = false;
        KnobMoves moves;
    };

    void look();
    /* Returns the step that takes it back. */
    Step apply(Step step);
    /* Applies it, and keeps the way back. */
    void take(const Step &step);
    void take_saved(SharedPreset saved);
    void travel(std::vector<Step> &from, std::vector<Step> &to);
    void move_knob(uint32_t knob, float position);
    void set_own_value(uint32_t parameter, float own);
    Preset folded() const;

    Instrument &instrument;
    EditorHost &host;
    Choice choice;                   /* as last seen, */
    float positions[MAX_KNOBS] = {}; /* and so are these */
    SharedPreset shown;              /* the drum kit as zones; any other as it is */
    SharedPreset unedited;
    std::vector<SharedPreset>
        lent; /* shown since the last refresh(), so the window may still refer to them */
    bool is_news = true;
    std::vector<Step> past, future;
    bool in_gesture = false, gesture_has_step = false;
    std::set<uint32_t> held_knobs;
};

} // namespace sidsynth
