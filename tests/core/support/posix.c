#include "support/posix.h"

#ifdef _WIN32
#include <string.h>
#include <wchar.h>
#include <windows.h>

enum {
  LONGEST = 4096
};

typedef struct {
  wchar_t text[LONGEST];
} wide_text;

static wide_text widen(const char* text) {
  wide_text wide = {{0}};
  MultiByteToWideChar(CP_UTF8, 0, text, -1, wide.text, LONGEST);
  return wide;
}

/* The prefix allows more than 260 characters. */
static wide_text widen_path(const char* path) {
  wide_text full = {L"\\\\?\\"};
  GetFullPathNameW(widen(path).text, LONGEST - 4, full.text + 4, NULL);
  return full;
}

FILE* open_in_utf8(const char* path, const char* mode) {
  return _wfopen(widen_path(path).text, widen(mode).text);
}

int remove_in_utf8(const char* path) {
  return DeleteFileW(widen_path(path).text) || RemoveDirectoryW(widen_path(path).text) ? 0 : -1;
}

int make_folder_in_utf8(const char* path) {
  return CreateDirectoryW(widen_path(path).text, NULL) ? 0 : -1;
}

char* make_temporary_folder(char* pattern) {
  char* ending = pattern + strlen(pattern) - strlen("XXXXXX");
  for (unsigned turn = 0; turn < 1000; ++turn) {
    sprintf(ending, "%06u", turn);
    if (make_folder_in_utf8(pattern) == 0) {
      return pattern;
    }
  }
  return NULL;
}

/* Like Python, this does not search the PATH for the libraries that it needs. */
void* load_library(const char* path) {
  return LoadLibraryExW(widen_path(path).text, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
}

void* find_in_library(void* library, const char* name) {
  return GetProcAddress(library, name);
}
#endif
