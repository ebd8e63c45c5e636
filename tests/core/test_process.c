/* The process among others: after a fork, under a batch system's limits, and beside other ranks. */
#include "base/cgroup.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/sanitizer.h"
#include "base/system.h"
#include "support/check.h"
#include "uslip/array.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#ifndef _WIN32
#include <sys/wait.h>
#endif

enum {
  TASKS = 100,
  MOST_ENTRIES = 64,
  NAME_SIZE = 256
};

static uslip_status square(uslip_context* context, void* squares, int64_t index, int worker) {
  (void)context;
  (void)worker;
  ((int64_t*)squares)[index] = index * index;
  return USLIP_OK;
}

static bool squares_in_parallel(void) {
  uslip_context context = {.threads = 3};
  int64_t squares[TASKS] = {0};
  bool right = uslip_parallel_for(&context, USLIP_WHOLE_CALL, TASKS, square, squares) == USLIP_OK;
  for (int64_t n = 0; n < TASKS; ++n) {
    right = right && squares[n] == n * n;
  }
  return right;
}

TEST(a_forked_child_computes_the_same) {
  assert_true(squares_in_parallel());
#ifdef _WIN32
  skip_because("Windows has no fork");
#else
  const pid_t child = fork();
  if (child == 0) {
    alarm(60); /* ends a child that hangs */
    _exit(!squares_in_parallel());
  }
  int outcome = -1;
  assert_int_equal(waitpid(child, &outcome, 0), child);
  assert_int_equal(outcome, 0);
  assert_int_equal(uslip_worker_count(&(uslip_context){.threads = 3}), 3);
#endif
}

/* Each Apply takes and frees such blocks, with small allocations that last in between. */
TEST(large_blocks_go_back_to_the_system) {
  const size_t block = 16 << 20;
  const double before = uslip_system_figure("/proc/self/status", "VmRSS:", -1);
  if (before < 0 || USLIP_SANITIZED) {
    skip_because("the memory in use is unknown, or a sanitizer keeps what is freed");
  }
  /* As happens in ParaView. From then on glibc's malloc keeps what is freed, up to this size. */
  void* volatile earlier = malloc(30 << 20);
  free(earlier);
  uslip_context context = {0};
  void* lasting[8];
  for (int n = 0; n < 8; ++n) {
    void* large = uslip_allocate(&context, 1, block);
    assert_non_null(large);
    memset(large, 1, block);
    lasting[n] = uslip_allocate(&context, 3, 1 << 20);
    uslip_free(large);
  }
  const double growth = 1024 * (uslip_system_figure("/proc/self/status", "VmRSS:", -1) - before);
  for (int n = 0; n < 8; ++n) {
    uslip_free(lasting[n]);
  }
  assert_true(growth < (double)block);
}

/* A mock of the kernel's folders. Entries are removed in the reverse order of their making. */
static char root[NAME_SIZE];
static char entries[MOST_ENTRIES][NAME_SIZE];
static int entry_count;

static void remember(const char* path) {
  check_that(entry_count < MOST_ENTRIES, "too many entries");
  snprintf(entries[entry_count++], NAME_SIZE, "%s", path);
}

static int make_root(void** state) {
  (void)state;
  snprintf(root, sizeof root, "test_process_XXXXXX");
  return !mkdtemp(root);
}

static int remove_root(void** state) {
  (void)state;
  while (entry_count > 0) {
    remove(entries[--entry_count]);
  }
  return remove(root);
}

static void put(const char* name, const char* text) {
  char path[NAME_SIZE];
  check_that(snprintf(path, sizeof path, "%s/%s", root, name) < NAME_SIZE, "%s is too long", name);
  for (char* slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
    *slash = '\0';
    if (mkdir(path, 0700) == 0) {
      remember(path);
    }
  }
  FILE* file = fopen(path, "w");
  check_that(file, "cannot write %s", path);
  fputs(text, file);
  fclose(file);
  remember(path);
}

TEST(version_2_gives_the_tightest_limit_of_the_group_and_those_above) {
  assert_true(isinf(uslip_memory_left_in_cgroups(root, 1)));
  put("proc/self/cgroup", "0::/job/step/task\n");
  put("proc/self/mountinfo", "22 1 0:5 / /proc rw - proc proc rw\n"
                             "30 22 0:26 / /groups rw shared:9 - cgroup2 cgroup2 rw,nsdelegate\n");
  put("groups/job/step/task/memory.max", "max\n");
  put("groups/other_job/memory.max", "5\n");
  assert_true(isinf(uslip_memory_left_in_cgroups(root, 1)));

  put("groups/job/memory.max", "9000\n");
  put("groups/job/memory.stat", "anon_thp 7\nanon 900\nfile 5000\nshmem 100\n");
  put("groups/job/step/memory.max", "8500\n");
  check_near(uslip_memory_left_in_cgroups(root, 1), 8000, 0);
  check_near(uslip_memory_left_in_cgroups(root, 4), 2000, 0);

  put("groups/job/step/task/memory.max", "1200\n");
  put("groups/job/step/task/cgroup.procs", "51\n");
  check_near(uslip_memory_left_in_cgroups(root, 4), 1200, 0);
  put("groups/job/step/task/cgroup.procs", "51\n52\n53\n54\n55\n");
  check_near(uslip_memory_left_in_cgroups(root, 4), 300, 0);
}

TEST(version_1_is_found_among_other_controllers) {
  put("proc/self/cgroup", "5:cpu,cpuacct:/elsewhere\n4:blkio,memory:/slurm/job\n0::/\n");
  put("proc/self/mountinfo", "33 32 0:30 / /cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                             "36 32 0:33 / /mem rw - cgroup cgroup rw,blkio,memory\n"
                             "42 32 0:39 / /unified rw - cgroup2 cgroup2 rw\n");
  put("mem/slurm/job/memory.limit_in_bytes", "9223372036854771712\n");
  assert_true(isinf(uslip_memory_left_in_cgroups(root, 1)));
  put("mem/slurm/memory.limit_in_bytes", "7000\n");
  put("mem/slurm/memory.stat", "rss 1\ntotal_cache 3000\ntotal_rss 2000\ntotal_rss_huge 9\n");
  check_near(uslip_memory_left_in_cgroups(root, 1), 5000, 0);
}

TEST(a_container_sees_only_its_own_branch) {
  put("proc/self/mountinfo", "36 32 0:33 /box/a /mem ro - cgroup cgroup rw,memory\n");
  put("memory.limit_in_bytes", "1\n");
  put("mem/memory.limit_in_bytes", "7000\n");
  put("mem/inner/memory.limit_in_bytes", "4000\n");
  put("proc/self/cgroup", "4:memory:/box/a\n");
  check_near(uslip_memory_left_in_cgroups(root, 1), 7000, 0);
  put("proc/self/cgroup", "4:memory:/box/a/inner\n");
  check_near(uslip_memory_left_in_cgroups(root, 1), 4000, 0);
}

/* With so many ranks, no machine has a gigabyte for each. */
TEST(ranks_on_one_node_share_its_memory) {
  uslip_context context = {0};
  check_ok(&context, uslip_require_memory(&context, 1e9, "It"));
  setenv("SLURM_STEP_TASKS_PER_NODE", "1(x2),50000(x3),1", 1);
  const char* const nodes[] = {"0", "1", "2", "3", "4", "5"};
  for (int node = 0; node < 6; ++node) {
    setenv("SLURM_NODEID", nodes[node], 1);
    const bool is_crowded = node >= 2 && node <= 4;
    assert_int_equal(uslip_require_memory(&context, 1e9, "It"),
                     is_crowded ? USLIP_OUT_OF_MEMORY : USLIP_OK);
  }
  setenv("MPI_LOCALNRANKS", "40000", 1);
  check_refused(&context, uslip_require_memory(&context, 1e9, "It"), "each of the 40000 ranks");
  setenv("OMPI_COMM_WORLD_LOCAL_SIZE", "30000", 1);
  check_refused(&context, uslip_require_memory(&context, 1e9, "It"), "each of the 30000 ranks");
}

#define IN_MOCK_FOLDERS(test) cmocka_unit_test_setup_teardown(test, make_root, remove_root)

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_forked_child_computes_the_same),
      cmocka_unit_test(large_blocks_go_back_to_the_system),
      IN_MOCK_FOLDERS(version_2_gives_the_tightest_limit_of_the_group_and_those_above),
      IN_MOCK_FOLDERS(version_1_is_found_among_other_controllers),
      IN_MOCK_FOLDERS(a_container_sees_only_its_own_branch),
      cmocka_unit_test(ranks_on_one_node_share_its_memory),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
