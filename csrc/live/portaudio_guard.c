#define _GNU_SOURCE
#include "live/portaudio_guard.h"

#include <stdio.h>

#ifdef __GLIBC__

#include <pthread.h>
#include <string.h>
#include <unistd.h>

/* When a sound server or a card goes, a check in PortAudio 19.6's error path can fail and jump back to
 * itself. The thread cannot be cancelled there, and all that it does is print. So the C library's stderr is
 * the one way to reach it. It holds none of PortAudio's locks at these two lines. Their first word is
 * left out, as an unbuffered stream hands over the first letter by itself. */
static const char *const ENDLESS_COMPLAINTS[] = {
    "'self->capture.ready || self->playback.ready' failed",
    "'PaAlsaStream_HandleXrun( self )' failed",
};

static ssize_t pass_on(void *cookie, const char *text, size_t size) {
    (void)cookie;
    ssize_t written = write(STDERR_FILENO, text, size);
    for (size_t i = 0; i < sizeof ENDLESS_COMPLAINTS / sizeof *ENDLESS_COMPLAINTS; i++)
        if (memmem(text, size, ENDLESS_COMPLAINTS[i], strlen(ENDLESS_COMPLAINTS[i])))
            pthread_exit(NULL); /* PortAudio's own clean-up runs, and marks the stream as ended */
    return written < 0 ? 0 : written;
}

void portaudio_guard_install(void) {
    static FILE *watched;
    if (watched || !(watched = fopencookie(NULL, "w", (cookie_io_functions_t){.write = pass_on})))
        return;
    setvbuf(watched, NULL, _IONBF, 0);
    stderr = watched;
}

#else

void portaudio_guard_install(void) {
}

#endif
