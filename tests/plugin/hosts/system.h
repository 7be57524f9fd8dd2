/* What the hosts need of the operating system. It also gives them host.h's watch_allocator. */
#pragma once

#include <stdbool.h>

/* Readies the standard streams and the locale. Gives the program's argument, in UTF-8. */
const char *system_start(char **argv);
/* For this thread: C's locale, or else the environment's. */
void use_plain_locale(bool is_plain);
/* Loads the library for good. */
void *library_symbol(const char *path, const char *name);
