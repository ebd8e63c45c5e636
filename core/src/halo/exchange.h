/* The transfers whose donors lie in other processes, as questions to those and their answers. */
#ifndef USLIP_HALO_EXCHANGE_H
#define USLIP_HALO_EXCHANGE_H

#include "base/service.h"
#include "halo/halo.h"

/* Of all its fields together. */
int uslip_gathered_components(const uslip_gather* gather);

/* Gives an inquiry for each process, or null if no other is needed. Each question starts with the
 * preface. The patches' deliveries are set to where the answers will arrive. */
uslip_status uslip_write_requests(uslip_context* context, uslip_pool* pool,
                                  const uslip_gather* gather, uslip_patch* patches, int64_t count,
                                  uslip_parcel preface, uslip_inquiry** inquiries);

/* As a uslip_answerer whose data is a uslip_gather, for a question without its preface. */
int64_t uslip_answer_requests(void* gather, uslip_parcel requests, double* answer);

#endif
