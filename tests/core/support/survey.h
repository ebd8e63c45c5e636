/* A field sampled on one or more blocks, with the slippage computed on them. */
#ifndef USLIP_TESTS_SURVEY_H
#define USLIP_TESTS_SURVEY_H

#include "base/memory.h"
#include "support/wave.h"
#include "uslip/mask.h"
#include "uslip/undefined.h"

enum {
  SURVEY_MOST_BLOCKS = 600
};

/* `count` nodes from `first` to `last`, evenly spaced before `stretch` (unless null) maps them. */
typedef struct {
  int64_t count;
  double first;
  double last;
  double (*stretch)(double);
} survey_axis;

typedef struct {
  uslip_geometry geometry;
  survey_axis axes[3]; /* by coordinate */
  int order[3];        /* the coordinate along each direction of storage; zeros for 0, 1, 2 */
  vector_field warp;   /* moves the points, unless null */
} survey_mesh;

typedef struct {
  uslip_pool pool;
  uslip_context context;
  uslip_domain_options grid;
  uslip_slippage_options physics;
  uslip_type type;   /* of B and the results */
  int last_quantity; /* of those to compute */
  int64_t undefined;
  bool wants_causes; /* in place of that count */
  int64_t causes[USLIP_CAUSE_COUNT];
  uslip_domain_summary summary;
  int64_t count;
  uslip_block blocks[SURVEY_MOST_BLOCKS];
  uslip_slippage_arrays arrays[SURVEY_MOST_BLOCKS];
  const uint8_t* masks[SURVEY_MOST_BLOCKS];
  int64_t samples[SURVEY_MOST_BLOCKS];
  vec3* places[SURVEY_MOST_BLOCKS];
} survey;

typedef struct {
  double largest; /* over the largest exact value */
  double rms;     /* over the exact values' root mean square */
  double absolute;
} survey_error;

survey* survey_new(uslip_scheme scheme);
void survey_free(survey* run);

/* Set the type, the centring and the last quantity first. */
void survey_add(survey* run, survey_mesh mesh, vector_field b);
/* As several blocks of equal size that share their boundary nodes. */
void survey_add_cut(survey* run, survey_mesh mesh, const int parts[3], vector_field b);
survey_mesh survey_part(survey_mesh mesh, const int parts[3], int part);
/* A formula's first components at a block's samples. */
uslip_input survey_sample(survey* run, int64_t block, vector_field field, int components);

/* Masks a block's samples at the places that pass the test, and spoils B there. Returns how many.
 */
int64_t survey_mask(survey* run, int64_t block, bool (*is_masked)(vec3));

uslip_status survey_try(survey* run);
/* The same, for check_survives_faults. `data` is the survey. */
uslip_status survey_job(uslip_context* context, void* data);
/* Fails the test unless it succeeds. */
void survey_compute(survey* run);

/* A scalar is the first component. */
vec3 survey_value(const survey* run, int64_t block, int quantity, int64_t sample);
/* NaN if any result is. Samples where `exact` is NaN are left out. */
survey_error survey_compare(const survey* run, int quantity, vector_field exact);
/* The largest difference from `reference` at the same places, all of which it must have. */
double survey_difference(const survey* run, const survey* reference, int quantity);

#endif
