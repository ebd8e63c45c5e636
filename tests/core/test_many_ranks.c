/* With the same blocks on each rank, more ranks must not give any of them more to do. Threads are
 * the ranks. Given the numbers of ranks and of each one's blocks along a side of a cube, this
 * program prints the costs instead. */
#include "base/vector.h"
#include "filters/dataset.h"
#include "support/check.h"
#include "support/ranks.h"
#include "uslip/filter.h"

#include <stdio.h>
#include <time.h>

enum {
  CELLS = 4, /* along each side of a block */
  NODES = (CELLS + 1) * (CELLS + 1) * (CELLS + 1)
};

typedef struct {
  double messages;
  double bytes; /* sent and received */
  double seconds;
} cost;

typedef struct {
  const char* filter;
  int ranks[3];
  int blocks; /* along each side of a rank's piece */
  bool is_bent;
  cost costs[MOST_RANKS];
} trial;

typedef struct {
  uslip_processes plain;
  cost* spent;
} meter;

typedef struct {
  vec3 points[NODES];
  vec3 b[NODES];
  uslip_named_array arrays[2];
} block;

static double thread_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void metered_exchange(void* data, const void* const* send, const int64_t* send_bytes,
                             void* const* receive, const int64_t* receive_bytes) {
  const meter* own = data;
  own->spent->seconds += thread_seconds();
  for (int peer = 0; peer < own->plain.count; ++peer) {
    own->spent->messages += send_bytes[peer] > 0;
    own->spent->bytes += (double)(send_bytes[peer] + receive_bytes[peer]);
  }
  own->plain.exchange(own->plain.data, send, send_bytes, receive, receive_bytes);
  own->spent->seconds -= thread_seconds();
}

static uslip_named_array vectors(const char* name, uslip_location location, int64_t count,
                                 const vec3* values) {
  return (uslip_named_array){name, location, USLIP_VALUES_FLOAT64, USLIP_NO_ROLE, 3, count, values};
}

static uslip_leaf make_block(const trial* job, const int64_t first[3], block* made) {
  uslip_leaf leaf = {.kind = USLIP_STRUCTURED_GRID,
                     .point_count = NODES,
                     .cell_count = CELLS * CELLS * CELLS,
                     .bounds = {NAN},
                     .arrays = {made->arrays, 2}};
  for (int n = 0; n < 6; ++n) {
    leaf.extent[n] = first[n / 2] + n % 2 * CELLS;
  }
  for (int n = 0; n < NODES; ++n) {
    double* x = made->points[n].e;
    for (int c = 0, rest = n; c < 3; ++c, rest /= CELLS + 1) {
      x[c] = (double)(first[c] + rest % (CELLS + 1));
    }
    x[0] += job->is_bent ? 0.2 * sin(x[1] + x[2]) : 0;
    made->b[n] = (vec3){{0.1 * sin(x[2]), 0.1 * cos(x[2]), 1}};
  }
  made->arrays[0] = vectors("Points", USLIP_IN_MESH, NODES, made->points);
  made->arrays[1] = vectors("B", USLIP_ON_POINTS, NODES, made->b);
  return leaf;
}

static void make_piece(const trial* job, int rank, block* blocks, uslip_leaf* leaves) {
  const int side = job->blocks;
  for (int n = 0; n < side * side * side; ++n) {
    int64_t first[3];
    for (int c = 0, piece = rank, rest = n; c < 3; piece /= job->ranks[c++], rest /= side) {
      first[c] = CELLS * (side * (piece % job->ranks[c]) + rest % side);
    }
    leaves[n] = make_block(job, first, &blocks[n]);
  }
}

/* Each rank has one seed in its own piece, and its line is about as long as a piece is wide. */
static uslip_status run_filter(uslip_context* context, uslip_processes processes, void* data) {
  trial* job = data;
  const int count = job->blocks * job->blocks * job->blocks;
  block* blocks = calloc(count, sizeof *blocks);
  uslip_leaf* leaves = calloc(count, sizeof *leaves);
  if (!blocks || !leaves) {
    abort();
  }
  make_piece(job, processes.rank, blocks, leaves);
  uslip_named_array seed = vectors("Points", USLIP_IN_MESH, 1, &blocks->points[NODES / 2]);
  uslip_leaf seeds = {USLIP_POLY_DATA, .point_count = 1, .arrays = {&seed, 1}};
  const uslip_dataset inputs[2] = {{.leaves = leaves, .leaf_count = count},
                                   {.leaves = &seeds, .leaf_count = 1}};
  meter own = {processes, &job->costs[processes.rank]};
  const uslip_request request = {
      inputs, NAN, NULL, {processes.rank, processes.count, metered_exchange, &own}};
  uslip_filter* filter = NULL;
  uslip_status status = uslip_filter_create(context, uslip_find_filter(job->filter), &filter);
  if (status == USLIP_OK) {
    /* Not every filter has each of these. */
    uslip_filter_set_numbers(context, filter, "MaximumLength", &(double){CELLS * job->blocks}, 1);
    uslip_filter_set_numbers(context, filter, "PeriodicX", &(double){!job->is_bent}, 1);
    *own.spent = (cost){.seconds = -thread_seconds()};
    status = uslip_filter_run(context, filter, &request);
    own.spent->seconds += thread_seconds();
  }
  uslip_filter_destroy(filter);
  free(blocks);
  free(leaves);
  return status;
}

/* The most messages and bytes of any rank, and the mean of their times. */
static cost cost_of(trial job) {
  uslip_context context = {0};
  const int count = job.ranks[0] * job.ranks[1] * job.ranks[2];
  check_ok(&context, run_on_ranks(&context, count, run_filter, &job));
  cost found = {0};
  for (const cost* own = job.costs; own < job.costs + count; ++own) {
    found = (cost){fmax(found.messages, own->messages), fmax(found.bytes, own->bytes),
                   found.seconds + own->seconds / count};
  }
  return found;
}

static const char* const FILTERS[] = {"USlip", "USlipFieldLineMap", "USlipNullPoints"};

static void print_costs(int ranks, int blocks) {
  for (int n = 0; n < 6; ++n) {
    const cost found =
        cost_of((trial){FILTERS[n % 3], {ranks, ranks, ranks}, blocks, n >= 3, {{0, 0, 0}}});
    printf("%s on %s blocks: %.0f messages, %.1f MB, %.0f ms\n", FILTERS[n % 3],
           n >= 3 ? "curvilinear" : "Cartesian", found.messages, found.bytes / 1e6,
           1e3 * found.seconds);
  }
}

/* Even the corners of a block, at 48 bytes, would be more than this allows. */
TEST(a_rank_hears_nothing_of_distant_blocks) {
  for (int n = 0; n < 3; ++n) {
    const cost few = cost_of((trial){FILTERS[n], {1, 1, 8}, 6, false, {{0, 0, 0}}});
    const cost many = cost_of((trial){FILTERS[n], {1, 1, 16}, 6, false, {{0, 0, 0}}});
    check_at_most((many.bytes - few.bytes) / (8 * 6 * 6 * 6), 40);
  }
}

int main(int count, char** arguments) {
  setenv("USLIP_GATHER_LIMIT", "0", 1);
  if (count == 3) {
    print_costs((int)strtol(arguments[1], NULL, 10), (int)strtol(arguments[2], NULL, 10));
    return 0;
  }
  const struct CMUnitTest tests[] = {cmocka_unit_test(a_rank_hears_nothing_of_distant_blocks)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
