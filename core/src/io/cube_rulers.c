/* In order of trust: the lists that the file attaches to the field's axes, or its header; arrays
 * with a usual name, as lists or as whole meshes; and numbers with a usual name. */
#include "io/cube_rulers.h"

#include "base/values.h"
#include "io/cube_names.h"

#include <math.h>
#include <stdio.h>

typedef struct {
  uslip_context* context;
  uslip_cube_file* file;
  const uslip_cube_field* b;
  uslip_cube_rulers* rulers;
} search;

static int64_t count_of(const uslip_cube_array* array) {
  double count = 1;
  for (int axis = 0; axis < array->rank; ++axis) {
    count *= (double)array->size[axis];
  }
  return (int64_t)fmin(count, 0x1p62);
}

/* MATLAB's columns and NumPy's sparse meshes are lists too. */
static bool is_list(const uslip_cube_array* array) {
  int long_axes = 0;
  for (int axis = 0; axis < array->rank; ++axis) {
    long_axes += array->size[axis] > 1;
  }
  return array->rank > 0 && long_axes <= 1;
}

static bool is_mesh(const search* job, const uslip_cube_array* array) {
  bool fits = array->rank == 3 && uslip_is_near(array->name, job->b->arrays[0]->name);
  for (int n = 0; n < 3; ++n) {
    fits = fits && array != job->b->arrays[n] && array->size[n] >= job->b->size[n] &&
           array->size[n] <= job->b->size[n] + 1;
  }
  return fits;
}

/* Whether so many values could be the points along some axis, or the edges of its cells. */
static bool may_fit(const search* job, int64_t count) {
  bool fits = false;
  for (int n = 0; n < 3; ++n) {
    fits |= count == job->b->size[n] || count == job->b->size[n] + 1;
  }
  return fits;
}

static char axis_of(const uslip_cube_array* array) {
  const bool is_marked = array->axis && !uslip_names_curved_axis(array->name);
  return (char)(is_marked ? array->axis : uslip_axis_in_name(array->name));
}

/* Reads `count` values that lie `stride` apart. */
static uslip_status read_ruler(const search* job, const uslip_cube_array* array, int64_t first,
                               int64_t stride, int64_t count, uslip_cube_ruler* ruler) {
  uslip_cube_file* file = job->file;
  double* list = uslip_pool_take(job->context, &file->snapshot->pool, count, sizeof *list);
  USLIP_NEED(list);
  const int64_t together = stride == 1 ? count : 1;
  for (int64_t i = 0; i < count; i += together) {
    USLIP_TRY(file->kind->read(job->context, file, array, first + i * stride, together, list + i));
  }
  for (int64_t i = 0; i < count && array->is_depth; ++i) {
    list[i] = 0 - list[i]; /* which keeps a zero positive */
  }
  job->rulers->depth = array->is_depth ? array->name : job->rulers->depth;
  *ruler = (uslip_cube_ruler){.list = list, .size = count, .unit = array->unit};
  return file->kind->verify ? file->kind->verify(job->context, file) : USLIP_OK;
}

/* What is attached */

/* Some writers attach the mere indices 0, 1, 2 to a dimension that has no positions. */
static bool only_counts(const uslip_cube_ruler* ruler) {
  bool counts = !ruler->unit[0];
  for (int64_t i = 0; i < ruler->size; ++i) {
    counts = counts && ruler->list[i] == (double)i;
  }
  return counts;
}

static uslip_status take_attached(const search* job, int stored) {
  uslip_cube_rulers* rulers = job->rulers;
  const uslip_cube_header_axis* header = &job->file->header[stored + job->b->interleaved];
  const char* dimension = uslip_cube_dimension(job->b, stored);
  const uslip_cube_array* list = uslip_find_cube_array(job->file, dimension);
  rulers->stored[stored] = (uslip_cube_ruler){.step = header->step,
                                              .first = header->first,
                                              .has_first = header->has_first,
                                              .unit = header->unit};
  rulers->names[stored] = (char)(list         ? axis_of(list)
                                 : *dimension ? uslip_axis_in_name(dimension)
                                              : header->axis);
  if (uslip_names_curved_axis(dimension)) {
    rulers->unused = dimension;
  } else if (list && is_list(list) && count_of(list) == job->b->size[stored]) {
    uslip_cube_ruler ruler;
    USLIP_TRY(read_ruler(job, list, 0, 1, count_of(list), &ruler));
    rulers->stored[stored] = only_counts(&ruler) && !axis_of(list) ? (uslip_cube_ruler){0} : ruler;
  }
  return USLIP_OK;
}

/* Arrays with a usual name */

/* Nearness counts most, then a size that fits, then fewer values, which puts centres before edges,
 * and last the plainest name. Below 0 if it is no candidate. */
static int64_t merit_of(const search* job, const uslip_cube_array* array, char axis) {
  if (axis_of(array) != axis || !(is_list(array) || is_mesh(job, array))) {
    return -1;
  }
  const int64_t count = count_of(array);
  const bool fits = !is_list(array) || may_fit(job, count);
  const int64_t brevity = is_list(array) ? USLIP_CUBE_LONGEST_AXIS - count : 0;
  const char* slash = strrchr(array->name, '/');
  const bool is_plain = strlen(slash ? slash + 1 : array->name) == 1;
  const int64_t rank = 2 * uslip_nearness(array->name, job->b->arrays[0]->name) + fits;
  return 2 * (rank * USLIP_CUBE_LONGEST_AXIS + brevity) + is_plain;
}

/* Null if there is none, or if two are equally good. */
static const uslip_cube_array* best_array(const search* job, char axis) {
  const uslip_cube_array* best = NULL;
  int64_t most = -1;
  for (int i = 0; i < job->file->array_count; ++i) {
    const int64_t merit = merit_of(job, &job->file->arrays[i], axis);
    if (merit >= 0 && merit >= most) {
      best = merit > most ? &job->file->arrays[i] : NULL;
      most = merit;
      job->rulers->unused = job->rulers->unused ? job->rulers->unused : job->file->arrays[i].name;
    }
  }
  return best;
}

static bool are_alike(const uslip_cube_ruler* a, const uslip_cube_ruler* b) {
  const double tolerance = 1e-3 * fabs(a->list[a->size - 1] - a->list[0]) / (double)a->size;
  bool alike = true;
  for (int64_t i = 0; i < a->size; ++i) {
    alike = alike && fabs(a->list[i] - b->list[i]) <= tolerance;
  }
  return alike;
}

/* A mesh gives a ruler if it varies along one axis, and alike on that axis's first, middle and last
 * line. */
static uslip_status take_mesh(const search* job, const uslip_cube_array* mesh, int axis) {
  const int64_t* size = mesh->size;
  const int64_t strides[3] = {1, size[0], size[0] * size[1]};
  for (int along = 0; along < 3; ++along) {
    uslip_cube_ruler lines[3];
    bool is_ruler = true;
    for (int n = 0; n < 3 && is_ruler; ++n) {
      int64_t first = 0;
      for (int a = 0; a < 3; ++a) {
        first += a == along ? 0 : n * (size[a] - 1) / 2 * strides[a];
      }
      USLIP_TRY(read_ruler(job, mesh, first, strides[along], size[along], &lines[n]));
      is_ruler = lines->list[0] != lines->list[size[along] - 1] && are_alike(lines, &lines[n]);
    }
    if (is_ruler) {
      job->rulers->named[axis] = lines[0];
      job->rulers->names[along] = (char)('x' + axis);
      break;
    }
  }
  return USLIP_OK;
}

static uslip_status take_named_array(const search* job, int axis) {
  const uslip_cube_array* array = best_array(job, (char)('x' + axis));
  if (!array) {
    return USLIP_OK;
  }
  return is_list(array) ? read_ruler(job, array, 0, 1, count_of(array), &job->rulers->named[axis])
                        : take_mesh(job, array, axis);
}

/* Numbers with a usual name */

/* Up to three, as an attribute of the array or group at a path, or as an array in that group. */
static uslip_status read_numbers(const search* job, const char* path, const char* name,
                                 uslip_attribute* found) {
  uslip_cube_file* file = job->file;
  *found = file->kind->attribute ? file->kind->attribute(file, path, name) : (uslip_attribute){0};
  char whole[2 * USLIP_CUBE_NAME_SIZE];
  snprintf(whole, sizeof whole, "%s%s%s", path, *path ? "/" : "", name);
  const uslip_cube_array* array = uslip_find_cube_array(file, whole);
  if (found->count > 0 || !array || count_of(array) > 3) {
    return USLIP_OK;
  }
  uslip_cube_ruler ruler;
  USLIP_TRY(read_ruler(job, array, 0, 1, count_of(array), &ruler));
  found->count = (int)ruler.size;
  memcpy(found->values, ruler.list, ruler.size * sizeof *ruler.list);
  snprintf(found->text, sizeof found->text, "%s", array->unit);
  return USLIP_OK;
}

/* From the field's own array outwards. The count is 0 if there are none. */
static uslip_status find_numbers(const search* job, const char* name, uslip_attribute* found) {
  char path[USLIP_CUBE_NAME_SIZE];
  memcpy(path, job->b->arrays[0]->name, sizeof path);
  for (;;) {
    USLIP_TRY(read_numbers(job, path, name, found));
    if (found->count > 0 || !path[0]) {
      return found->count > 0 ? USLIP_OK : read_numbers(job, "grid", name, found);
    }
    char* slash = strrchr(path, '/');
    *(slash ? slash : path) = '\0';
  }
}

/* The first name that holds one finite number. A question mark stands for the axis's letter. */
static uslip_status find_number(const search* job, const char* const* names, int axis,
                                uslip_attribute* found) {
  for (; *names; ++names) {
    char name[USLIP_CUBE_NAME_SIZE];
    snprintf(name, sizeof name, "%s", *names);
    *strchr(name, '?') = (char)('x' + axis);
    USLIP_TRY(find_numbers(job, name, found));
    if (found->count == 1 && isfinite(found->values[0])) {
      return USLIP_OK;
    }
  }
  *found = (uslip_attribute){0};
  return USLIP_OK;
}

static const char* const STEPS[] = {"d?", "delta_?", "del?", "?_spacing", "spacing_?", NULL};
static const char* const LOWS[] = {"?min", "?_min", "?start", "?_start", NULL};
static const char* const HIGHS[] = {"?max", "?_max", "?end", "?_end", NULL};

/* Whether the limits hold a whole cell for each sample. The order of the axes is not known yet, so
 * all must fit as cells, and not all as points. */
static uslip_status limits_are_edges(const search* job, bool* are_edges) {
  bool all_cells = true;
  bool all_points = true;
  for (int axis = 0; axis < 3; ++axis) {
    uslip_attribute step;
    uslip_attribute low;
    uslip_attribute high;
    USLIP_TRY(find_number(job, STEPS, axis, &step));
    USLIP_TRY(find_number(job, LOWS, axis, &low));
    USLIP_TRY(find_number(job, HIGHS, axis, &high));
    if (step.count > 0 && low.count > 0 && high.count > 0) {
      const double steps = (high.values[0] - low.values[0]) / step.values[0];
      bool cells = false;
      bool points = false;
      for (int n = 0; n < 3; ++n) {
        cells |= fabs(steps - (double)job->b->size[n]) < 0.1;
        points |= fabs(steps + 1 - (double)job->b->size[n]) < 0.1;
      }
      all_cells &= cells;
      all_points &= points;
    }
  }
  *are_edges = all_cells && !all_points;
  return USLIP_OK;
}

/* A lower limit is the first sample, unless it is the edge of its cell. */
static uslip_status find_start_in_limits(const search* job, int axis, double step,
                                         uslip_attribute* start) {
  bool are_edges = false;
  USLIP_TRY(limits_are_edges(job, &are_edges));
  USLIP_TRY(find_number(job, LOWS, axis, start));
  start->values[0] += are_edges ? step / 2 : 0;
  return USLIP_OK;
}

static uslip_status take_named_numbers(const search* job, int axis) {
  static const char* const starts[] = {"?0", "?_0", "?_origin", "origin_?", NULL};
  uslip_attribute step;
  uslip_attribute start;
  USLIP_TRY(find_number(job, STEPS, axis, &step));
  if (step.count > 0) {
    USLIP_TRY(find_number(job, starts, axis, &start));
    USLIP_TRY(start.count > 0 ? USLIP_OK : find_start_in_limits(job, axis, step.values[0], &start));
    char* unit = uslip_pool_take(job->context, &job->file->snapshot->pool, 1, sizeof step.text);
    USLIP_NEED(unit);
    job->rulers->named[axis] =
        (uslip_cube_ruler){.step = step.values[0],
                           .first = start.values[0],
                           .has_first = start.count > 0,
                           .unit = memcpy(unit, step.text, sizeof step.text)};
  }
  return USLIP_OK;
}

/* What else hints at positions. Three spacings may be in the order of x, y and z or in that of the
 * stored axes, and limits may be those of the points or of the cells. */
static uslip_status find_unused(const search* job) {
  static const char* const names[] = {"spacing",
                                      "Spacing",
                                      "grid_spacing",
                                      "gridSpacing",
                                      "cell_size",
                                      "voxel_size",
                                      "element_size_um",
                                      "dxyz",
                                      "delta",
                                      "dx",
                                      "DX",
                                      "dz",
                                      "DZ",
                                      "xmax",
                                      "x_max",
                                      "extent",
                                      "bounds",
                                      "Lx",
                                      "coords",
                                      "coordinates",
                                      "xyz",
                                      "grid"};
  const char** unused = &job->rulers->unused;
  for (size_t n = 0; n < sizeof names / sizeof *names && !*unused; ++n) {
    uslip_attribute found;
    USLIP_TRY(find_numbers(job, names[n], &found));
    *unused = found.count > 0 || uslip_find_cube_array(job->file, names[n]) ? names[n] : NULL;
  }
  for (int i = 0; i < job->file->array_count && !*unused; ++i) {
    const uslip_cube_array* array = &job->file->arrays[i];
    const int64_t count = count_of(array);
    const bool is_list_of_points = is_list(array) && count > 3 && may_fit(job, count);
    *unused = is_list_of_points || (is_mesh(job, array) && uslip_names_curved_axis(array->name))
                  ? array->name
                  : NULL;
  }
  return USLIP_OK;
}

uslip_status uslip_find_cube_rulers(uslip_context* context, uslip_cube_file* file,
                                    const uslip_cube_field* b, uslip_cube_rulers* rulers) {
  const search job = {context, file, b, rulers};
  *rulers = (uslip_cube_rulers){0};
  for (int stored = 0; stored < 3; ++stored) {
    USLIP_TRY(take_attached(&job, stored));
  }
  for (int c = 0; c < 3 && b->on_faces; ++c) {
    rulers->names[uslip_face_axis(b, c)] = (char)('x' + c);
  }
  for (int axis = 0; axis < 3; ++axis) {
    const char* stored = memchr(rulers->names, 'x' + axis, sizeof rulers->names);
    if (!stored || !rulers->stored[stored - rulers->names].list) {
      USLIP_TRY(take_named_array(&job, axis));
      USLIP_TRY(rulers->named[axis].list ? USLIP_OK : take_named_numbers(&job, axis));
    }
  }
  return find_unused(&job);
}
