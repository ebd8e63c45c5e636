/* USlipFieldLines: one polyline for each seed, with the slip along it and the input's arrays. */
#include "base/values.h"
#include "filters/carried_arrays.h"
#include "filters/line_warnings.h"
#include "filters/seed_shares.h"
#include "filters/tracing.h"
#include "uslip/lines.h"
#include "uslip/slippage.h"

enum {
  MOST_RESULTS = 5
};

/* An array that the core computes at each point. */
typedef struct {
  const char* name;
  int components;
  uslip_output* place;
} result;

typedef struct {
  uslip_run* run;
  const uslip_tracing* tracing;
  uslip_seed_share seeds;
  uslip_line_arrays arrays;
  result results[MOST_RESULTS];
  int result_count;
  uslip_lines* lines;
} drawing;

static const uslip_property PROPERTIES[] = {
    USLIP_NUMBER_PROPERTY("IntegrationDirection", USLIP_BOTH_WAYS), {0}};

static void choose_results(drawing* job, bool transported) {
  uslip_line_arrays* arrays = &job->arrays;
  result* next = job->results;
  *next++ = (result){"ArcLength", 1, &arrays->arc_length};
  if (job->tracing->has_sigma) {
    *next++ = (result){"VSlip", 3, &arrays->v_slip};
    *next++ = (result){"VSlipMagnitude", 1, &arrays->v_slip_magnitude};
  }
  if (job->tracing->has_sigma_alpha) {
    *next++ = (result){"VSlipAlpha", 3, &arrays->v_slip_alpha};
  }
  if (transported) {
    *next++ = (result){"VSlipTransported", 3, &arrays->v_slip_transported};
  }
  job->result_count = (int)(next - job->results);
}

static double bytes_per_point(const drawing* job) {
  const uslip_tracing* tracing = job->tracing;
  size_t bytes = 3 * sizeof(double) + sizeof(int64_t);
  for (int n = 0; n < job->result_count; ++n) {
    bytes += job->results[n].components * uslip_type_size(tracing->precision);
  }
  for (int n = 0; n < tracing->carried_count; ++n) {
    bytes += tracing->carried[n].components * uslip_type_size(tracing->carried[n].type);
  }
  return (double)bytes;
}

static uslip_status add_mesh(drawing* job, uslip_leaf* leaf) {
  uslip_run* run = job->run;
  const int64_t points = uslip_lines_point_count(job->lines);
  leaf->cell_count = job->seeds.count;
  USLIP_TRY(uslip_make_points(run, leaf, points, &job->arrays.points));
  USLIP_NEED(uslip_add_sequence(run, &leaf->arrays, "LineConnectivity", USLIP_IN_MESH, 0, points));
  job->arrays.offsets =
      uslip_add_sequence(run, &leaf->arrays, "LineOffsets", USLIP_IN_MESH, 0, leaf->cell_count + 1);
  return job->arrays.offsets ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

static uslip_status add_point_arrays(drawing* job, uslip_leaf* leaf) {
  for (int n = 0; n < job->result_count; ++n) {
    const result* wanted = &job->results[n];
    USLIP_TRY(uslip_add_reals(job->run, &leaf->arrays, wanted->name, USLIP_ON_POINTS,
                              job->tracing->precision, wanted->components, leaf->point_count,
                              wanted->place));
  }
  USLIP_TRY(uslip_add_carried_arrays(job->run, job->tracing, leaf, &job->arrays));
  uslip_set_role(leaf, uslip_quantity_name(USLIP_SIGMA_MAGNITUDE), USLIP_ACTIVE_SCALARS);
  return USLIP_OK;
}

static uslip_status add_cell_arrays(drawing* job, uslip_leaf* leaf) {
  uslip_run* run = job->run;
  uslip_named_arrays* list = &leaf->arrays;
  uslip_line_arrays* arrays = &job->arrays;
  const int64_t count = leaf->cell_count;
  USLIP_NEED(uslip_add_sequence(run, list, "SeedIds", USLIP_ON_CELLS, job->seeds.first, count));
  USLIP_TRY(uslip_add_reals(run, list, "Length", USLIP_ON_CELLS, job->tracing->precision, 1, count,
                            &arrays->length));
  arrays->backward_end = uslip_add_codes(run, list, "BackwardEnd", USLIP_ON_CELLS, count);
  USLIP_NEED(arrays->backward_end);
  arrays->forward_end = uslip_add_codes(run, list, "ForwardEnd", USLIP_ON_CELLS, count);
  return arrays->forward_end ? USLIP_OK : USLIP_OUT_OF_MEMORY;
}

static uslip_status draw(drawing* job) {
  uslip_run* run = job->run;
  uslip_line_options options = uslip_default_line_options();
  options.limits = uslip_trace_limits_of(run->properties);
  options.direction = (uslip_direction)uslip_integer(run->properties, "IntegrationDirection");
  USLIP_TRY(uslip_wants_transported_slip(run, job->tracing, &options.transported_slip));
  choose_results(job, options.transported_slip);
  options.bytes_per_point = bytes_per_point(job);
  USLIP_TRY(uslip_trace_lines(run->context, job->tracing->tracer, &options, job->seeds.points,
                              job->seeds.count, &job->lines));
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  USLIP_TRY(add_mesh(job, leaf));
  USLIP_TRY(add_point_arrays(job, leaf));
  USLIP_TRY(add_cell_arrays(job, leaf));
  return uslip_lines_write(run->context, job->lines, &job->arrays);
}

static uslip_status run_lines(uslip_run* run) {
  drawing job = {.run = run, .tracing = run->state};
  USLIP_TRY(uslip_update_tracing(run, &run->inputs[0], true, run->state));
  USLIP_TRY(uslip_share_distinct_seeds(run, &run->inputs[1], &job.seeds));
  const uslip_status status = uslip_together(run, draw(&job));
  uslip_lines_destroy(job.lines);
  USLIP_TRY(status);
  uslip_warn_of_lines(run, &job.arrays, job.seeds.count);
  return USLIP_OK;
}

const uslip_filter_type uslip_lines_filter = {
    .name = "USlipFieldLines",
    .input_count = 2,
    .properties = {uslip_grid_properties, uslip_tracing_properties, PROPERTIES},
    .state_size = sizeof(uslip_tracing),
    .release_state = uslip_release_tracing,
    .outline = uslip_outline_poly_data,
    .run = run_lines};
