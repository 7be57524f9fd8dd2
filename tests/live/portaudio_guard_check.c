/* A thread that prints its argument, as PortAudio prints a complaint. Tells whether it got past that. */
#include <pthread.h>
#include <stdio.h>

#include "live/portaudio_guard.h"

static void *complain(void *complaint) {
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    fprintf(stderr, "%s", (char *)complaint);
    return complaint;
}

int main(int count, char **arguments) {
    portaudio_guard_install();
    for (int i = 1; i < count; i++) {
        pthread_t thread;
        void *result;
        pthread_create(&thread, NULL, complain, arguments[i]);
        pthread_join(thread, &result);
        puts(result ? "lived" : "ended");
    }
    return 0;
}
