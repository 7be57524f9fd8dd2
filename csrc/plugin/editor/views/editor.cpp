#include "plugin/editor/views/editor.hpp"

namespace sidsynth::editor {

Editor::Editor(Gui gui, Instrument &instrument, EditorHost &host)
    : gui(std::move(gui)), instrument(instrument), host(host), sound(instrument, host),
      activity(instrument.monitor) {
}

void Editor::edit(const std::function<void(Preset &)> &change) {
    Preset preset = sound.preset();
    change(preset);
    sound.edit(std::move(preset));
}

void Editor::close_sheet() {
    sheet = Sheet::none;
    gui.typing.reset();
}

Family Editor::family() const {
    return chip_is_sid(std::lround(sound.value(PARAM_CHIP))) ? Family::sid : Family::psg;
}

bool Editor::is_for_other_chip(Family only) const {
    return only != Family::any && only != family();
}

bool Editor::has_own_sound() const {
    return sound.preset().patch.kind == PATCH_SOUND && sound.preset().zones.empty();
}

Label Editor::label(int parameter) const {
    Label label = PARAMETER_LABELS[parameter];
    if (parameter == PARAM_FILTER_CUTOFF && family() == Family::sid) {
        auto [low, high] = CUTOFF_REACH[std::lround(sound.value(PARAM_CHIP))];
        label.low = std::max(label.low, low);
        label.high = std::min(label.high, high);
    }
    return label;
}

} // namespace sidsynth::editor
