/* How much memory is left. Linux grants more than it has and kills the process that then uses it,
 * so a successful allocation proves nothing.
 *
 * The ranks of a job ask at much the same moment, before any has used what it was granted. So each
 * counts on an equal share only. Their launcher says how many there are, which needs no exchange.
 */
#include "base/cgroup.h"
#include "base/status.h"
#include "base/system.h"
#include "base/values.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
  MOST_RANKS = 1 << 16
};

static long count_in_variable(const char* name) {
  const char* text = uslip_system_variable(name);
  return text ? strtol(text, NULL, 10) : 0;
}

/* Slurm lists the tasks of each node in turn: "4(x2),3" is 4, 4 and 3. */
static long slurm_tasks_on_node(void) {
  const char* list = uslip_system_variable("SLURM_STEP_TASKS_PER_NODE");
  for (long node = count_in_variable("SLURM_NODEID"); list;) {
    char* rest = NULL;
    const long tasks = strtol(list + (*list == ','), &rest, 10);
    const long nodes = strncmp(rest, "(x", 2) == 0 ? strtol(rest + 2, NULL, 10) : 1;
    if (node < nodes || nodes < 1) {
      return tasks;
    }
    node -= nodes;
    list = strchr(rest, ',');
  }
  return 0;
}

/* MPI's own launchers come first, since they may in turn have been started by Slurm. */
static int ranks_on_node(void) {
  static const char* const names[] = {"OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS",
                                      "MV2_COMM_WORLD_LOCAL_SIZE", "PALS_LOCAL_SIZE"};
  long ranks = 0;
  for (size_t n = 0; n < sizeof names / sizeof *names && ranks < 1; ++n) {
    ranks = count_in_variable(names[n]);
  }
  return (int)uslip_clamp(ranks < 1 ? slurm_tasks_on_node() : ranks, 1, MOST_RANKS);
}

static double memory_left(int ranks) {
  const double shared =
      fmin(uslip_system_memory_left_in_machine() / ranks, uslip_memory_left_in_cgroups("", ranks));
  const double addressable = (double)(SIZE_MAX / 4);
  return fmax(0, fmin(shared, fmin(uslip_system_memory_left_in_process(), addressable)));
}

uslip_status uslip_require_memory(uslip_context* context, double bytes, const char* what) {
  if (bytes < 1e6) {
    return USLIP_OK;
  }
  const int ranks = ranks_on_node();
  const double left = memory_left(ranks);
  if (bytes <= left) {
    return USLIP_OK;
  }
  if (ranks > 1) {
    return USLIP_FAIL(context, USLIP_OUT_OF_MEMORY,
                      "%s needs %.3g GB of memory, and the limit is the %.3g GB now free for each "
                      "of the %d ranks on this node. Ask for less, or put fewer ranks on a node.",
                      what, bytes / 1e9, left / 1e9, ranks);
  }
  return USLIP_FAIL(context, USLIP_OUT_OF_MEMORY,
                    "%s needs %.3g GB of memory, and the limit is the %.3g GB now free. Ask for "
                    "less, or use a machine with more.",
                    what, bytes / 1e9, left / 1e9);
}
