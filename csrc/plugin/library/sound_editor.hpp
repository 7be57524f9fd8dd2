/* What a window does to the sound, without the drawing. For one thread, which is not the audio thread.

   A parameter's value is the preset's own, changed by the host's knob. A turn moves that knob, so the host
   records it; all else edits the preset in the state. What throws InputError has changed nothing, and its
   what() is for the user. The scope, the meters and the keys are in Instrument::monitor. */
#pragma once

#include "plugin/files.hpp"
#include "plugin/instrument.hpp"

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

/* What saving over the preset's own file would do. */
enum class Overwrite {
    impossible,     /* it is the factory's, or its file is gone or cannot be read: use save_as() */
    replaces,       /* ask first */
    loses_comments, /* ask first, and say that the file as it was is kept beside it as NAME.toml.bak */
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
    void set_value(uint32_t parameter, float value);
    /* Back to the preset's own value. */
    void reset_value(uint32_t parameter);
    /* All changes between these are one step to undo, and one gesture for each knob. */
    void begin_gesture();
    void end_gesture();

    /* A copy of preset() with other tables, routes, zones or names. A zone whose `sound` is null is looked up
       by its `preset`, and a new `phrase` is turned into allophones. Throws InputError. */
    void edit(Preset changed);

    bool can_undo() const;
    bool can_redo() const;
    void undo();
    void redo();

    /* Both fold the knobs into the preset, and rest them. Both throw InputError. */
    void save();
    /* As a new file among the user's presets. A name that is taken is refused. */
    void save_as(const std::string &name);
    Overwrite overwrite() const;

  private:
    using Positions = std::vector<float>;
    struct Snapshot {
        Choice choice;
        Positions positions;
    };

    Snapshot snapshot() const;
    void remember();
    void go_to(const Snapshot &snapshot);
    void travel(std::vector<Snapshot> &from, std::vector<Snapshot> &to);
    void move_knob(uint32_t knob, float position);
    void put(SharedPreset preset, bool edited, bool reaches_held_notes);
    Preset folded() const;
    void write(Preset preset, const Path &path, bool may_replace);

    Instrument &instrument;
    EditorHost &host;
    Snapshot seen;      /* by the last refresh() */
    SharedPreset shown; /* the drum kit as zones; any other as it is */
    bool is_news = true;
    std::vector<Snapshot> past, future;
    bool in_gesture = false, gesture_remembered = false;
    std::vector<uint32_t> held_knobs;
};

} // namespace sidsynth
