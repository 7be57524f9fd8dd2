/* The host keeps Windows's narrow code page, as most do, so that a plugin which relies on UTF-8 fails. */
#include <assert.h>
#include <fcntl.h>
#include <io.h>
#include <locale.h>
#include <windows.h>

#include "host.h"
#include "system.h"

enum { LONGEST_PATH = 4096 };

const char *system_start(char **) {
    static char path[LONGEST_PATH];
    for (int stream = 0; stream < 3; stream++)
        _setmode(stream, _O_BINARY);
    setvbuf(stderr, NULL, _IONBF, 0);
    setvbuf(stdout, NULL, _IOFBF, 1 << 20); /* each write is slow under Wine */
    int count;
    wchar_t **words = CommandLineToArgvW(GetCommandLineW(), &count);
    assert(count == 2 && WideCharToMultiByte(CP_UTF8, 0, words[1], -1, path, sizeof path, NULL, NULL));
    return path;
}

void use_plain_locale(bool is_plain) {
    setlocale(LC_NUMERIC, is_plain ? "C" : "");
}

void *library_symbol(const char *path, const char *name) {
    wchar_t wide[LONGEST_PATH];
    assert(MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, LONGEST_PATH));
    return (void *)GetProcAddress(LoadLibraryW(wide), name);
}

/* A program cannot stand in for a DLL's allocator. */
void watch_allocator(bool) {
}
