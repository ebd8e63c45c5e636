#include "io/cube_positions.h"

#include <math.h>

/* Whether all three lists hold this many values more than the field has points. */
static bool lists_fit(const uslip_cube_file* file, const uslip_lattice* lattice, int surplus) {
  bool fit = true;
  for (int axis = 0; axis < 3; ++axis) {
    const uslip_cube_array* listed = uslip_find_cube_axis(file, axis);
    fit = fit && listed && listed->size[0] == lattice->size[axis] + surplus;
  }
  return fit;
}

/* A list that is one too long has the edges of cells. */
static uslip_status read_list(uslip_context* context, uslip_cube_file* file, int axis, int64_t size,
                              double* values) {
  const uslip_cube_array* listed = uslip_find_cube_axis(file, axis);
  USLIP_TRY(file->kind->read(context, file, listed, 0, listed->size[0], values));
  for (int64_t i = 0; i < size && listed->size[0] > size; ++i) {
    values[i] = (values[i] + values[i + 1]) / 2;
  }
  return file->kind->verify ? file->kind->verify(context, file) : USLIP_OK;
}

/* From the file's header; 0 if that has none. */
static double stated_step(const uslip_cube_file* file, const uslip_cube_layout* layout, int axis) {
  const int* axes = uslip_stored_axes(layout->order);
  const int stored = axes[0] == axis ? 0 : axes[1] == axis ? 1 : 2;
  return file->spacing != 0 ? file->spacing : file->steps[stored + layout->b.interleaved];
}

static uslip_status check_order(uslip_context* context, int axis, bool falls, const double* values,
                                int64_t size) {
  for (int64_t i = 0; i < size; ++i) {
    const double step = i > 0 ? values[i] - values[i - 1] : 0;
    if (!isfinite(values[i]) || (i > 0 && !(falls ? step < 0 : step > 0))) {
      return USLIP_REFUSE(context,
                          "The positions along %c must %s, but number %" PRId64
                          " is %g. Set Spacing to positive numbers, and check Origin.",
                          'x' + axis, falls ? "fall" : "rise", i + 1, values[i]);
    }
  }
  return USLIP_OK;
}

/* The file says which way an axis runs, even if the user gives its spacing. */
static uslip_status place_axis(uslip_context* context, uslip_cube_file* file, int axis,
                               uslip_cube_layout* layout) {
  const int64_t size = layout->lattice.size[axis];
  double* values = uslip_pool_take(context, &file->snapshot->pool, size + 1, sizeof *values);
  USLIP_NEED(values);
  const bool is_listed =
      lists_fit(file, &layout->lattice, 0) || lists_fit(file, &layout->lattice, 1);
  USLIP_TRY(is_listed ? read_list(context, file, axis, size, values) : USLIP_OK);
  const double stated = stated_step(file, layout, axis);
  const bool falls = layout->falls[axis] = is_listed ? values[size - 1] < values[0] : stated < 0;

  const double given = uslip_setting(file->snapshot, "Spacing")[axis];
  const double known = given != 0 ? given : file->has_mixed_units ? 0 : fabs(stated);
  const double spacing = known != 0 ? known : 1;
  const double origin = uslip_setting(file->snapshot, "Origin")[axis];
  for (int64_t i = 0; i < size; ++i) {
    const double steps = (double)(falls ? size - 1 - i : i);
    values[i] = origin + (is_listed && given == 0 ? values[i] : spacing * steps);
  }
  layout->guessed[axis] = !is_listed && known == 0 && size > 1;
  layout->lattice.values[axis] = values;
  return check_order(context, axis, falls, values, size);
}

uslip_status uslip_place_cube(uslip_context* context, uslip_cube_file* file,
                              uslip_cube_layout* layout) {
  for (int axis = 0; axis < 3; ++axis) {
    USLIP_TRY(place_axis(context, file, axis, layout));
  }
  return USLIP_OK;
}

/* Equal spacings are the usual thing, if neither the user nor the file hints at any others. */
static void warn_of_guess(uslip_context* context, const uslip_cube_file* file,
                          const uslip_cube_layout* layout) {
  char guessed[4] = "";
  int count = 0;
  bool is_in_file = file->has_mixed_units;
  bool has_other = false;
  for (int axis = 0; axis < 3; ++axis) {
    is_in_file |= uslip_find_cube_axis(file, axis) != NULL;
    has_other |= !layout->guessed[axis] && layout->lattice.size[axis] > 1;
    if (layout->guessed[axis]) {
      guessed[count++] = (char)('x' + axis);
    }
  }
  if (count > 0 && (is_in_file || has_other)) {
    uslip_snapshot* snapshot = file->snapshot;
    uslip_set_message(context, "%s%sThe spacing along '%s' is taken as 1, since %s. Set Spacing.",
                      snapshot->warning, snapshot->warning[0] ? " " : "", guessed,
                      file->has_mixed_units ? "the file's axes have different units"
                      : is_in_file          ? "the file's lists x, y and z do not all fit the field"
                                            : "only the other axes have one");
    uslip_snapshot_warn(context, snapshot);
  }
}

void uslip_settle_cube(uslip_context* context, const uslip_cube_file* file,
                       uslip_cube_layout* layout) {
  for (int axis = 0; axis < 3; ++axis) {
    double* values = (double*)layout->lattice.values[axis]; /* which place_axis took */
    const int64_t last = layout->lattice.size[axis] - 1;
    for (int64_t i = 0; i < last - i && layout->falls[axis]; ++i) {
      const double held = values[i];
      values[i] = values[last - i];
      values[last - i] = held;
    }
  }
  warn_of_guess(context, file, layout);
}
