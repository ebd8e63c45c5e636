/* A lent domain stays divided among its processes, and yet each can read any window of it at any
 * time, by asking the others (base/service.h). That holds for B, for the points, and for each array
 * that is lent as well. Lists of arrays still have an item for each local block only. */
#ifndef USLIP_HALO_LENDING_H
#define USLIP_HALO_LENDING_H

#include "base/processes.h"
#include "halo/halo.h"

/* Collective. The processes must have a service, which serves one domain at a time. */
uslip_status uslip_lend_domain(uslip_context* context, uslip_domain* domain);

bool uslip_is_lent(const uslip_domain* domain);

/* The processes that share a lent domain. For any other, this process on its own. */
const uslip_processes* uslip_lenders(const uslip_domain* domain);

/* Collective, and does nothing unless the domain is lent. The list and its data must last as long
 * as the domain is read, and be mended already if it has a mask. A process with no blocks gets a
 * list of its own making. */
uslip_status uslip_lend(uslip_context* context, const uslip_domain* domain, int components,
                        const uslip_input** arrays);

/* Each process may also lend one list that describes its blocks. It is copied the first time, and
 * an agreement must follow. The borrower must know its length. */
uslip_status uslip_lend_list(uslip_context* context, const uslip_domain* domain, uslip_parcel list);
uslip_status uslip_borrow_list(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                               int owner, uslip_parcel* list);

/* As uslip_domain_read_window, for several windows and arrays, and with one round of questions at
 * most. The values come patch by patch, and within each patch field by field, from the pool. */
uslip_status uslip_read_patches(uslip_context* context, uslip_pool* pool,
                                const uslip_domain* domain, const uslip_field* fields,
                                int field_count, uslip_patch* patches, int64_t count,
                                double** values);

#endif
