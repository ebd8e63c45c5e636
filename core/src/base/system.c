/* The operating system: first POSIX, with Linux's /proc for what POSIX cannot tell, then Windows,
 * then what the two share. Where /proc is absent its figures are merely unknown. */
#include "base/system.h"

#include "base/sanitizer.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  CACHE_LINE = 64,
  LONGEST_READ = 1 << 30 /* macOS and Windows count the bytes of one read in 32 bits */
};

static const char file_has_shrunk[] = "the file has shrunk";

static uint32_t next_read(int64_t bytes_left) {
  return bytes_left < LONGEST_READ ? (uint32_t)bytes_left : LONGEST_READ;
}

#ifndef _WIN32

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* Memory */

enum {
  HUGE_PAGE = 2 << 20
};

#if USLIP_SANITIZED /* which watches only what malloc gives, and only its very edges */

void* uslip_system_allocate(size_t bytes) {
  void* memory = NULL;
  return posix_memalign(&memory, CACHE_LINE, bytes ? bytes : 1) == 0 ? memory : NULL;
}

void uslip_system_free(void* memory) {
  free(memory);
}

#else

/* It takes the cache line before the memory. */
typedef struct {
  void* start;
  size_t mapped_bytes; /* 0 if it is from malloc */
} origin;

static void* after_origin(char* line, origin from) {
  *(origin*)line = from;
  return line + CACHE_LINE;
}

/* Not from malloc. That keeps what is freed, but cannot use it again for a request of the same size
 * and alignment, so the process would grow with each Apply. */
static void* map_huge_pages(size_t bytes) {
  const size_t mapped = bytes + CACHE_LINE + HUGE_PAGE;
  char* start = mmap(NULL, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) { /* NOLINT(performance-no-int-to-ptr): the system's own constant */
    return NULL;
  }
#ifdef MADV_HUGEPAGE
  madvise(start, mapped, MADV_HUGEPAGE);
#endif
  return after_origin(start + (-(uintptr_t)start & (HUGE_PAGE - 1)), (origin){start, mapped});
}

void* uslip_system_allocate(size_t bytes) {
  if (bytes >= (size_t)2 * HUGE_PAGE) {
    return bytes < SIZE_MAX / 2 ? map_huge_pages(bytes) : NULL;
  }
  void* start = NULL;
  return posix_memalign(&start, CACHE_LINE, CACHE_LINE + bytes) == 0
             ? after_origin(start, (origin){start, 0})
             : NULL;
}

void uslip_system_free(void* memory) {
  const origin from = memory ? *(const origin*)((char*)memory - CACHE_LINE) : (origin){0};
  if (from.mapped_bytes > 0) {
    munmap(from.start, from.mapped_bytes);
  } else {
    free(from.start);
  }
}

#endif

/* Without /proc, as on macOS, all the memory counts as free. */
double uslip_system_memory_left_in_machine(void) {
  const long pages = sysconf(_SC_PHYS_PAGES);
  const double installed = pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
  return 1024 * (uslip_system_figure("/proc/meminfo", "MemAvailable:", installed / 1024) +
                 uslip_system_figure("/proc/meminfo", "SwapFree:", 0));
}

static double left_under_limit(int resource, const char* usage_key) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
    return INFINITY;
  }
  return (double)limit.rlim_cur - 1024 * uslip_system_figure("/proc/self/status", usage_key, 0);
}

double uslip_system_memory_left_in_process(void) {
  return fmin(left_under_limit(RLIMIT_AS, "VmSize:"), left_under_limit(RLIMIT_DATA, "VmData:"));
}

/* Files */

const char* uslip_system_open(const char* path, uslip_file_handle* handle, int64_t* size) {
  /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
  const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) {
    return strerror(errno);
  }
  struct stat facts;
  *size = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode) ? facts.st_size : -1;
  *handle = descriptor;
  return NULL;
}

const char* uslip_system_read(uslip_file_handle handle, int64_t offset, int64_t bytes,
                              void* buffer) {
  for (int64_t done = 0; done < bytes;) {
    const ssize_t got =
        pread((int)handle, (char*)buffer + done, next_read(bytes - done), offset + done);
    if (got > 0) {
      done += got;
    } else if (got == 0 || errno != EINTR) {
      return got == 0 ? file_has_shrunk : strerror(errno);
    }
  }
  return NULL;
}

void uslip_system_close(uslip_file_handle handle) {
  close((int)handle);
}

void uslip_system_visit_folder(const char* path, bool (*visit)(void* data, const char* name),
                               void* data) {
  DIR* folder = opendir(path);
  if (!folder) {
    return;
  }
  const struct dirent* item = readdir(folder);
  while (item && visit(data, item->d_name)) {
    item = readdir(folder);
  }
  closedir(folder);
}

bool uslip_system_ends_folder(char character) {
  return character == '/';
}

bool uslip_system_is_absolute(const char* path) {
  return path[0] == '/';
}

bool uslip_system_file_exists(const char* path) {
  return access(path, F_OK) == 0;
}

const char* uslip_system_full_path(const char* path, char full[USLIP_PATH_SIZE]) {
  _Static_assert(USLIP_PATH_SIZE >= PATH_MAX, "realpath may write PATH_MAX bytes");
  return realpath(path, full) ? NULL : strerror(errno);
}

static FILE* open_text(const char* path) {
  return fopen(path, "re");
}

/* The process */

/* Written only while the library is loaded, or in a new child, which has one thread. */
static bool was_forked;

static void note_fork(void) {
  was_forked = true;
}

/* In /proc/self/stat, the kernel's flags are the seventh word after the program's name. */
static bool note_earlier_fork(void* data, char* line) {
  (void)data;
  const unsigned long forked_without_exec = 0x40;
  const char* word = strrchr(line, ')');
  for (int n = 0; word && n < 7; ++n) {
    word = strchr(word + 1, ' ');
  }
  was_forked = word && (strtoul(word, NULL, 10) & forked_without_exec);
  return false;
}

/* The library may also be loaded after the fork, by a child whose parent had used OpenMP. */
__attribute__((constructor)) static void watch_for_forks(void) {
  uslip_system_visit_lines("/proc/self/stat", note_earlier_fork, NULL);
  pthread_atfork(NULL, NULL, note_fork);
}

bool uslip_system_was_forked(void) {
  return was_forked;
}

void uslip_system_yield(void) {
  sched_yield();
}

#else

#define WIN32_LEAN_AND_MEAN
#include <malloc.h>
#include <wchar.h>
#include <windows.h>

/* Memory */

void* uslip_system_allocate(size_t bytes) {
  return _aligned_malloc(bytes ? bytes : 1, CACHE_LINE);
}

void uslip_system_free(void* memory) {
  _aligned_free(memory);
}

double uslip_system_memory_left_in_machine(void) {
  MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
  return GlobalMemoryStatusEx(&memory) ? (double)memory.ullAvailPageFile : INFINITY;
}

double uslip_system_memory_left_in_process(void) {
  MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
  return GlobalMemoryStatusEx(&memory) ? (double)memory.ullAvailVirtual : INFINITY;
}

/* Files */

static bool to_utf8(const wchar_t* wide, char* text, int size) {
  return WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL) > 0;
}

/* Like strerror's, the text lasts until this thread's next failure. */
static const char* last_error(void) {
  enum {
    LONGEST = 256
  };
  static _Thread_local char text[3 * LONGEST];
  wchar_t wide[LONGEST];
  const DWORD error = GetLastError();
  DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL,
                                error, 0, wide, LONGEST, NULL);
  while (length > 0 && wcschr(L". \r\n", wide[length - 1])) {
    wide[--length] = L'\0';
  }
  if (length == 0 || !to_utf8(wide, text, sizeof text)) {
    snprintf(text, sizeof text, "error %lu of Windows", error);
  }
  return text;
}

static bool to_full_path(const char* path, wchar_t full[USLIP_PATH_SIZE]) {
  wchar_t wide[USLIP_PATH_SIZE];
  if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, USLIP_PATH_SIZE)) {
    return false;
  }
  const DWORD length = GetFullPathNameW(wide, USLIP_PATH_SIZE, full, NULL);
  if (length >= USLIP_PATH_SIZE) {
    SetLastError(ERROR_FILENAME_EXCED_RANGE);
  }
  return length > 0 && length < USLIP_PATH_SIZE;
}

/* A path in the form that may be longer than 260 characters, with room to add a few. */
typedef struct {
  wchar_t text[USLIP_PATH_SIZE + 16];
} long_path;

static bool to_long_path(const char* path, long_path* result) {
  wchar_t full[USLIP_PATH_SIZE];
  if (!to_full_path(path, full)) {
    return false;
  }
  const bool has_drive = full[0] != L'\\';
  const bool has_server = !has_drive && full[2] != L'?' && full[2] != L'.';
  wcscpy(result->text, has_drive ? L"\\\\?\\" : has_server ? L"\\\\?\\UNC" : L"");
  wcscat(result->text, has_server ? full + 1 : full);
  return true;
}

const char* uslip_system_open(const char* path, uslip_file_handle* handle, int64_t* size) {
  long_path wide;
  if (!to_long_path(path, &wide)) {
    return last_error();
  }
  /* A simulation may still be writing the file. The flag lets a folder be opened too. */
  const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file = CreateFileW(wide.text, GENERIC_READ, sharing, NULL, OPEN_EXISTING,
                            FILE_FLAG_BACKUP_SEMANTICS, NULL);
  if (file == INVALID_HANDLE_VALUE) {
    return last_error();
  }
  BY_HANDLE_FILE_INFORMATION facts;
  const bool is_plain = GetFileType(file) == FILE_TYPE_DISK &&
                        GetFileInformationByHandle(file, &facts) &&
                        !(facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
  *size = is_plain ? (int64_t)facts.nFileSizeHigh << 32 | facts.nFileSizeLow : -1;
  *handle = (uslip_file_handle)file;
  return NULL;
}

const char* uslip_system_read(uslip_file_handle handle, int64_t offset, int64_t bytes,
                              void* buffer) {
  DWORD got = 0;
  for (int64_t done = 0; done < bytes; done += got) {
    OVERLAPPED at = {.Offset = (DWORD)(offset + done), .OffsetHigh = (offset + done) >> 32};
    if (!ReadFile((HANDLE)handle, (char*)buffer + done, next_read(bytes - done), &got, &at) &&
        GetLastError() != ERROR_HANDLE_EOF) {
      return last_error();
    }
    if (got == 0) {
      return file_has_shrunk;
    }
  }
  return NULL;
}

void uslip_system_close(uslip_file_handle handle) {
  CloseHandle((HANDLE)handle);
}

void uslip_system_visit_folder(const char* path, bool (*visit)(void* data, const char* name),
                               void* data) {
  long_path pattern;
  if (!to_long_path(path, &pattern)) {
    return;
  }
  wcscat(pattern.text, pattern.text[wcslen(pattern.text) - 1] == L'\\' ? L"*" : L"\\*");
  WIN32_FIND_DATAW item;
  HANDLE folder = FindFirstFileW(pattern.text, &item);
  if (folder == INVALID_HANDLE_VALUE) {
    return;
  }
  char name[3 * MAX_PATH];
  bool goes_on = true;
  while (goes_on) {
    goes_on = to_utf8(item.cFileName, name, sizeof name) && visit(data, name) &&
              FindNextFileW(folder, &item);
  }
  FindClose(folder);
}

bool uslip_system_ends_folder(char character) {
  return character == '/' || character == '\\' || character == ':';
}

bool uslip_system_is_absolute(const char* path) {
  return path[0] == '/' || path[0] == '\\' || (path[0] && path[1] == ':');
}

bool uslip_system_file_exists(const char* path) {
  long_path wide;
  return to_long_path(path, &wide) && GetFileAttributesW(wide.text) != INVALID_FILE_ATTRIBUTES;
}

const char* uslip_system_full_path(const char* path, char full[USLIP_PATH_SIZE]) {
  wchar_t wide[USLIP_PATH_SIZE];
  const bool found = uslip_system_file_exists(path) && to_full_path(path, wide) &&
                     to_utf8(wide, full, USLIP_PATH_SIZE);
  return found ? NULL : last_error();
}

static FILE* open_text(const char* path) {
  long_path wide;
  return to_long_path(path, &wide) ? _wfopen(wide.text, L"rN") : NULL;
}

/* The process */

bool uslip_system_was_forked(void) {
  return false;
}

void uslip_system_yield(void) {
  SwitchToThread();
}

#endif

void uslip_system_visit_lines(const char* path, bool (*visit)(void* data, char* line), void* data) {
  FILE* file = open_text(path);
  if (!file) {
    return;
  }
  char line[USLIP_PATH_SIZE];
  for (bool goes_on = true; goes_on && fgets(line, sizeof line, file);) {
    line[strcspn(line, "\n")] = '\0';
    goes_on = visit(data, line);
  }
  fclose(file);
}

typedef struct {
  const char* key;
  double value;
} figure;

static bool seek_figure(void* data, char* line) {
  figure* sought = data;
  const size_t length = strlen(sought->key);
  if (strncmp(line, sought->key, length) != 0) {
    return true;
  }
  char* end = NULL;
  const double value = (double)strtoull(line + length, &end, 10);
  sought->value = end == line + length ? sought->value : value;
  return false;
}

double uslip_system_figure(const char* path, const char* key, double missing) {
  figure sought = {key, missing};
  uslip_system_visit_lines(path, seek_figure, &sought);
  return sought.value;
}

const char* uslip_system_variable(const char* name) {
  return getenv(name);
}
