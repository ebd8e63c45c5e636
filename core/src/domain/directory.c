/* Only axes travel, never points or fields. The lists of the domain have room for every block, so
 * that a block has one number everywhere, but the rest of that room is never touched. */
#include "domain/directory.h"

#include "base/status.h"

#include <string.h>

/* What every process knows of each. */
typedef struct {
  uslip_box bounds;
  int64_t length; /* of its parcel of grids */
} summary;

/* The values of its axes follow it, with their margins. */
typedef struct {
  uslip_grid grid;
  int refinement;
} packed_grid;

enum {
  /* Rounded up, since on 32-bit x86 a struct need not be a whole number of doubles. */
  GRID_LENGTH = (sizeof(packed_grid) + sizeof(double) - 1) / sizeof(double)
};

/* Of the first `count` local blocks. Gives the length, and writes the parcel unless it is null. */
static int64_t pack(const uslip_domain* domain, int64_t count, double* parcel) {
  int64_t length = 0;
  for (int64_t block = domain->first_local; block < domain->first_local + count; ++block) {
    const packed_grid packed = {domain->grids[block], domain->refinement[block]};
    if (parcel) {
      memcpy(parcel + length, &packed, sizeof packed);
    }
    length += GRID_LENGTH;
    for (const uslip_axis* axis = packed.grid.axes; axis < packed.grid.axes + 3; ++axis) {
      const int64_t values = axis->size + 2 * USLIP_MARGIN;
      if (parcel) {
        memcpy(parcel + length, axis->values - USLIP_MARGIN, values * sizeof *parcel);
      }
      length += values;
    }
  }
  return length;
}

int64_t uslip_answer_with_grids(void* domain, uslip_parcel question, double* answer) {
  (void)question;
  return pack(domain, ((const uslip_domain*)domain)->local_count, answer);
}

/* The axes keep their values in the parcel. */
static void unpack(uslip_domain* domain, int owner, uslip_parcel parcel) {
  int64_t block = domain->directory->first_blocks[owner];
  for (const double* next = parcel.values; next < parcel.values + parcel.count; ++block) {
    packed_grid packed;
    memcpy(&packed, next, sizeof packed);
    next += GRID_LENGTH;
    for (uslip_axis* axis = packed.grid.axes; axis < packed.grid.axes + 3; ++axis) {
      axis->values = next + USLIP_MARGIN;
      next += axis->size + 2 * USLIP_MARGIN;
    }
    packed.grid.frame = domain->frame;
    packed.grid.points = (uslip_input){0};
    domain->grids[block] = packed.grid;
    domain->refinement[block] = packed.refinement;
    domain->owners[block] = owner;
  }
}

static uslip_box reach_of(const uslip_domain* domain, int64_t block) {
  uslip_box box;
  for (int c = 0; c < 3; ++c) {
    const uslip_axis* axis = uslip_block_axis(domain, block, c);
    box.along[c] = uslip_axis_covers(domain, axis, 0);
    box.along[c].low -= USLIP_WIDEST_GAP * uslip_axis_end_spacing(axis, 0);
    box.along[c].high += USLIP_WIDEST_GAP * uslip_axis_end_spacing(axis, 1);
  }
  return box;
}

static uslip_status list_blocks(uslip_context* context, uslip_domain* domain, int owner) {
  const int64_t* first = &domain->directory->first_blocks[owner];
  uslip_box_tree* tree = &domain->directory->holdings[owner].blocks;
  tree->count = first[1] - first[0];
  if (tree->nodes || tree->count == 0) {
    return USLIP_OK;
  }
  tree->entries = uslip_pool_take(context, &domain->pool, tree->count, sizeof *tree->entries);
  USLIP_NEED(tree->entries);
  for (int64_t n = 0; n < tree->count; ++n) {
    tree->entries[n] = (uslip_numbered_box){reach_of(domain, *first + n), *first + n};
  }
  return uslip_build_box_tree(context, &domain->pool, tree);
}

static uslip_status make_lists(uslip_context* context, uslip_domain* domain,
                               const int64_t* first_blocks) {
  uslip_pool* pool = &domain->pool;
  const int count = domain->processes.count;
  struct uslip_directory* all = uslip_pool_take_zeroed(context, pool, 1, sizeof *all);
  USLIP_NEED(domain->directory = all);
  all->domain = domain;
  USLIP_NEED(all->first_blocks = uslip_pool_take(context, pool, count + 1, sizeof(int64_t)));
  memcpy(all->first_blocks, first_blocks, (count + 1) * sizeof(int64_t));
  USLIP_NEED(all->holdings = uslip_pool_take_zeroed(context, pool, count, sizeof *all->holdings));
  USLIP_NEED(all->holders.entries =
                 uslip_pool_take(context, pool, count, sizeof *all->holders.entries));
  const int64_t blocks = domain->block_count;
  USLIP_NEED(domain->grids = uslip_pool_take(context, pool, blocks, sizeof *domain->grids));
  USLIP_NEED(domain->refinement = uslip_pool_take(context, pool, blocks, sizeof(int)));
  USLIP_NEED(domain->owners = uslip_pool_take(context, pool, blocks, sizeof(int)));
  for (int64_t n = 0; n < domain->local_count; ++n) {
    domain->owners[domain->first_local + n] = domain->processes.rank;
  }
  return USLIP_OK;
}

uslip_status uslip_number_blocks(uslip_context* context, uslip_domain* domain) {
  const uslip_processes* processes = &domain->processes;
  int64_t first_blocks[USLIP_MOST_PROCESSES + 1];
  uslip_number_items(processes, domain->local_count, first_blocks);
  domain->first_local = first_blocks[processes->rank];
  domain->block_count = first_blocks[processes->count];
  return uslip_agree(context, processes, make_lists(context, domain, first_blocks));
}

static uslip_status list_holders(uslip_context* context, uslip_domain* domain, summary* summaries) {
  struct uslip_directory* all = domain->directory;
  const int rank = domain->processes.rank;
  if (domain->local_count > 0) {
    summaries[rank] = (summary){uslip_tree_bounds(&all->holdings[rank].blocks),
                                pack(domain, domain->local_count, NULL)};
  }
  uslip_complete(&domain->processes, NULL, sizeof *summaries, summaries);
  for (int peer = 0; peer < domain->processes.count; ++peer) {
    all->holdings[peer].grids.count = summaries[peer].length;
    if (summaries[peer].length > 0) {
      all->holders.entries[all->holders.count++] =
          (uslip_numbered_box){summaries[peer].bounds, peer};
    }
  }
  return uslip_build_box_tree(context, &domain->pool, &all->holders);
}

/* So that every process has one grid to take the order of the axes from, even if it has no blocks.
 */
static uslip_status share_first_grid(uslip_context* context, uslip_domain* domain) {
  const uslip_processes* processes = &domain->processes;
  int owner = 0;
  while (domain->directory->first_blocks[owner + 1] == 0) {
    ++owner;
  }
  const bool is_own = owner == processes->rank;
  uslip_parcel grid = {NULL, pack(domain, is_own, NULL)};
  uslip_broadcast(processes, owner, &grid.count, sizeof grid.count);
  grid.values = uslip_pool_take(context, &domain->pool, grid.count, sizeof(double));
  USLIP_TRY(uslip_agree(context, processes, grid.values ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  pack(domain, is_own, grid.values);
  uslip_broadcast(processes, owner, grid.values, grid.count * (int64_t)sizeof(double));
  if (!is_own) {
    unpack(domain, owner, grid);
  }
  return USLIP_OK;
}

uslip_status uslip_share_bounds(uslip_context* context, uslip_domain* domain) {
  const uslip_processes* processes = &domain->processes;
  summary* summaries =
      uslip_pool_take_zeroed(context, &domain->pool, processes->count, sizeof *summaries);
  USLIP_TRY(
      uslip_agree(context, processes,
                  summaries ? list_blocks(context, domain, processes->rank) : USLIP_OUT_OF_MEMORY));
  USLIP_TRY(uslip_agree(context, processes, list_holders(context, domain, summaries)));
  return share_first_grid(context, domain);
}

/* The questions to all processes that are wanted. */
static uslip_status write_inquiries(uslip_context* context, uslip_pool* pool, uslip_domain* domain,
                                    uslip_inquiry** inquiries) {
  static const double question = USLIP_ASKS_FOR_GRIDS;
  *inquiries = uslip_pool_take_zeroed(context, pool, domain->processes.count, sizeof **inquiries);
  USLIP_NEED(*inquiries);
  for (int peer = 0; peer < domain->processes.count; ++peer) {
    uslip_holding* holding = &domain->directory->holdings[peer];
    uslip_parcel* grids = &holding->grids;
    if (atomic_exchange(&holding->is_wanted, false)) {
      if (!grids->values) {
        grids->values = uslip_pool_take(context, &domain->pool, grids->count, sizeof(double));
        USLIP_NEED(grids->values);
      }
      (*inquiries)[peer] = (uslip_inquiry){{(double*)&question, 1}, *grids};
    }
  }
  return USLIP_OK;
}

static uslip_status read_answers(uslip_context* context, uslip_domain* domain,
                                 const uslip_inquiry* inquiries) {
  for (int peer = 0; peer < domain->processes.count; ++peer) {
    if (inquiries[peer].answer.count > 0) {
      unpack(domain, peer, inquiries[peer].answer);
      USLIP_TRY(list_blocks(context, domain, peer));
    }
  }
  return USLIP_OK;
}

/* On a lent domain, where the others need not do the same. */
static uslip_status meet_alone(uslip_context* context, void* data) {
  uslip_domain* domain = data;
  uslip_pool pool = {0};
  uslip_inquiry* inquiries = NULL;
  uslip_status status = write_inquiries(context, &pool, domain, &inquiries);
  if (status == USLIP_OK) {
    status = uslip_ask(context, &domain->processes, inquiries);
  }
  if (status == USLIP_OK) {
    status = read_answers(context, domain, inquiries);
  }
  uslip_pool_release(&pool);
  return status;
}

static uslip_status meet_together(uslip_context* context, uslip_domain* domain) {
  const uslip_processes* processes = &domain->processes;
  uslip_pool pool = {0};
  uslip_inquiry* inquiries = NULL;
  uslip_status status =
      uslip_agree(context, processes, write_inquiries(context, &pool, domain, &inquiries));
  if (status == USLIP_OK) {
    status = uslip_trade(context, processes, (uslip_answerer){uslip_answer_with_grids, domain},
                         inquiries);
  }
  if (status == USLIP_OK) {
    status = uslip_agree(context, processes, read_answers(context, domain, inquiries));
  }
  uslip_pool_release(&pool);
  return status;
}

const uslip_box_tree* uslip_blocks_of(const uslip_domain* domain, int process) {
  uslip_holding* holding = &domain->directory->holdings[process];
  if (!holding->blocks.nodes) {
    holding->is_wanted = true;
    uslip_domain* original = domain->directory->domain; /* `domain` may be a view of it */
    const uslip_service* service = uslip_service_of(&domain->processes);
    if (service && service->subject == original) {
      uslip_do_in_passing(&domain->processes, meet_alone, original);
    }
  }
  return holding->blocks.nodes ? &holding->blocks : NULL;
}

static bool has_missed(const uslip_domain* domain) {
  bool missed = false;
  for (int peer = 0; peer < domain->processes.count; ++peer) {
    missed |= domain->directory->holdings[peer].is_wanted;
  }
  return missed;
}

uslip_status uslip_explore(uslip_context* context, const uslip_domain* domain, uslip_step step,
                           void* data) {
  for (bool is_due = true;;) {
    USLIP_TRY(uslip_agree(context, &domain->processes, is_due ? step(context, data) : USLIP_OK));
    is_due = has_missed(domain);
    if (!uslip_any_process(&domain->processes, is_due)) {
      return USLIP_OK;
    }
    USLIP_TRY(meet_together(context, domain->directory->domain));
  }
}

uslip_status uslip_renew_grids(uslip_context* context, const uslip_domain* domain) {
  for (int peer = 0; peer < domain->processes.count; ++peer) {
    uslip_holding* holding = &domain->directory->holdings[peer];
    holding->is_wanted = holding->grids.values != NULL;
  }
  return domain->processes.count > 1 ? meet_together(context, domain->directory->domain) : USLIP_OK;
}
