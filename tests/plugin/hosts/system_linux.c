#include <dlfcn.h>
#include <locale.h>
#include <stdlib.h>

#include "host.h"
#include "system.h"

static _Thread_local bool processing;
static locale_t plain;

const char *system_start(char **argv) {
    plain = newlocale(LC_ALL_MASK, "C", NULL);
    setlocale(LC_ALL, "");
    return argv[1];
}

void use_plain_locale(bool is_plain) {
    uselocale(is_plain ? plain : LC_GLOBAL_LOCALE);
}

void *library_symbol(const char *path, const char *name) {
    return dlsym(dlopen(path, RTLD_NOW), name);
}

void watch_allocator(bool on) {
    processing = on;
}

static void forbid_while_processing(void) {
    if (processing) {
        processing = false;
        fputs("the plugin used the allocator while it processed\n", stderr);
        _Exit(1);
    }
}

/* The program's own definitions come before glibc's, for the plugin and for C++'s new too. */
#define WATCH(type, name, libc_name, parameters, arguments)                                                  \
    type libc_name parameters;                                                                               \
    type name parameters {                                                                                   \
        forbid_while_processing();                                                                           \
        return libc_name arguments;                                                                          \
    }

WATCH(void *, malloc, __libc_malloc, (size_t size), (size))
WATCH(void *, calloc, __libc_calloc, (size_t count, size_t size), (count, size))
WATCH(void *, realloc, __libc_realloc, (void *memory, size_t size), (memory, size))
WATCH(void *, aligned_alloc, __libc_memalign, (size_t alignment, size_t size), (alignment, size))
WATCH(void, free, __libc_free, (void *memory), (memory))
