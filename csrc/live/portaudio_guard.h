/* Ends PortAudio's ALSA thread when it has fallen into an endless loop. Does nothing without glibc. */
#pragma once

/* Call before a stream starts; further calls do nothing. */
void portaudio_guard_install(void);
