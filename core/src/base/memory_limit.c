/* How much memory is left. Linux grants more than it has and kills the process that then uses it,
 * so a successful allocation proves nothing. */
#include "base/status.h"
#include "uslip/array.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

/* The number after `key` at the start of a line of a system file, or else `missing`. */
static double system_figure(const char* path, const char* key, double missing) {
  FILE* file = fopen(path, "r");
  if (!file) {
    return missing;
  }
  double figure = missing;
  char line[256];
  while (fgets(line, sizeof line, file)) {
    if (strncmp(line, key, strlen(key)) == 0) {
      char* end = NULL;
      const double value = (double)strtoull(line + strlen(key), &end, 10);
      figure = end == line + strlen(key) ? missing : value;
      break;
    }
  }
  fclose(file);
  return figure;
}

static double left_in_machine(void) {
  return 1024 * (system_figure("/proc/meminfo", "MemAvailable:", INFINITY) +
                 system_figure("/proc/meminfo", "SwapFree:", 0));
}

/* Cached files are left out of what a container uses, because the kernel gives them up. */
static double left_in_container(void) {
  const double version2 = system_figure("/sys/fs/cgroup/memory.max", "", INFINITY) -
                          system_figure("/sys/fs/cgroup/memory.stat", "anon ", 0);
  const double version1 =
      system_figure("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", INFINITY) -
      system_figure("/sys/fs/cgroup/memory/memory.stat", "total_rss ", 0);
  return fmin(version1, version2);
}

static double left_under_limit(int resource, const char* usage_key) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
    return INFINITY;
  }
  return (double)limit.rlim_cur - 1024 * system_figure("/proc/self/status", usage_key, 0);
}

static double memory_left(void) {
  const double limited =
      fmin(left_under_limit(RLIMIT_AS, "VmSize:"), left_under_limit(RLIMIT_DATA, "VmData:"));
  const double addressable = (double)(SIZE_MAX / 4);
  return fmax(0, fmin(fmin(left_in_machine(), left_in_container()), fmin(limited, addressable)));
}

uslip_status uslip_require_memory(uslip_context* context, double bytes, const char* what) {
  if (bytes < 1e6) {
    return USLIP_OK;
  }
  const double left = memory_left();
  if (bytes <= left) {
    return USLIP_OK;
  }
  return USLIP_FAIL(context, USLIP_OUT_OF_MEMORY,
                    "%s needs %.3g GB of memory, and the limit is the %.3g GB now free. Ask for "
                    "less, or use a machine with more.",
                    what, bytes / 1e9, left / 1e9);
}
