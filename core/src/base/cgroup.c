/* /proc/self/cgroup names the process's group in each hierarchy, and /proc/self/mountinfo says in
 * which folder that hierarchy, or a branch of it, appears. Each group is a folder of figures. */
#include "base/cgroup.h"

#include "base/system.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* What each version calls things. Cached files do not count as used: the kernel gives them up. */
typedef struct {
  const char* controller; /* in a list with commas */
  const char* file_system;
  const char* limit_file;
  const char* usage_keys[2];
} version;

static const version versions[] = {
    {"memory", " - cgroup ", "memory.limit_in_bytes", {"total_rss ", "total_shmem "}},
    {"", " - cgroup2 ", "memory.max", {"anon ", "shmem "}},
};

static const double no_limit = 1e18; /* version 1 writes nearly 2^63 for none */

typedef struct {
  const version* names;
  const char* root;
  char group[USLIP_PATH_SIZE];  /* within the hierarchy */
  char folder[USLIP_PATH_SIZE]; /* of that group, or of one above it */
  size_t top_length;            /* of the part of `folder` that is the highest visible group */
} search;

/* Empty if it is too long, and then names no file. */
static const char* join(char path[USLIP_PATH_SIZE], const char* folder, const char* name) {
  return snprintf(path, USLIP_PATH_SIZE, "%s/%s", folder, name) < USLIP_PATH_SIZE ? path : "";
}

static bool is_listed(const char* list, const char* item) {
  for (;; ++list) {
    const size_t length = strcspn(list, ",");
    if (length == strlen(item) && strncmp(list, item, length) == 0) {
      return true;
    }
    list += length;
    if (!*list) {
      return false;
    }
  }
}

/* A line is NUMBER:CONTROLLERS:GROUP. */
static bool seek_group(void* data, char* line) {
  search* found = data;
  char* controllers = strchr(line, ':');
  char* group = controllers ? strchr(++controllers, ':') : NULL;
  if (group) {
    *group++ = '\0';
    if (is_listed(controllers, found->names->controller)) {
      snprintf(found->group, sizeof found->group, "%s", group);
    }
  }
  return !found->group[0];
}

/* The rest of the group's path after the branch; empty if it lies elsewhere. */
static const char* below(const char* group, const char* branch) {
  const size_t length = strcmp(branch, "/") == 0 ? 0 : strlen(branch);
  const bool inside = strncmp(group, branch, length) == 0 && group[length] == '/';
  return inside && group[length + 1] && !strstr(group, "/..") ? group + length : "";
}

/* A line is three words, BRANCH, FOLDER, some more words, "-", FILE-SYSTEM, a word, OPTIONS. */
static bool seek_folder(void* data, char* line) {
  search* found = data;
  const version* names = found->names;
  char branch[1024];
  char top[1024];
  if (!strstr(line, names->file_system) ||
      (*names->controller && !is_listed(strrchr(line, ' ') + 1, names->controller)) ||
      sscanf(line, "%*s %*s %*s %1023s %1023s", branch, top) != 2) {
    return true;
  }
  found->top_length = strlen(found->root) + strlen(top);
  if (snprintf(found->folder, sizeof found->folder, "%s%s%s", found->root, top,
               below(found->group, branch)) >= USLIP_PATH_SIZE) {
    found->folder[0] = '\0';
  }
  return false;
}

static double left_in_group(const search* found) {
  char path[USLIP_PATH_SIZE];
  const version* names = found->names;
  double left = uslip_system_figure(join(path, found->folder, names->limit_file), "", INFINITY);
  if (left >= no_limit) {
    return INFINITY;
  }
  for (int n = 0; n < 2; ++n) {
    left -= uslip_system_figure(join(path, found->folder, "memory.stat"), names->usage_keys[n], 0);
  }
  return left;
}

static bool count_line(void* count, char* line) {
  *(int*)count += *line != '\0';
  return true;
}

/* A batch system may give each rank a group of its own, within the job's. */
static int ranks_in_own_group(const search* found, int ranks) {
  char path[USLIP_PATH_SIZE];
  int processes = 0;
  if (ranks > 1) {
    uslip_system_visit_lines(join(path, found->folder, "cgroup.procs"), count_line, &processes);
  }
  return processes > 0 && processes < ranks ? processes : ranks;
}

static double left_in_hierarchy(const version* names, const char* root, int ranks) {
  char path[USLIP_PATH_SIZE];
  search found = {.names = names, .root = root};
  uslip_system_visit_lines(join(path, root, "proc/self/cgroup"), seek_group, &found);
  if (found.group[0]) {
    uslip_system_visit_lines(join(path, root, "proc/self/mountinfo"), seek_folder, &found);
  }
  if (!found.folder[0]) {
    return INFINITY;
  }
  double left = left_in_group(&found) / ranks_in_own_group(&found, ranks);
  for (char* slash; (slash = strrchr(found.folder + found.top_length, '/'));) {
    *slash = '\0';
    left = fmin(left, left_in_group(&found) / ranks);
  }
  return left;
}

double uslip_memory_left_in_cgroups(const char* root, int ranks) {
  return fmin(left_in_hierarchy(&versions[0], root, ranks),
              left_in_hierarchy(&versions[1], root, ranks));
}
