/* The four outputs of USlipOverview, once its choices are made. Each function is collective. */
#ifndef USLIP_FILTERS_OVERVIEW_PARTS_H
#define USLIP_FILTERS_OVERVIEW_PARTS_H

#include "filters/seeding.h"

typedef enum {
  USLIP_ISOSURFACE_PORT = 0,
  USLIP_LINES_PORT = 1,
  USLIP_PHOTOSPHERE_PORT = 2,
  USLIP_NULLS_PORT = 3
} uslip_overview_port;

typedef struct {
  double level; /* 0 for no isosurface */
  double clearance;
  vec3* seeds;
  int64_t seed_count;
} uslip_overview_choices;

typedef struct {
  uslip_run* run;
  uslip_dataset input; /* with its rates */
  uslip_tracing tracing;
  uslip_surface photosphere;
  uslip_rates rates;
  const char* rate_name;
  const uslip_overview_choices* choices;
  uslip_sentences* findings; /* of the parts, which make one warning */
} uslip_overview;

uslip_status uslip_draw_isosurface(const uslip_overview* overview);
uslip_status uslip_draw_lines(const uslip_overview* overview);
uslip_status uslip_draw_photosphere(const uslip_overview* overview);
uslip_status uslip_draw_nulls(const uslip_overview* overview);

/* Comes after the drawing. */
uslip_status uslip_suggest_view(const uslip_overview* overview);

#endif
