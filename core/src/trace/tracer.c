/* Making a tracer, and deciding for each call what its lines carry and what must be sampled for
 * that. */
#include "trace/tracer.h"

#include "base/status.h"
#include "halo/lending.h"
#include "halo/unmask.h"
#include "stencil/gradient.h"
#include "stencil/window.h"

#include <string.h>

uslip_trace_limits uslip_default_trace_limits(void) {
  return (uslip_trace_limits){.tolerance = 1e-3, .maximum_length = 0, .maximum_steps = 100000};
}

/* Picks one member out of each block's arrays. */
static uslip_status pick_source(uslip_context* context, uslip_tracer* tracer, const char* name,
                                const uslip_input* first, size_t stride, bool is_given,
                                const uslip_input** list) {
  const int64_t count = tracer->sampler.domain->local_count;
  uslip_input* items = uslip_pool_take(context, &tracer->pool, count, sizeof *items);
  USLIP_NEED(items);
  for (int64_t block = 0; block < count; ++block) {
    memcpy(&items[block], (const char*)first + block * stride, sizeof *items);
    if ((items[block].data != NULL) != is_given) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "Only some blocks have %s. Give it for all of them or for none.", name);
    }
  }
  *list = is_given ? items : NULL;
  return USLIP_OK;
}

/* The same, mended where the domain has a mask, and lent if the domain is. */
static uslip_status list_source(uslip_context* context, uslip_tracer* tracer, const char* name,
                                const uslip_input* first, size_t stride, int components,
                                const uslip_input** list) {
  const uslip_domain* domain = tracer->sampler.domain;
  const uslip_processes* lenders = uslip_lenders(domain);
  const bool is_given = uslip_any_process(lenders, domain->local_count > 0 && first->data);
  USLIP_TRY(uslip_agree(context, lenders,
                        pick_source(context, tracer, name, first, stride, is_given, list)));
  USLIP_TRY(uslip_unmask(context, &tracer->pool, domain, components, list));
  return is_given ? uslip_lend(context, domain, components, list) : USLIP_OK;
}

static uslip_status list_sources(uslip_context* context, uslip_tracer* tracer,
                                 const uslip_tracer_arrays* arrays) {
  if (!arrays) {
    return USLIP_OK;
  }
  const struct {
    const char* name;
    const uslip_input* first;
  } given[USLIP_HELD_COUNT] = {[USLIP_HELD_SIGMA] = {"Sigma", &arrays->sigma},
                               [USLIP_HELD_SIGMA_ALPHA] = {"SigmaAlpha", &arrays->sigma_alpha},
                               [USLIP_HELD_CURL] = {"a curl of B", &arrays->curl_b},
                               [USLIP_HELD_RESISTIVITY] = {"a resistivity", &arrays->resistivity},
                               [USLIP_HELD_NON_IDEAL] = {"a non-ideal term", &arrays->non_ideal}};
  for (int held = USLIP_HELD_SIGMA; held < USLIP_HELD_BENDS; ++held) {
    USLIP_TRY(list_source(context, tracer, given[held].name, given[held].first, sizeof *arrays,
                          held == USLIP_HELD_RESISTIVITY ? 1 : 3, &tracer->sampler.sources[held]));
  }
  return USLIP_OK;
}

static uslip_status make_gradient_table(uslip_context* context, uslip_tracer* tracer,
                                        const uslip_input** to_read, uslip_output** to_write) {
  const uslip_domain* domain = tracer->sampler.domain;
  const uslip_grid* grids = domain->grids + domain->first_local;
  const int64_t count = domain->local_count;
  uslip_pool* pool = &tracer->table_pool;
  int64_t samples = 0;
  for (int64_t block = 0; block < count; ++block) {
    samples += uslip_grid_samples(&grids[block]);
  }
  USLIP_TRY(uslip_require_memory(context, 9 * sizeof(float) * (double)samples,
                                 "The table of the field's gradient"));
  float* values = uslip_pool_take(context, pool, samples, 9 * sizeof *values);
  USLIP_NEED(values);
  uslip_input* inputs = uslip_pool_take(context, pool, count, sizeof *inputs);
  USLIP_NEED(*to_read = inputs);
  USLIP_NEED(*to_write = uslip_pool_take(context, pool, count, sizeof **to_write));
  for (int64_t block = 0; block < count; ++block) {
    inputs[block] = (uslip_input){values, USLIP_FLOAT32};
    (*to_write)[block] = (uslip_output){values, USLIP_FLOAT32};
    values += 9 * uslip_grid_samples(&grids[block]);
  }
  return USLIP_OK;
}

static uslip_status fill_gradient_table(uslip_context* context, uslip_tracer* tracer) {
  uslip_sampler* sampler = &tracer->sampler;
  const uslip_input* to_read = NULL;
  uslip_output* to_write = NULL;
  USLIP_TRY(uslip_agree(context, uslip_lenders(sampler->domain),
                        make_gradient_table(context, tracer, &to_read, &to_write)));
  USLIP_TRY(uslip_compute_relative_gradient(context, sampler->domain, sampler->size,
                                            sampler->strength, to_write));
  USLIP_TRY(uslip_lend(context, sampler->domain, 9, &to_read));
  sampler->sources[USLIP_HELD_GRADIENT] = to_read;
  return USLIP_OK;
}

static uslip_status compute_gradient(uslip_context* context, void* tracer) {
  const uslip_status status = fill_gradient_table(context, tracer);
  if (status != USLIP_OK) {
    uslip_pool_release(&((uslip_tracer*)tracer)->table_pool);
  }
  return status;
}

/* The processes' joint task, since any one of them may need it first. They make no table if each
 * brick can make its own part. */
static uslip_status provide_lent_gradient(uslip_context* context, void* tracer) {
  uslip_sampler* sampler = &((uslip_tracer*)tracer)->sampler;
  bool suits = false;
  USLIP_TRY(uslip_suits_windows(context, sampler->domain, sampler->tables.reach, &suits));
  if (!suits) {
    return compute_gradient(context, tracer);
  }
  sampler->make_gradient = uslip_relative_gradient_in_window;
  sampler->shelf.capacity *= 2.5; /* bricks get some of the room that a table would take */
  return USLIP_OK;
}

static uslip_status set_up(uslip_context* context, uslip_tracer* tracer, const uslip_domain* domain,
                           const uslip_tracer_arrays* arrays, const uslip_units* units) {
  if (domain->local_count != domain->block_count && !uslip_is_lent(domain)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Tracing needs the whole domain in one process. Gather its blocks first.");
  }
  USLIP_TRY(uslip_require_field(context, domain));
  const uslip_units default_units = uslip_default_units();
  USLIP_TRY(uslip_units_factors(context, units ? units : &default_units, &tracer->factors));
  USLIP_TRY(uslip_sampler_create(context, &tracer->pool, domain, &tracer->sampler));
  USLIP_TRY(uslip_tracer_set_inner_radius(context, tracer, 0));
  tracer->sampler.length_unit = tracer->factors.length;
  if (uslip_is_lent(domain)) {
    uslip_service_of(&domain->processes)->task = (uslip_joint_task){provide_lent_gradient, tracer};
  }
  return list_sources(context, tracer, arrays);
}

uslip_status uslip_tracer_create(uslip_context* context, const uslip_domain* domain,
                                 const uslip_tracer_arrays* arrays, const uslip_units* units,
                                 uslip_tracer** tracer) {
  *tracer = NULL;
  uslip_pool pool = {0};
  uslip_tracer* made = uslip_pool_take(context, &pool, 1, sizeof *made);
  if (made) {
    *made = (uslip_tracer){.pool = pool};
  }
  uslip_status status =
      uslip_agree(context, uslip_lenders(domain), made ? USLIP_OK : USLIP_OUT_OF_MEMORY);
  if (status == USLIP_OK) {
    status = set_up(context, made, domain, arrays, units);
  }
  if (status == USLIP_OK) {
    *tracer = made;
  } else {
    uslip_tracer_destroy(made);
  }
  return status;
}

void uslip_tracer_destroy(uslip_tracer* tracer) {
  if (tracer) {
    uslip_sampler_release(&tracer->sampler);
    uslip_pool_release(&tracer->table_pool);
    uslip_pool_release(&tracer->pool);
  }
}

static void lay_out_state(const bool wanted[USLIP_PART_COUNT], uslip_layout* layout) {
  layout->state_size = 3;
  for (int part = 0; part < USLIP_PART_COUNT; ++part) {
    if (part == USLIP_PART_SLIP) {
      layout->first_integral = layout->state_size;
    }
    layout->first[part] = wanted[part] ? layout->state_size : 0;
    layout->state_size += wanted[part] ? uslip_part_size(part) : 0;
  }
}

static void choose_channels(uslip_tracer* tracer, const bool wanted[USLIP_PART_COUNT]) {
  const uslip_input* const* sources = tracer->sampler.sources;
  const bool resistive = wanted[USLIP_PART_VOLTAGE] && !sources[USLIP_HELD_NON_IDEAL];
  const bool curl = wanted[USLIP_PART_TWIST] || resistive;
  const bool has_angles = uslip_azimuth_of(tracer->sampler.domain->geometry) >= 0;
  int components[USLIP_HELD_COUNT];
  components[USLIP_HELD_GRADIENT] =
      9 * (tracer->layout.first_integral > 3 || (curl && !sources[USLIP_HELD_CURL]));
  components[USLIP_HELD_SIGMA] = 3 * wanted[USLIP_PART_SLIP];
  components[USLIP_HELD_SIGMA_ALPHA] = 3 * wanted[USLIP_PART_SLIP_ALPHA];
  components[USLIP_HELD_CURL] = 3 * (curl && sources[USLIP_HELD_CURL]);
  components[USLIP_HELD_RESISTIVITY] = resistive && sources[USLIP_HELD_RESISTIVITY];
  components[USLIP_HELD_NON_IDEAL] = 3 * (wanted[USLIP_PART_VOLTAGE] && !resistive);
  components[USLIP_HELD_BENDS] = 9 * has_angles;
  uslip_sampler_hold(&tracer->sampler, components);
}

uslip_status uslip_tracer_prepare(uslip_context* context, uslip_tracer* tracer,
                                  const bool wanted[USLIP_PART_COUNT]) {
  const uslip_input* const* sources = tracer->sampler.sources;
  if ((wanted[USLIP_PART_SLIP] && !sources[USLIP_HELD_SIGMA]) ||
      (wanted[USLIP_PART_SLIP_ALPHA] && !sources[USLIP_HELD_SIGMA_ALPHA])) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The slip along a line needs the slippage rate. Compute that first, and give "
                      "it to the tracer.");
  }
  lay_out_state(wanted, &tracer->layout);
  choose_channels(tracer, wanted);
  if (sources[USLIP_HELD_GRADIENT] || tracer->sampler.make_gradient ||
      !tracer->sampler.held.components[USLIP_HELD_GRADIENT]) {
    return USLIP_OK;
  }
  const uslip_domain* domain = tracer->sampler.domain;
  return uslip_is_lent(domain) ? uslip_call_joint_task(context, &domain->processes)
                               : compute_gradient(context, tracer);
}
