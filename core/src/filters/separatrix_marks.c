/* Each process examines the edges of its own part of the seeds. A point that several leaves or
 * processes have sees only some of its edges in each, so the marks are then shared by position. */
#include "filters/separatrix_marks.h"

#include "base/vector.h"
#include "filters/edges.h"
#include "filters/output.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  double position[3];
  double stretch;
} mark;

typedef struct {
  uslip_run* run;
  uslip_mapped_mesh mesh;
  double* stretches;
  mark* marks;
  int64_t mark_count;
} marking;

/* The values are this run's own, so they may still be changed. */
static uslip_output result_of(const uslip_leaf* map, const char* name) {
  const uslip_named_array* array = uslip_find_array(&map->arrays, name, USLIP_ON_POINTS);
  return array ? (uslip_output){(void*)array->data, (uslip_type)array->type} : (uslip_output){0};
}

static void read_leaf(const uslip_leaf* map, int64_t count, uslip_mapped_line* lines) {
  const uslip_named_array* lengths = uslip_find_array(&map->arrays, "Length", USLIP_ON_POINTS);
  for (int end = 0; end < 2; ++end) {
    const vec3* feet =
        uslip_find_array(&map->arrays, end ? "ForwardFoot" : "BackwardFoot", USLIP_ON_POINTS)->data;
    const uslip_named_array* codes =
        uslip_find_array(&map->arrays, end ? "ForwardEnd" : "BackwardEnd", USLIP_ON_POINTS);
    for (int64_t n = 0; n < count; ++n) {
      memcpy(lines[n].feet[end], &feet[n], sizeof(vec3));
      lines[n].ends[end] = ((const int32_t*)codes->data)[n];
      lines[n].length = uslip_value_at(lengths, n);
    }
  }
}

static uslip_status read_map(marking* job, const uslip_dataset* source) {
  uslip_run* run = job->run;
  uslip_input seeds;
  int64_t count = 0;
  USLIP_TRY(uslip_dataset_points(run->context, &run->scratch, source, &seeds, &count));
  USLIP_NEED(job->stretches = uslip_pool_take(run->context, &run->scratch, count, sizeof(double)));
  uslip_mapped_line* lines = uslip_pool_take(run->context, &run->scratch, count, sizeof *lines);
  USLIP_NEED(lines);
  for (int64_t n = 0; n < count; ++n) {
    vec3_set((uslip_output){lines[n].seed, USLIP_FLOAT64}, 0, vec3_get(seeds, n));
  }
  for (int64_t n = 0, first = 0; n < source->leaf_count; first += source->leaves[n++].point_count) {
    read_leaf(&run->outputs->leaves[n], source->leaves[n].point_count, lines + first);
  }
  uslip_line_pair* edges = NULL;
  USLIP_TRY(uslip_list_edges(run->context, &run->scratch, source, &edges, &job->mesh.pair_count));
  job->mesh = (uslip_mapped_mesh){lines, count, edges, job->mesh.pair_count};
  return USLIP_OK;
}

/* Adding 0 turns -0 into 0, so that equal positions have equal bits. */
static mark mark_of(const marking* job, int64_t line) {
  const double* seed = job->mesh.lines[line].seed;
  return (mark){{seed[0] + 0.0, seed[1] + 0.0, seed[2] + 0.0}, job->stretches[line]};
}

static uslip_status list_marks(marking* job) {
  uslip_run* run = job->run;
  int64_t count = 0;
  for (int64_t n = 0; n < job->mesh.line_count; ++n) {
    count += job->stretches[n] > 0;
  }
  USLIP_NEED(job->marks = uslip_pool_take(run->context, &run->scratch, count, sizeof(mark)));
  for (int64_t n = 0; n < job->mesh.line_count; ++n) {
    if (job->stretches[n] > 0) {
      job->marks[job->mark_count++] = mark_of(job, n);
    }
  }
  return USLIP_OK;
}

static int by_position(const void* a, const void* b) {
  return memcmp(a, b, sizeof(vec3));
}

/* Each seed takes the greatest stretch that is marked at its position. */
static void take_marks(const marking* job, mark* marks, int64_t count) {
  qsort(marks, count, sizeof *marks, by_position);
  int64_t kept = 0;
  for (int64_t n = 0; n < count; ++n) {
    if (kept > 0 && by_position(&marks[kept - 1], &marks[n]) == 0) {
      marks[kept - 1].stretch = fmax(marks[kept - 1].stretch, marks[n].stretch);
    } else {
      marks[kept++] = marks[n];
    }
  }
  for (int64_t n = 0; n < job->mesh.line_count; ++n) {
    const mark own = mark_of(job, n);
    const mark* found = bsearch(&own, marks, kept, sizeof *marks, by_position);
    job->stretches[n] = found ? fmax(own.stretch, found->stretch) : own.stretch;
  }
}

static uslip_status share_marks(marking* job) {
  uslip_run* run = job->run;
  USLIP_TRY(uslip_together(run, list_marks(job)));
  USLIP_TRY(uslip_unite(run->context, &run->scratch, run->processes, sizeof(mark),
                        (void**)&job->marks, &job->mark_count));
  take_marks(job, job->marks, job->mark_count);
  return USLIP_OK;
}

static uslip_status write_marks(const marking* job, const uslip_dataset* source) {
  const double* stretches = job->stretches;
  for (int64_t n = 0; n < source->leaf_count; ++n) {
    uslip_leaf* map = &job->run->outputs->leaves[n];
    const int64_t count = source->leaves[n].point_count;
    int32_t* flags = uslip_add_codes(job->run, &map->arrays, "Separatrix", USLIP_ON_POINTS, count);
    USLIP_NEED(flags);
    for (int64_t point = 0; point < count; ++point) {
      flags[point] = stretches[point] > 0;
    }
    const uslip_map_arrays arrays = {.q = result_of(map, "Q"),
                                     .q_perp = result_of(map, "QPerp"),
                                     .signed_log_q = result_of(map, "SLogQ"),
                                     .signed_log_q_perp = result_of(map, "SLogQPerp")};
    uslip_raise_squashing(&arrays, stretches, count);
    stretches += count;
  }
  return USLIP_OK;
}

static void warn_of_doubts(const marking* job, int64_t own_undecided) {
  const uslip_processes* processes = job->run->processes;
  const double undecided = uslip_sum_of_all(processes, (double)own_undecided);
  const bool has_seeds = uslip_any_process(processes, job->mesh.line_count > 0);
  if (!uslip_any_process(processes, job->mesh.pair_count > 0) && has_seeds) {
    uslip_warn(job->run, "Mark Separatrices compares neighbouring seeds, but no cell joins these, "
                         "so none is marked. Give a curve, a surface or a volume of seeds.");
  } else if (undecided > 0) {
    uslip_warn(job->run,
               "A separatrix may be missing between %.0f pairs of seeds. Their feet are far apart, "
               "but a line between them did not reach a wall. Use more seeds to see which.",
               undecided);
  }
}

uslip_status uslip_mark_separatrices(uslip_run* run, uslip_tracer* tracer,
                                     const uslip_map_options* options,
                                     const uslip_dataset* source) {
  marking job = {.run = run};
  USLIP_TRY(uslip_together(run, read_map(&job, source)));
  int64_t undecided = 0;
  USLIP_TRY(uslip_together(run, uslip_find_separatrices(run->context, tracer, options, &job.mesh,
                                                        job.stretches, &undecided)));
  USLIP_TRY(share_marks(&job));
  USLIP_TRY(uslip_together(run, write_marks(&job, source)));
  warn_of_doubts(&job, undecided);
  return USLIP_OK;
}
