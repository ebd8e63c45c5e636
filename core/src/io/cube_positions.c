#include "io/cube_positions.h"

#include "io/cube_doubts.h"
#include "io/cube_names.h"

#include <math.h>

static bool is_given(const uslip_cube_file* file, int axis) {
  return uslip_setting(file->snapshot, "Spacing")[axis] != 0;
}

static bool says_anything(const uslip_cube_ruler* ruler) {
  return ruler->list || ruler->step != 0;
}

/* Whether every list holds this many values more than the field has points. */
static bool lists_fit(const uslip_cube_ruler chosen[3], const uslip_lattice* lattice, int surplus) {
  bool fit = true;
  for (int axis = 0; axis < 3; ++axis) {
    fit = fit && (!chosen[axis].list || chosen[axis].size == lattice->size[axis] + surplus);
  }
  return fit;
}

/* The file's ruler for x, y and z, if the axes are in the layout's order. */
static void choose_rulers(const uslip_cube_file* file, const uslip_cube_rulers* rulers,
                          uslip_cube_layout* layout, uslip_cube_ruler chosen[3]) {
  for (int stored = 0; stored < 3; ++stored) {
    const int axis = uslip_stored_axes(layout->order)[stored];
    chosen[axis] =
        says_anything(&rulers->stored[stored]) ? rulers->stored[stored] : rulers->named[axis];
  }
  layout->lists_fit =
      lists_fit(chosen, &layout->lattice, 0) || lists_fit(chosen, &layout->lattice, 1);
  for (int axis = 0; axis < 3; ++axis) {
    if (chosen[axis].list ? !layout->lists_fit : file->spacing != 0 || chosen[axis].step == 0) {
      chosen[axis] = (uslip_cube_ruler){.step = file->spacing};
    }
    for (int other = 0; other < axis; ++other) {
      layout->has_mixed_units |= !is_given(file, axis) && !is_given(file, other) &&
                                 isnan(uslip_unit_ratio(chosen[axis].unit, chosen[other].unit));
    }
  }
}

/* What turns an axis's lengths into the unit of the first axis that has one like it. */
static double scale_of(const uslip_cube_ruler chosen[3], int axis) {
  for (int other = 0; other < axis; ++other) {
    const double ratio = uslip_unit_ratio(chosen[axis].unit, chosen[other].unit);
    if (chosen[other].unit && chosen[other].unit[0] && !isnan(ratio)) {
      return ratio;
    }
  }
  return 1;
}

/* A list that is one too long has the edges of cells. */
static double listed_position(const uslip_cube_ruler* ruler, int64_t size, int64_t i) {
  return ruler->size > size ? (ruler->list[i] + ruler->list[i + 1]) / 2 : ruler->list[i];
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
static uslip_status place_axis(uslip_context* context, const uslip_cube_file* file,
                               const uslip_cube_ruler chosen[3], int axis,
                               uslip_cube_layout* layout) {
  const uslip_cube_ruler* ruler = &chosen[axis];
  const int64_t size = layout->lattice.size[axis];
  double* values = uslip_pool_take(context, &file->snapshot->pool, size, sizeof *values);
  USLIP_NEED(values);
  const bool falls = layout->falls[axis] =
      ruler->list ? ruler->list[ruler->size - 1] < ruler->list[0] : ruler->step < 0;
  const bool is_used = says_anything(ruler) && !layout->has_mixed_units && !is_given(file, axis);
  const double scale = is_used ? scale_of(chosen, axis) : 1;
  const double spacing = is_given(file, axis) ? uslip_setting(file->snapshot, "Spacing")[axis]
                         : is_used            ? scale * fabs(ruler->step)
                                              : 1;
  const double* origin = uslip_setting(file->snapshot, "Origin");
  const bool has_origin = origin[0] != 0 || origin[1] != 0 || origin[2] != 0;
  const bool is_placed = is_used && !has_origin && ruler->has_first;
  const double lowest =
      is_placed ? scale * ruler->first - (falls ? spacing * (double)(size - 1) : 0) : origin[axis];
  for (int64_t i = 0; i < size; ++i) {
    values[i] = is_used && ruler->list ? origin[axis] + scale * listed_position(ruler, size, i)
                                       : lowest + spacing * (double)(falls ? size - 1 - i : i);
  }
  layout->guessed[axis] = !is_used && !is_given(file, axis) && size > 1;
  layout->lattice.values[axis] = values;
  return check_order(context, axis, falls, values, size);
}

uslip_status uslip_place_cube(uslip_context* context, const uslip_cube_file* file,
                              const uslip_cube_rulers* rulers, uslip_cube_layout* layout) {
  uslip_cube_ruler chosen[3];
  choose_rulers(file, rulers, layout, chosen);
  for (int axis = 0; axis < 3; ++axis) {
    USLIP_TRY(place_axis(context, file, chosen, axis, layout));
  }
  return USLIP_OK;
}

/* Equal spacings are the usual thing, if neither the user nor the file hints at any others. */
static void warn_of_guess(uslip_context* context, const uslip_cube_file* file, const char* unused,
                          const uslip_cube_layout* layout) {
  char guessed[4] = "";
  int count = 0;
  bool has_other = false;
  for (int axis = 0; axis < 3; ++axis) {
    has_other |= !layout->guessed[axis] && layout->lattice.size[axis] > 1;
    if (layout->guessed[axis]) {
      guessed[count++] = (char)('x' + axis);
    }
  }
  const char* cause = layout->has_mixed_units ? "the file's axes have different units"
                      : !layout->lists_fit ? "the file's lists x, y and z do not all fit the field"
                      : file->is_crowded   ? "the file has too many arrays to search for positions"
                      : has_other          ? "only the other axes have one"
                                           : NULL;
  if (count == 0 || (!cause && !unused)) {
    return;
  }
  if (cause) {
    uslip_set_message(context, "%s", cause);
  } else {
    uslip_set_message(context, "'%s' does not clearly give positions along x, y or z", unused);
  }
  uslip_set_message(context, "The spacing along '%s' is taken as 1, since %s. Set Spacing.",
                    guessed, context->message);
  uslip_warn_also(context, file->snapshot);
}

static void warn_of_doubt(uslip_context* context, const uslip_cube_file* file) {
  if (file->doubt && !(is_given(file, 0) && is_given(file, 1) && is_given(file, 2))) {
    uslip_set_message(context, "%s Set all of Spacing to confirm or change the positions.",
                      file->doubt);
    uslip_warn_also(context, file->snapshot);
  }
}

void uslip_settle_cube(uslip_context* context, const uslip_cube_file* file,
                       const uslip_cube_rulers* rulers, uslip_cube_layout* layout) {
  for (int axis = 0; axis < 3; ++axis) {
    double* values = (double*)layout->lattice.values[axis]; /* which place_axis took */
    const int64_t last = layout->lattice.size[axis] - 1;
    for (int64_t i = 0; i < last - i && layout->falls[axis]; ++i) {
      const double held = values[i];
      values[i] = values[last - i];
      values[last - i] = held;
    }
  }
  warn_of_guess(context, file, rulers->unused, layout);
  warn_of_doubt(context, file);
}
