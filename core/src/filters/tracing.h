/* What the filters that follow field lines share: their properties and the tracer. */
#ifndef USLIP_FILTERS_TRACING_H
#define USLIP_FILTERS_TRACING_H

#include "filters/grids.h"
#include "uslip/tracer.h"

/* MagneticField, Tolerance, MaximumLength, MaximumSteps, InnerRadius, ComputeTransportedSlip and
 * SlippageArray. */
extern const uslip_property uslip_tracing_properties[];

uslip_trace_limits uslip_trace_limits_of(const uslip_properties* properties);

/* An array beside B that every block has. */
typedef struct {
  char name[USLIP_NAME_SIZE];
  int components;
  uslip_type type;
  const uslip_input* blocks; /* this process's */
} uslip_carried_array;

/* The tracer for one input, kept between runs so that moving the seeds is quick. All zeros is
 * empty. */
typedef struct {
  uslip_grids grids; /* the whole domain, gathered or lent (gather.h) */
  uslip_tracer* tracer;
  uslip_type precision; /* that of B */
  bool has_sigma;       /* or the rate that takes its place */
  bool has_sigma_alpha;
  const char*
      missing; /* the name of an array that the voltage needs and the input lacks, or null */
  uslip_carried_array* carried;
  int carried_count;

  /* What it was made from. */
  uint64_t version;
  uslip_grid_settings settings;
  int process_count;
} uslip_tracing;

/* Collective. Makes the tracer afresh unless the input and the grid properties are as they were.
 * With `carries`, it lists the arrays that lines can sample.
 *
 * Each process may then use the tracer as it likes, on its own. But it may have to answer the
 * others, so all must pass through uslip_together before any other collective step, and before they
 * release the tracing. */
uslip_status uslip_update_tracing(uslip_run* run, const uslip_dataset* input, bool carries,
                                  uslip_tracing* tracing);

/* The same, with the caller's settings. If they name no rate, lines integrate none, and the
 * companion is free for an array that the caller needs on the whole domain. */
uslip_status uslip_update_tracing_with(uslip_run* run, const uslip_dataset* input,
                                       const uslip_grid_settings* settings, bool carries,
                                       uslip_tracing* tracing);

/* As uslip_together if the grids are lent, and otherwise nothing: for work that is collective only
 * then. */
uslip_status uslip_among_lenders(const uslip_run* run, const uslip_tracing* tracing,
                                 uslip_status status);

/* Takes a uslip_tracing, as a filter type's `release_state`. */
void uslip_release_tracing(void* tracing);

/* Whether ComputeTransportedSlip is on. Refuses if it is and the input has no Sigma. */
uslip_status uslip_wants_transported_slip(const uslip_run* run, const uslip_tracing* tracing,
                                          bool* wanted);

#endif
