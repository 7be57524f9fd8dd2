/* The host's commands that open editors and work them as a user would. */
#include <assert.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

#include "editor.h"

enum { TIMER_MS = 16, BACKGROUND_FRAMES = 256 };

typedef struct {
    Plugin *plugin;
    Editor *editor; /* NULL while it is closed */
    uintptr_t window;
    Size frame;
} Instance;

static Instance instances[MAX_INSTANCES];
static pthread_mutex_t audio_lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool plays_in_background;

void lock_audio(bool locks) {
    (locks ? pthread_mutex_lock : pthread_mutex_unlock)(&audio_lock);
}

void resize_frame(uintptr_t window, Size size) {
    for (Instance *each = instances; each < instances + MAX_INSTANCES; each++)
        if (each->window == window)
            each->frame = size;
    window_resize(window, size);
}

static Instance *instance_of(Plugin *plugin) {
    Instance *instance = instances;
    while (instance->plugin && instance->plugin != plugin)
        instance++;
    if (!instance->plugin)
        instance->plugin = plugin;
    return instance;
}

static void idle(int milliseconds) {
    for (int waited = 0;; waited += TIMER_MS) {
        window_deliver();
        for (Instance *each = instances; each < instances + MAX_INSTANCES; each++)
            if (each->editor)
                editor_idle(each->editor);
        if (waited >= milliseconds)
            return;
        usleep(1000 * TIMER_MS);
    }
}

static void *play_in_background(void *) {
    float left[BACKGROUND_FRAMES], right[BACKGROUND_FRAMES];
    for (; plays_in_background; usleep(5000)) {
        for (Instance *each = instances; each < instances + MAX_INSTANCES && each->plugin; each++) {
            lock_audio(true);
            watch_allocator(true);
            plugin_run(each->plugin, &(Block){NULL, NULL, (float *[]){left, right}, BACKGROUND_FRAMES});
            watch_allocator(false);
            lock_audio(false);
        }
    }
    return NULL;
}

/* It plays every instance that has had an editor, and its audio goes nowhere. */
static void set_background(bool plays) {
    static pthread_t thread;
    plays_in_background = plays;
    assert((plays ? pthread_create(&thread, NULL, play_in_background, NULL) : pthread_join(thread, NULL)) ==
           0);
}

static void work_mouse(uintptr_t window, int button, const char *text) {
    Pointer pointer;
    char action[16];
    int shift;
    assert(sscanf(text, "%15s %d %d %d", action, &pointer.x, &pointer.y, &shift) == 4);
    pointer.shift = shift;
    if (!strcmp(action, "move"))
        window_move_mouse(window, pointer);
    else
        window_press_button(window, pointer, button, strcmp(action, "release") != 0,
                            !strcmp(action, "again"));
}

static void report_state(const Instance *instance) {
    if (instance->editor) {
        Size size = window_editor_size(instance->window), frame = instance->frame;
        REPORT("size\t%u\t%u", size.width, size.height);
        REPORT("frame\t%u\t%u", frame.width, frame.height);
    }
#ifdef __GLIBC__
    REPORT("heap\t%zu", mallinfo2().uordblks + mallinfo2().hblkhd);
#endif
    fflush(stdout);
    REPORT("%s", "done");
}

bool editor_obey(Plugin *plugin, const char *command, double number, const char *text) {
    Instance *instance = instance_of(plugin);
    Size size;
    if (!strcmp(command, "show")) {
        instance->window = window_open();
        instance->editor = editor_open(plugin, instance->window, number);
    } else if (!strcmp(command, "hide")) {
        editor_close(instance->editor);
        instance->editor = NULL;
        window_close(instance->window);
    } else if (!strcmp(command, "resize")) {
        assert(sscanf(text, "%u %u", &size.width, &size.height) == 2);
        resize_frame(instance->window, size);
        editor_resize(instance->editor, size);
    } else if (!strcmp(command, "mouse")) {
        work_mouse(instance->window, (int)number, text);
    } else if (!strcmp(command, "key")) {
        window_type(instance->window, (int)number, !strcmp(text, "control"));
    } else if (!strcmp(command, "photograph")) {
        window_photograph(instance->window, text);
    } else if (!strcmp(command, "idle")) {
        idle((int)number);
    } else if (!strcmp(command, "background")) {
        set_background(number > 0);
    } else if (!strcmp(command, "report")) {
        report_state(instance);
    } else {
        return false;
    }
    return true;
}
