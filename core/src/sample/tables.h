/* The cell tables of a domain. That of another process's block is made when it is first needed. */
#ifndef USLIP_SAMPLE_TABLES_H
#define USLIP_SAMPLE_TABLES_H

#include "sample/cell_table.h"

/* Set the first three, and make the rest. */
typedef struct {
  const uslip_domain* domain;
  uslip_pool* pool;
  double size;                   /* the diagonal of the domain */
  bool reach;                    /* to their neighbours' nearest samples */
  uslip_cell_table* own;         /* one per local block */
  uslip_cell_table** others;     /* the same for each other process, or null */
  const uslip_cell_table* first; /* where a cursor starts, whoever has the blocks */
} uslip_tables;

/* These two are collective. */
uslip_status uslip_make_tables(uslip_context* context, uslip_tables* tables);
bool uslip_tables_are_even(const uslip_tables* tables, int coordinate);

/* For a block that a search of the domain has found. Null after a failure, which the processes'
 * next agreement reports. */
const uslip_cell_table* uslip_table_of(const uslip_tables* tables, int64_t block);

#endif
