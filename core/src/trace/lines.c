/* Tracing lines whose points are kept. Each batch's log lists points as they were reached, with the
 * lines mixed; they are sorted into lines that run along B, and stored until line_output.c writes
 * them. */
#include "trace/lines.h"

#include "base/status.h"
#include "base/variants.h"
#include "trace/batches.h"

#include <stdio.h>
#include <string.h>

enum {
  LARGEST_BATCH = 128,
  MOST_PILOTS = 64,
  SEEDS_PER_PILOT = 16 /* at least */
};

uslip_line_options uslip_default_line_options(void) {
  return (uslip_line_options){.limits = uslip_default_trace_limits(), .direction = USLIP_BOTH_WAYS};
}

static int64_t point_count_of(const uslip_line* line) {
  return uslip_max(2, line->halves[0].points + 1 + line->halves[1].points);
}

/* Writes the seed's point, twice if it is the only one. From then on each half's `points` is the
 * place of its latest point in the batch. */
static void store_seed(uslip_line* line, int64_t first, int width, double* points) {
  const int64_t seed = first + line->halves[0].points;
  const bool alone = line->halves[0].points + line->halves[1].points == 0;
  for (int64_t point = seed; point <= seed + alone; ++point) {
    memset(points + point * width, 0, width * sizeof *points);
    uslip_set_state_vector(points + point * width + 1, 0, line->seed);
  }
  line->halves[0].points = line->halves[1].points = seed;
}

static uslip_status store_batch(void* data, const uslip_batch* batch) {
  uslip_lines* lines = data;
  const int size = lines->layout.state_size;
  const int width = 1 + size;
  int64_t total = 0;
  for (int64_t i = 0; i < batch->count; ++i) {
    total += point_count_of(&batch->lines[i]);
  }
  double* points =
      uslip_store_take(batch->cache->context, &lines->store, total * width * sizeof *points);
  USLIP_NEED(points);
  lines->batches[batch->number] =
      (uslip_stored_batch){batch->first_seed, batch->count, 0, total, points};
  for (int64_t i = 0, first = 0; i < batch->count; ++i) {
    uslip_line* line = &batch->lines[i];
    const int64_t count = point_count_of(line);
    lines->lines[batch->first_seed + i] =
        (uslip_stored_line){{line->halves[0].end, line->halves[1].end}, count};
    store_seed(line, first, width, points);
    first += count;
  }
  for (int64_t i = 0; i < batch->log->count; ++i) {
    const double* record = batch->log->records + i * (USLIP_RECORD_HEADER + size);
    const int64_t number = (int64_t)record[0];
    uslip_half_line* half = &batch->lines[number / 2].halves[number % 2];
    half->points += number % 2 ? 1 : -1;
    memcpy(points + half->points * width, record + 1, width * sizeof *points);
  }
  return USLIP_OK;
}

static uslip_status count_points(void* data, const uslip_batch* batch) {
  _Atomic int64_t* total = data;
  for (int64_t i = 0; i < batch->count; ++i) {
    *total += point_count_of(&batch->lines[i]);
  }
  return USLIP_OK;
}

static uslip_status require_room(uslip_context* context, double points, double bytes_per_point) {
  char what[100];
  snprintf(what, sizeof what, "A set of field lines with about %.3g points", points);
  return uslip_require_memory(context, points * bytes_per_point, what);
}

/* Traces a few of the seeds to learn, before it is too late, how much memory all will take. */
static uslip_status fly_pilots(uslip_context* context, uslip_trace_job job,
                               double bytes_per_point) {
  const int64_t seed_count = job.seed_count;
  _Atomic int64_t points = 0;
  job.seed_count = uslip_min(seed_count / SEEDS_PER_PILOT, MOST_PILOTS);
  int64_t pilots[MOST_PILOTS];
  for (int i = 0; i < job.seed_count; ++i) {
    pilots[i] = uslip_scattered_index(i, seed_count);
  }
  job.order = pilots;
  job.batch_size = USLIP_MOST_LANES;
  job.finish = count_points;
  job.data = &points;
  USLIP_TRY(uslip_run_trace_job(context, (uslip_stage){0, 0}, &job));
  return require_room(context, (double)points / (double)job.seed_count * (double)seed_count,
                      bytes_per_point);
}

static uslip_status trace_into(uslip_context* context, uslip_lines* lines,
                               const uslip_line_options* options, uslip_input seeds) {
  const uslip_trace_job job = {
      .tracer = lines->tracer,
      .limits = options->limits,
      .seeds = seeds,
      .seed_count = lines->line_count,
      .batch_size = uslip_choose_batch_size(context, lines->line_count, LARGEST_BATCH),
      .followed = {options->direction != USLIP_FORWARD, options->direction != USLIP_BACKWARD},
      .records_points = true,
      .finish = store_batch,
      .data = lines};
  if (job.seed_count >= SEEDS_PER_PILOT) {
    const double stored = (1 + lines->layout.state_size) * sizeof(double);
    USLIP_TRY(fly_pilots(context, job, stored + options->bytes_per_point));
  }
  lines->batch_count = uslip_batch_count(&job);
  lines->batches =
      uslip_pool_take(context, &lines->pool, lines->batch_count, sizeof *lines->batches);
  USLIP_NEED(lines->batches);
  lines->lines = uslip_pool_take(context, &lines->pool, lines->line_count, sizeof *lines->lines);
  USLIP_NEED(lines->lines);
  USLIP_TRY(uslip_run_trace_job(context, USLIP_WHOLE_CALL, &job));
  for (int64_t i = 0; i < lines->batch_count; ++i) {
    lines->batches[i].first_point = lines->point_count;
    lines->point_count += lines->batches[i].point_count;
  }
  return require_room(context, (double)lines->point_count, options->bytes_per_point);
}

static uslip_status prepare(uslip_context* context, uslip_tracer* tracer,
                            const uslip_line_options* options) {
  if ((unsigned)options->direction > USLIP_BOTH_WAYS) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "There is no direction %d. Choose forward, backward or both.",
                      (int)options->direction);
  }
  const bool wanted[USLIP_PART_COUNT] = {
      [USLIP_PART_TRANSPORTED] = options->transported_slip,
      [USLIP_PART_SLIP] = options->transported_slip || tracer->sampler.sources[USLIP_HELD_SIGMA],
      [USLIP_PART_SLIP_ALPHA] = tracer->sampler.sources[USLIP_HELD_SIGMA_ALPHA]};
  return uslip_tracer_prepare(context, tracer, wanted);
}

uslip_status uslip_trace_lines(uslip_context* context, uslip_tracer* tracer,
                               const uslip_line_options* options, uslip_input seeds,
                               int64_t seed_count, uslip_lines** lines) {
  *lines = NULL;
  USLIP_TRY(uslip_check_trace_request(context, &options->limits, seeds, seed_count));
  USLIP_TRY(prepare(context, tracer, options));
  uslip_pool pool = {0};
  uslip_lines* made = uslip_pool_take(context, &pool, 1, sizeof *made);
  USLIP_NEED(made);
  *made = (uslip_lines){.pool = pool,
                        .store = {.subject = "The next part of the field lines"},
                        .tracer = tracer,
                        .layout = tracer->layout,
                        .line_count = seed_count};
  const uslip_status status = trace_into(context, made, options, seeds);
  if (status == USLIP_OK) {
    *lines = made;
  } else {
    uslip_lines_destroy(made);
  }
  return status;
}

int64_t uslip_lines_point_count(const uslip_lines* lines) {
  return lines->point_count;
}

void uslip_lines_destroy(uslip_lines* lines) {
  if (lines) {
    uslip_store_empty(&lines->store);
    uslip_pool_release(&lines->pool);
  }
}
