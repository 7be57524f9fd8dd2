/* What the instrument is playing, as the scope, the meters and the keys show it. */
#pragma once

#include "plugin/monitor.hpp"

namespace sidsynth::editor {

/* What has changed: the keys and wheels, or else only the scopes, meters and registers. */
enum class News { none, screens, keys };

class Activity {
  public:
    static constexpr float FLOOR_DB = -60;

    explicit Activity(Monitor &monitor);
    Activity(const Activity &) = delete;
    ~Activity();

    /* `seconds` have passed since the last call. */
    News update(float seconds);

    Reading reading;
    std::array<float, 2> levels_db{FLOOR_DB, FLOOR_DB}; /* peaks that fall slowly */
    float scope_reach = 0.1f;                           /* the amplitude that fills the scope */
    int scope_span = Reading::SCOPE_FRAMES / 4;         /* a few cycles of the lowest key */
    bool is_silent = true;

  private:
    void fit_scope(float peak, float seconds);

    Monitor &monitor;
    float seconds_unheard = 0;
};

} // namespace sidsynth::editor
