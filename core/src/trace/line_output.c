/* Writing stored lines into the caller's arrays, with the domain's arrays sampled along them. */
#include "trace/lines.h"

#include "base/status.h"
#include "trace/half.h"
#include "trace/results.h"
#include "trace/squashing.h"

typedef struct {
  _Alignas(64) uslip_reader reader; /* a cache line apart from the next worker's */
  double* window;                   /* one cell's values of the widest sampled array */
} workspace;

typedef struct {
  const uslip_lines* lines;
  const uslip_line_arrays* arrays;
  workspace* workspaces;
} writing;

/* The corners of the cell round a point, in the order of storage. */
typedef struct {
  int64_t block;
  uslip_range window[3];
  bool is_own; /* all are in the block itself, rather than in a neighbour or a periodic copy */
  int64_t samples[8]; /* within the block if so, and otherwise within the window */
  double weights[8];
  double turn; /* about the axis, from an axisymmetric grid's plane to the point */
} stencil;

/* Never extrapolates, so that what is sampled stays within the range of the data. */
static void make_stencil(const uslip_domain* domain, const uslip_chart* chart,
                         const uslip_cell* cell, stencil* around) {
  const uslip_axis* axes = domain->grids[chart->block].axes;
  double fractions[3];
  around->block = chart->block;
  around->is_own = true;
  for (int c = 0; c < 3; ++c) {
    const uslip_ruler* ruler = &chart->rulers[c];
    const int64_t low = uslip_span_index(ruler, cell->spans[c]) - (ruler->direction < 0);
    const int64_t high = low + 1 + (ruler->direction != 0);
    const double f = cell->fractions[c] < 0 ? 0 : cell->fractions[c] > 1 ? 1 : cell->fractions[c];
    around->window[ruler->axis] = (uslip_range){low, high};
    fractions[ruler->axis] = ruler->direction < 0 ? 1 - f : f;
    around->is_own = around->is_own && low >= 0 && high <= axes[ruler->axis].size;
  }
  int64_t first = 0;
  int64_t steps[3];
  for (int64_t a = 0, stride = 1; a < 3; ++a) {
    const int64_t length = uslip_range_length(around->window[a]);
    first += around->is_own ? around->window[a].low * stride : 0;
    steps[a] = (length - 1) * stride;
    stride *= around->is_own ? axes[a].size : length;
  }
  for (int corner = 0; corner < 8; ++corner) {
    around->samples[corner] =
        first + (corner & 1) * steps[0] + (corner >> 1 & 1) * steps[1] + (corner >> 2) * steps[2];
    around->weights[corner] = uslip_corner_weight(fractions, corner);
  }
}

static bool find_stencil(uslip_reader* reader, uslip_cursor* cursor, vec3 position,
                         stencil* around) {
  const uslip_domain* domain = reader->tracer->domain;
  const vec3 coordinates = uslip_coordinates_of(reader, cursor, position);
  uslip_cell cell;
  if (!uslip_find_cell(reader->tracer, cursor, coordinates, &cell)) {
    return false;
  }
  make_stencil(domain, cursor->chart, &cell, around);
  const int phi = uslip_azimuth_of(domain->geometry);
  around->turn = phi >= 0 && domain->symmetric[phi] ? coordinates.e[phi] - cell.spans[phi]->low : 0;
  return true;
}

/* Inlined with a constant type and count where those are common, which makes it twice as fast. */
static inline __attribute__((always_inline)) void
blend(const stencil* around, uslip_input from, int components, uslip_output to, int64_t point) {
  for (int c = 0; c < components; ++c) {
    double sum = 0;
    for (int corner = 0; corner < 8; ++corner) {
      sum += around->weights[corner] * uslip_get(from, around->samples[corner] * components + c);
    }
    uslip_set(to, point * components + c, sum);
  }
}

static void sample_array(workspace* own, const stencil* around, const uslip_sampled_array* array,
                         int64_t point) {
  uslip_reader* reader = &own->reader;
  uslip_input from = array->blocks[around->block];
  if (!around->is_own && reader->status == USLIP_OK) {
    reader->status =
        uslip_domain_read_window(reader->context, reader->tracer->domain, around->block,
                                 around->window, array->blocks, array->components, own->window);
    from = (uslip_input){own->window, USLIP_FLOAT64};
  }
  blend(around, from, array->components, array->values, point);
  if (around->turn != 0 && array->components == 3) {
    const uslip_basis turned = uslip_basis_at(USLIP_CYLINDRICAL, (vec3){{1, around->turn, 0}});
    vec3_set(array->values, point,
             uslip_from_basis(&turned, vec3_get(uslip_as_input(array->values), point)));
  }
}

static void sample_arrays(workspace* own, const uslip_line_arrays* to, const stencil* around,
                          int64_t point) {
  for (const uslip_sampled_array* array = to->sampled; array < to->sampled + to->sampled_count;
       ++array) {
    if (around) {
      sample_array(own, around, array, point);
    }
    for (int c = 0; !around && c < array->components; ++c) {
      uslip_set(array->values, point * array->components + c, NAN);
    }
  }
}

static vec3 part_of(const uslip_layout* layout, const double* state, uslip_part part) {
  return state && layout->first[part] ? uslip_state_vector(state, layout->first[part])
                                      : USLIP_NO_VECTOR;
}

/* `cursor` is null for a seed outside the domain. */
static void write_point(const writing* job, workspace* own, uslip_cursor* cursor,
                        const double* stored, int64_t point) {
  const uslip_line_arrays* to = job->arrays;
  const uslip_layout* layout = &job->lines->layout;
  const double* state = cursor ? stored + 1 : NULL;
  const vec3 position = uslip_state_vector(stored + 1, 0);
  /* A point that is not finite would spoil the bounds of the whole picture. */
  const bool finite = cursor || isfinite(position.e[0] + position.e[1] + position.e[2]);
  uslip_put_vector(to->points, point, finite ? position : own->reader.tracer->anchor);
  uslip_put_value(to->arc_length, point, cursor ? stored[0] : NAN);
  const vec3 slip = part_of(layout, state, USLIP_PART_SLIP);
  uslip_put_vector(to->v_slip, point, slip);
  uslip_put_value(to->v_slip_magnitude, point, to->v_slip_magnitude.data ? vec3_length(slip) : 0);
  uslip_put_vector(to->v_slip_alpha, point, part_of(layout, state, USLIP_PART_SLIP_ALPHA));
  if (to->v_slip_transported.data) {
    uslip_probe probe = {.direction = USLIP_NO_VECTOR};
    if (cursor) {
      uslip_probe_at(&own->reader, cursor, position, &probe);
    }
    vec3_set(to->v_slip_transported, point,
             uslip_part_across(part_of(layout, state, USLIP_PART_TRANSPORTED), probe.direction));
  }
  stencil around;
  const bool found =
      cursor && to->sampled_count > 0 && find_stencil(&own->reader, cursor, position, &around);
  sample_arrays(own, to, found ? &around : NULL, point);
}

static uslip_status write_batch(uslip_context* context, void* data, int64_t number, int worker) {
  const writing* job = data;
  const uslip_line_arrays* to = job->arrays;
  const uslip_stored_batch* batch = &job->lines->batches[number];
  const int width = 1 + job->lines->layout.state_size;
  workspace* own = &job->workspaces[worker];
  own->reader.context = context;
  const double* stored = batch->points;
  int64_t point = batch->first_point;
  for (int64_t i = batch->first_line; i < batch->first_line + batch->line_count; ++i) {
    const uslip_stored_line* line = &job->lines->lines[i];
    uslip_cursor cursor;
    const bool traced = line->ends[0] != USLIP_SEED_OUTSIDE && line->ends[1] != USLIP_SEED_OUTSIDE;
    const bool found =
        traced && uslip_start_cursor(&own->reader, uslip_state_vector(stored + 1, 0), &cursor);
    if (to->offsets) {
      to->offsets[i] = point;
    }
    uslip_put_value(to->length, i, traced ? stored[(line->points - 1) * width] - stored[0] : NAN);
    uslip_put_code(to->backward_end, i, line->ends[0]);
    uslip_put_code(to->forward_end, i, line->ends[1]);
    for (const int64_t end = point + line->points; point < end; ++point, stored += width) {
      write_point(job, own, found ? &cursor : NULL, stored, point);
    }
  }
  return own->reader.status;
}

static uslip_status check_sampled(uslip_context* context, const uslip_domain* domain,
                                  const uslip_sampled_array* array) {
  bool complete = array->components > 0 && array->blocks && array->values.data;
  for (int64_t block = 0; complete && block < domain->block_count; ++block) {
    complete = array->blocks[block].data;
  }
  return complete ? USLIP_OK
                  : USLIP_FAIL(context, USLIP_BAD_INPUT,
                               "An array to sample needs components, data in every block, and a "
                               "place for its values.");
}

static uslip_status write_with(uslip_context* context, uslip_pool* pool, writing* job) {
  uslip_tracer* tracer = job->lines->tracer;
  int64_t widest = 0;
  for (int i = 0; i < job->arrays->sampled_count; ++i) {
    USLIP_TRY(check_sampled(context, tracer->domain, &job->arrays->sampled[i]));
    widest = uslip_max(widest, job->arrays->sampled[i].components);
  }
  const int workers = uslip_worker_count(context);
  job->workspaces = uslip_pool_take(context, pool, workers, sizeof *job->workspaces);
  USLIP_NEED(job->workspaces);
  for (workspace* own = job->workspaces; own < job->workspaces + workers; ++own) {
    USLIP_TRY(uslip_reader_create(context, pool, tracer, &own->reader));
    own->window = uslip_pool_take(context, pool, 8 * widest, sizeof *own->window);
    USLIP_NEED(own->window);
  }
  return uslip_parallel_for(context, USLIP_WHOLE_CALL, job->lines->batch_count, write_batch, job);
}

uslip_status uslip_lines_write(uslip_context* context, const uslip_lines* lines,
                               const uslip_line_arrays* arrays) {
  if (arrays->offsets) {
    arrays->offsets[lines->line_count] = lines->point_count;
  }
  if (lines->line_count == 0) {
    return USLIP_OK;
  }
  uslip_pool pool = {0};
  writing job = {lines, arrays, NULL};
  const uslip_status status = write_with(context, &pool, &job);
  uslip_pool_release(&pool);
  return status;
}
