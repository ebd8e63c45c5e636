/* The operating system: POSIX, and Linux's /proc for what POSIX cannot tell. Where /proc is absent
 * its figures are merely unknown. */
#include "base/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* Memory */

enum {
  CACHE_LINE = 64,
  HUGE_PAGE = 2 << 20
};

void* uslip_system_allocate(size_t bytes) {
  const bool huge = bytes >= (size_t)2 * HUGE_PAGE;
  void* memory = NULL;
  if (posix_memalign(&memory, huge ? HUGE_PAGE : CACHE_LINE, bytes ? bytes : 1) != 0) {
    return NULL;
  }
#ifdef MADV_HUGEPAGE
  if (huge) {
    madvise(memory, bytes, MADV_HUGEPAGE);
  }
#endif
  return memory;
}

void uslip_system_free(void* memory) {
  free(memory);
}

double uslip_system_memory_left_in_machine(void) {
  return 1024 * (uslip_system_figure("/proc/meminfo", "MemAvailable:", INFINITY) +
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
    const ssize_t got = pread((int)handle, (char*)buffer + done, bytes - done, offset + done);
    if (got > 0) {
      done += got;
    } else if (got == 0 || errno != EINTR) {
      return got == 0 ? "the file has shrunk" : strerror(errno);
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

bool uslip_system_file_exists(const char* path) {
  return access(path, F_OK) == 0;
}

const char* uslip_system_full_path(const char* path, char full[USLIP_PATH_SIZE]) {
  _Static_assert(USLIP_PATH_SIZE >= PATH_MAX, "realpath may write PATH_MAX bytes");
  return realpath(path, full) ? NULL : strerror(errno);
}

void uslip_system_visit_lines(const char* path, bool (*visit)(void* data, char* line), void* data) {
  FILE* file = fopen(path, "re");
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

/* The process */

const char* uslip_system_variable(const char* name) {
  return getenv(name);
}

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
