#include "sample/tables.h"

#include "base/status.h"
#include "domain/directory.h"
#include "halo/lending.h"

static const uslip_span only_span = {.high = INFINITY};
static const int32_t only_bin = 0;
#define ONLY_SPAN                                                                                  \
  { .spans = &only_span, .bins = &only_bin }

/* It answers for no point. */
static const uslip_cell_table no_table = {.from = {INFINITY},
                                          .along = {ONLY_SPAN, ONLY_SPAN, ONLY_SPAN}};

static uslip_status make_table(uslip_context* context, const uslip_tables* tables, int64_t block,
                               uslip_cell_table* table) {
  return uslip_cell_table_create(context, tables->pool, tables->domain, block, tables->size,
                                 tables->reach, table);
}

static uslip_status make_own(uslip_context* context, uslip_tables* tables) {
  const uslip_domain* domain = tables->domain;
  tables->own = uslip_pool_take(context, tables->pool, domain->local_count, sizeof *tables->own);
  USLIP_NEED(tables->own);
  tables->others = (uslip_cell_table**)uslip_pool_take_zeroed(
      context, tables->pool, domain->processes.count, sizeof(uslip_cell_table*));
  USLIP_NEED(tables->others);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    USLIP_TRY(make_table(context, tables, domain->first_local + n, &tables->own[n]));
  }
  tables->first = domain->block_count == 1 && domain->local_count == 1 ? tables->own : &no_table;
  return USLIP_OK;
}

uslip_status uslip_make_tables(uslip_context* context, uslip_tables* tables) {
  const uslip_processes* lenders = uslip_lenders(tables->domain);
  const bool reach = uslip_has_cells_between_blocks(tables->domain);
  USLIP_TRY(uslip_agree(context, lenders, USLIP_OK)); /* for that may have asked the others */
  tables->reach = uslip_any_process(lenders, reach);
  return uslip_agree(context, lenders, make_own(context, tables));
}

bool uslip_tables_are_even(const uslip_tables* tables, int coordinate) {
  bool uneven = false;
  for (int64_t n = 0; n < tables->domain->local_count; ++n) {
    uneven |= !tables->own[n].along[coordinate].even;
  }
  return !uslip_any_process(uslip_lenders(tables->domain), uneven);
}

typedef struct {
  const uslip_tables* tables;
  int64_t block;
  uslip_cell_table table;
} order;

static uslip_status make_other(uslip_context* context, void* data) {
  order* job = data;
  const uslip_tables* tables = job->tables;
  const int owner = tables->domain->owners[job->block];
  const int64_t* first = &tables->domain->directory->first_blocks[owner];
  if (!tables->others[owner]) {
    tables->others[owner] =
        uslip_pool_take_zeroed(context, tables->pool, first[1] - first[0], sizeof job->table);
    USLIP_NEED(tables->others[owner]);
  }
  return make_table(context, tables, job->block, &job->table);
}

const uslip_cell_table* uslip_table_of(const uslip_tables* tables, int64_t block) {
  const uslip_domain* domain = tables->domain;
  if (uslip_is_local(domain, block)) {
    return &tables->own[block - domain->first_local];
  }
  const int owner = domain->owners[block];
  const int64_t n = block - domain->directory->first_blocks[owner];
  if (!tables->others[owner] || !tables->others[owner][n].bricks) {
    order job = {.tables = tables, .block = block};
    if (!uslip_do_in_passing(&domain->processes, make_other, &job)) {
      return NULL;
    }
    tables->others[owner][n] = job.table;
  }
  return &tables->others[owner][n];
}
