/* Checking the caller's blocks, and taking them through the steps of assemble.h. */
#include "domain/assemble.h"
#include "base/processes.h"
#include "base/status.h"
#include "domain/directory.h"

#include <string.h>

static uslip_status check_block(uslip_context* context, const uslip_block* block, int64_t index) {
  const bool has_axes = block->axes[0] && block->axes[1] && block->axes[2];
  const double nodes = (double)block->size[0] * (double)block->size[1] * (double)block->size[2];
  if (block->size[0] < 1 || block->size[1] < 1 || block->size[2] < 1 || nodes > 1e15) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Block %lld has an impossible size. Give at least one node along each axis.",
                      (long long)index);
  }
  if (!has_axes && !block->points.data) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "Block %lld is incomplete. Give it either three axes or its points.",
                      (long long)index);
  }
  return USLIP_OK;
}

static uslip_status start(uslip_context* context, const uslip_assembly* assembly,
                          uslip_domain* domain) {
  const uslip_geometry geometry = assembly->options->geometry;
  if (geometry < USLIP_AUTOMATIC || geometry > USLIP_CURVILINEAR) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "There is no geometry %d. Choose Automatic.",
                      (int)geometry);
  }
  for (int64_t n = 0; n < domain->local_count; ++n) {
    USLIP_TRY(check_block(context, &assembly->blocks[n], n));
  }
  return USLIP_OK;
}

static uslip_status list_field(uslip_context* context, const uslip_block* blocks,
                               uslip_domain* domain) {
  domain->b = uslip_pool_take(context, &domain->pool, domain->local_count, sizeof(uslip_input));
  USLIP_NEED(domain->b);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    if (!blocks[n].b.data) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "Block %lld is incomplete: it lacks B. Give B to every block or to none.",
                        (long long)n);
    }
    domain->b[n] = blocks[n].b;
  }
  return USLIP_OK;
}

/* A process with no blocks learns from the others whether there is a field. */
static uslip_status take_field(uslip_context* context, const uslip_block* blocks,
                               uslip_domain* domain) {
  bool given = false;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    given |= blocks[n].b.data != NULL;
  }
  if (!uslip_any_process(&domain->processes, given)) {
    return USLIP_OK;
  }
  return uslip_agree(context, &domain->processes, list_field(context, blocks, domain));
}

uslip_status uslip_require_field(uslip_context* context, const uslip_domain* domain) {
  if (!domain->b) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The domain has no magnetic field. Give B to each of its blocks.");
  }
  return USLIP_OK;
}

static uslip_status assemble(uslip_context* context, uslip_assembly* assembly,
                             uslip_domain* domain) {
  const uslip_processes* processes = &domain->processes;
  if (!uslip_any_process(processes, domain->local_count > 0)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The input is empty. Give it a grid.");
  }
  USLIP_TRY(uslip_agree(context, processes, start(context, assembly, domain)));
  USLIP_TRY(take_field(context, assembly->blocks, domain));
  USLIP_TRY(uslip_choose_geometry(context, assembly, domain));
  USLIP_TRY(uslip_number_blocks(context, domain));
  USLIP_TRY(uslip_line_up_azimuths(context, assembly, domain));
  USLIP_TRY(uslip_line_up_indices(context, assembly, domain));
  USLIP_TRY(uslip_make_grids(context, assembly, domain));
  return uslip_share_bounds(context, domain);
}

uslip_status uslip_assemble(uslip_context* context, const uslip_block* blocks, int64_t block_count,
                            const uslip_domain_options* options, uslip_domain** domain) {
  *domain = NULL;
  uslip_assembly assembly = {.blocks = blocks, .options = options};
  uslip_processes processes = assembly.options->processes;
  USLIP_TRY(uslip_check_processes(context, &processes));

  uslip_pool pool = {0};
  uslip_domain* made = uslip_pool_take(context, &pool, 1, sizeof *made);
  uslip_status status = uslip_agree(context, &processes, made ? USLIP_OK : USLIP_OUT_OF_MEMORY);
  USLIP_NEED(made); /* only now, when the others know */
  *made = (uslip_domain){.pool = pool,
                         .cell_centred = assembly.options->cell_centred,
                         .processes = processes,
                         .local_count = uslip_max(block_count, 0)};
  if (status == USLIP_OK) {
    status = assemble(context, &assembly, made);
  }
  uslip_pool_release(&assembly.scratch);
  if (status == USLIP_OK) {
    *domain = made;
  } else {
    uslip_domain_destroy(made);
  }
  return status;
}

void uslip_domain_destroy(uslip_domain* domain) {
  if (domain) {
    uslip_end_service(&domain->processes, domain);
    uslip_pool_release(&domain->pool);
  }
}

uslip_domain_summary uslip_domain_summarise(const uslip_domain* domain) {
  uslip_domain_summary summary = {.geometry = domain->geometry};
  for (int c = 0; c < 3; ++c) {
    summary.period[c] = domain->period[c];
    summary.low[c] = domain->low[c];
    summary.high[c] = domain->high[c];
  }
  return summary;
}

uslip_placement uslip_domain_placement(const uslip_domain* domain) {
  uslip_placement placement = {.moved = domain->frame != NULL};
  const vec3 centre = uslip_point_to_world(domain->frame, (vec3){{0, 0, 0}});
  const uslip_basis axes = uslip_basis_in(USLIP_CARTESIAN, domain->frame, centre);
  memcpy(placement.centre, centre.e, sizeof placement.centre);
  memcpy(placement.axes, axes.unit, sizeof placement.axes);
  return placement;
}

uslip_doubts uslip_domain_doubts(const uslip_domain* domain) {
  return domain->doubts;
}
