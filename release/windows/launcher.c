/* sidsynth.exe: runs sidsynth_start.py on the Python in the folder beside it. */

#define _WIN32_WINNT 0x0A00

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <windows.h>

#define LONGEST_PATH 32768

typedef int PythonMain(int count, wchar_t **words);

/* NULL if it is not there. The folder also holds the libraries that Python's modules need. */
static PythonMain *load_python(void) {
    static wchar_t path[LONGEST_PATH + 64];
    if (!GetModuleFileNameW(NULL, path, LONGEST_PATH))
        return NULL;
    wcscpy(wcsrchr(path, L'\\'), L"\\python");
    AddDllDirectory(path);
    wcscat(path, L"\\" PYTHON_LIBRARY);
    HMODULE python = LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    return python ? (PythonMain *)(void *)GetProcAddress(python, "Py_Main") : NULL;
}

int wmain(int count, wchar_t **given) {
    PythonMain *python_main = load_python();
    wchar_t **words = calloc((size_t)count + 3, sizeof *words);
    if (!python_main || !words) {
        fputs("sidsynth: the folder \"python\" beside sidsynth.exe is missing or damaged.\n"
              "Right-click the zip file, choose Extract All, and start sidsynth.exe in the new folder.\n",
              stderr);
        DWORD process;
        if (GetConsoleProcessList(&process, 1) == 1) /* or the window would vanish unread */
            getchar();
        return 1;
    }
    words[0] = given[0];
    words[1] = L"-m";
    words[2] = L"sidsynth_start";
    memcpy(words + 3, given + 1, (size_t)(count - 1) * sizeof *words);
    return python_main(count + 2, words);
}
