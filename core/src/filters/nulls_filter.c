/* USlipNullPoints: a vertex at each null, with its spine and fan. The first process has them all.
 */
#include "filters/gather.h"
#include "uslip/nulls.h"

#include <string.h>

static const uslip_property PROPERTIES[] = {USLIP_ARRAY_PROPERTY("MagneticField"), {0}};

static const struct {
  const char* name;
  int components;
  size_t member;
} REAL_ARRAYS[] = {{"Eigenvalues", 3, offsetof(uslip_null, eigenvalues)},
                   {"ImaginaryPart", 1, offsetof(uslip_null, imaginary)},
                   {"Spine", 3, offsetof(uslip_null, spine)},
                   {"FanNormal", 3, offsetof(uslip_null, fan_normal)},
                   {"FanMajor", 3, offsetof(uslip_null, fan[0])},
                   {"FanMinor", 3, offsetof(uslip_null, fan[1])},
                   {"Jacobian", 9, offsetof(uslip_null, jacobian)}};

static void copy_member(const uslip_null_list* list, size_t member, int components, double* to) {
  for (int64_t n = 0; n < list->count; ++n) {
    memcpy(to + n * components, (const char*)&list->nulls[n] + member, components * sizeof *to);
  }
}

static uslip_status add_codes(uslip_run* run, const uslip_null_list* list, uslip_leaf* leaf) {
  int32_t* signs = uslip_add_codes(run, &leaf->arrays, "Sign", USLIP_ON_POINTS, list->count);
  USLIP_NEED(signs);
  int32_t* spirals = uslip_add_codes(run, &leaf->arrays, "Spiral", USLIP_ON_POINTS, list->count);
  USLIP_NEED(spirals);
  for (int64_t n = 0; n < list->count; ++n) {
    signs[n] = list->nulls[n].sign;
    spirals[n] = list->nulls[n].spiral;
  }
  return USLIP_OK;
}

static uslip_status write_nulls(uslip_run* run, const uslip_null_list* list) {
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  uslip_output values;
  USLIP_TRY(uslip_make_vertices(run, leaf, list->count, &values));
  copy_member(list, offsetof(uslip_null, position), 3, values.data);
  USLIP_TRY(add_codes(run, list, leaf));
  for (size_t n = 0; n < sizeof REAL_ARRAYS / sizeof *REAL_ARRAYS; ++n) {
    USLIP_TRY(uslip_add_reals(run, &leaf->arrays, REAL_ARRAYS[n].name, USLIP_ON_POINTS,
                              USLIP_FLOAT64, REAL_ARRAYS[n].components, list->count, &values));
    copy_member(list, REAL_ARRAYS[n].member, REAL_ARRAYS[n].components, values.data);
  }
  uslip_set_role(leaf, "Sign", USLIP_ACTIVE_SCALARS);
  uslip_set_role(leaf, "Spine", USLIP_ACTIVE_VECTORS);
  return USLIP_OK;
}

static void warn_of_gaps(const uslip_run* run, const uslip_null_list* list, const char* field) {
  uslip_sentences text = {0};
  if (list->degenerate_cells > 0) {
    uslip_add_sentence(&text,
                       "Array '%s' vanishes along a line or a surface in about %lld cells, as it "
                       "does on a source surface. Only isolated nulls are listed.",
                       field, (long long)list->degenerate_cells);
  }
  if (list->bad_samples > 0) {
    uslip_add_sentence(&text,
                       "Array '%s' is not finite at %lld samples. The cells around them were not "
                       "searched.",
                       field, (long long)list->bad_samples);
  }
  uslip_warn_in_sentences(run, &text);
}

static uslip_status find_and_write(uslip_run* run, uslip_grids* grids, uslip_null_list* list) {
  const uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  USLIP_TRY(uslip_open_whole_grids(run, run->inputs, &settings, NULL, grids));
  if (run->processes->rank == 0) {
    USLIP_TRY(uslip_find_nulls(run->context, grids->domain, list));
  }
  warn_of_gaps(run, list, grids->field.name);
  return write_nulls(run, list);
}

static uslip_status run_nulls(uslip_run* run) {
  uslip_grids grids = {0};
  uslip_null_list list = {0};
  const uslip_status status = find_and_write(run, &grids, &list);
  uslip_free(list.nulls);
  uslip_close_grids(&grids);
  return status;
}

const uslip_filter_type uslip_nulls_filter = {.name = "USlipNullPoints",
                                              .input_count = 1,
                                              .properties = {uslip_grid_properties, PROPERTIES},
                                              .outline = uslip_outline_poly_data,
                                              .run = run_nulls};
