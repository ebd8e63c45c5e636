/* VTK marks points and cells separately, and a mark on one kind affects the other. A cell with a
 * hidden corner is not drawn, so it is masked. A point matters only through the cells around it, so
 * it is masked if they all are. */
#include "filters/masks.h"

#include "base/fill_values.h"
#include "base/parallel.h"
#include "base/status.h"
#include "domain/axis.h"

#include <stdatomic.h>
#include <string.h>

enum {
  HIDDEN_POINT = 2, /* these three are VTK's bits */
  REFINED_CELL = 8,
  HIDDEN_CELL = 32,
  MASKED_POINT = USLIP_DUPLICATE | HIDDEN_POINT,
  MASKED_CELL = USLIP_DUPLICATE | REFINED_CELL | HIDDEN_CELL,
  SAMPLES_PER_TASK = 1 << 16
};

/* The marks of a leaf's points, or of its cells. Either array may be null. */
typedef struct {
  int64_t size[3];
  const uslip_named_array* ghosts;
  const uslip_named_array* validity;
  int hidden; /* the bit that stands for an invalid sample */
} marks;

bool uslip_holds_marks(const uslip_named_array* array) {
  return array->location <= USLIP_ON_CELLS && (strcmp(array->name, USLIP_GHOST_ARRAY) == 0 ||
                                               strcmp(array->name, USLIP_VALIDITY_ARRAY) == 0);
}

static const uslip_named_array* find_marks(const uslip_leaf* leaf, const char* name,
                                           uslip_location location, const int64_t size[3]) {
  const uslip_named_array* array = uslip_find_array(&leaf->arrays, name, location);
  const bool fits = array && array->components == 1 && array->tuples == size[0] * size[1] * size[2];
  return fits ? array : NULL;
}

static marks marks_of(const uslip_leaf* leaf, uslip_location location) {
  const bool on_cells = location == USLIP_ON_CELLS;
  marks found = {.hidden = on_cells ? HIDDEN_CELL : HIDDEN_POINT};
  for (int a = 0; a < 3; ++a) {
    found.size[a] = uslip_max(leaf->extent[2 * a + 1] - leaf->extent[2 * a] + !on_cells, 1);
  }
  found.ghosts = find_marks(leaf, USLIP_GHOST_ARRAY, location, found.size);
  found.validity = find_marks(leaf, USLIP_VALIDITY_ARRAY, location, found.size);
  return found;
}

static bool has_marks(const marks* of) {
  return of->ghosts || of->validity;
}

/* A validity below 1 is an average that took in some invalid samples. */
static int bits_at(const marks* of, int64_t i, int64_t j, int64_t k) {
  const int64_t sample = i + of->size[0] * (j + of->size[1] * k);
  const double ghost = of->ghosts ? uslip_value_at(of->ghosts, sample) : 0;
  const bool is_valid = !of->validity || uslip_value_at(of->validity, sample) > 1 - 1e-5;
  return (ghost > 0 && ghost <= UINT8_MAX ? (int)ghost : 0) | (is_valid ? 0 : of->hidden);
}

bool uslip_marks_any(const uslip_named_array* array) {
  const bool is_ghosts = strcmp(array->name, USLIP_GHOST_ARRAY) == 0;
  const int masked = array->location == USLIP_ON_CELLS ? MASKED_CELL : MASKED_POINT;
  const marks of = {{0}, is_ghosts ? array : NULL, is_ghosts ? NULL : array, masked};
  const int64_t count = uslip_holds_marks(array) ? uslip_value_count(array) : 0;
  bool found = false;
  for (int64_t n = 0; n < count && !found; ++n) {
    found = bits_at(&of, n, 0, 0) & masked;
  }
  return found;
}

/* One of the eight samples from index + offset to index + offset + 1, or the nearest to it. */
static int bits_around(const marks* of, const int64_t index[3], int offset, int corner) {
  int64_t at[3];
  for (int a = 0; a < 3; ++a) {
    at[a] = uslip_clamp(index[a] + offset + (corner >> a & 1), 0, of->size[a] - 1);
  }
  return bits_at(of, at[0], at[1], at[2]);
}

/* If only the cells have a validity, the points' values were averaged from them. */
static bool touches_invalid_cell(const marks* points, const marks* cells, const int64_t index[3]) {
  marks validity = *cells;
  validity.ghosts = NULL;
  bool touches = false;
  for (int corner = 0; corner < 8 && cells->validity && !points->validity; ++corner) {
    touches |= bits_around(&validity, index, -1, corner) != 0;
  }
  return touches;
}

static bool is_masked_point(const marks* points, const marks* cells, const int64_t index[3]) {
  bool is_unused = has_marks(cells);
  for (int corner = 0; corner < 8 && is_unused; ++corner) {
    is_unused = bits_around(cells, index, -1, corner) & MASKED_CELL;
  }
  return is_unused || touches_invalid_cell(points, cells, index) ||
         bits_at(points, index[0], index[1], index[2]) & MASKED_POINT;
}

static bool is_masked_cell(const marks* points, const marks* cells, const int64_t index[3]) {
  bool is_masked = bits_at(cells, index[0], index[1], index[2]) & MASKED_CELL;
  for (int corner = 0; corner < 8 && has_marks(points) && !is_masked; ++corner) {
    is_masked = bits_around(points, index, 0, corner) & HIDDEN_POINT;
  }
  return is_masked;
}

/* One component could have a fill value by chance, but hardly all three. */
static bool is_fill_value(vec3 value) {
  return value.e[0] == value.e[1] && value.e[0] == value.e[2] && uslip_is_usual_fill(value.e[0]);
}

int64_t uslip_count_fill_values(uslip_input vectors, int64_t samples) {
  int64_t count = 0;
  for (int64_t n = 0; n < samples; ++n) {
    count += is_fill_value(vec3_get(vectors, n));
  }
  return count;
}

int64_t uslip_blank_fill_values(uslip_output vectors, int64_t samples) {
  int64_t count = 0;
  for (int64_t n = 0; n < samples; ++n) {
    if (is_fill_value(vec3_get(uslip_as_input(vectors), n))) {
      vec3_set(vectors, n, (vec3){{NAN, NAN, NAN}});
      ++count;
    }
  }
  return count;
}

typedef struct {
  uslip_input field;
  int64_t samples;
  atomic_bool found;
} fill_search;

static uslip_status search_part(uslip_context* context, void* data, int64_t index, int worker) {
  (void)context, (void)worker;
  fill_search* search = data;
  const uslip_input field = search->field;
  const int64_t end = uslip_min((index + 1) * SAMPLES_PER_TASK, search->samples);
  for (int64_t n = index * SAMPLES_PER_TASK; n < end; ++n) {
    const double x = uslip_get(field, 3 * n);
    if (x == uslip_get(field, 3 * n + 1) && x != 0 && is_fill_value(vec3_get(field, n))) {
      search->found = true;
      break;
    }
  }
  return USLIP_OK;
}

static void write_mask(const marks both[2], uslip_location location, uslip_input field,
                       uint8_t* mask) {
  const int64_t* size = both[location].size;
  int64_t n = 0;
  int64_t index[3];
  for (index[2] = 0; index[2] < size[2]; ++index[2]) {
    for (index[1] = 0; index[1] < size[1]; ++index[1]) {
      for (index[0] = 0; index[0] < size[0]; ++index[0], ++n) {
        const bool is_marked = location == USLIP_ON_CELLS
                                   ? is_masked_cell(&both[0], &both[1], index)
                                   : is_masked_point(&both[0], &both[1], index);
        mask[n] = is_marked || (field.data && is_fill_value(vec3_get(field, n)));
      }
    }
  }
}

uslip_status uslip_find_mask(uslip_context* context, uslip_pool* pool, const uslip_leaf* leaf,
                             uslip_location location, uslip_input field, const uint8_t** mask) {
  *mask = NULL;
  const marks both[2] = {marks_of(leaf, USLIP_ON_POINTS), marks_of(leaf, USLIP_ON_CELLS)};
  const int64_t* size = both[location].size;
  fill_search fills = {field, size[0] * size[1] * size[2], false};
  const int64_t tasks = field.data ? (fills.samples - 1) / SAMPLES_PER_TASK + 1 : 0;
  USLIP_TRY(uslip_parallel_for(context, (uslip_stage){0, 0}, tasks, search_part, &fills));
  if (!fills.found && !has_marks(&both[0]) && !has_marks(&both[1])) {
    return USLIP_OK;
  }
  uint8_t* bytes = uslip_pool_take(context, pool, fills.samples, 1);
  USLIP_NEED(bytes);
  write_mask(both, location, fills.found ? field : (uslip_input){0}, bytes);
  *mask = bytes;
  return USLIP_OK;
}

bool uslip_masks_any(const uint8_t* mask, int64_t samples) {
  return memchr(mask, 1, samples) != NULL;
}

/* The box around the samples that are no duplicates. It is empty if all are. */
static void find_originals(const marks* of, uslip_range box[3]) {
  box[0] = box[1] = box[2] = USLIP_EMPTY_RANGE;
  for (int64_t k = 0; k < of->size[2]; ++k) {
    for (int64_t j = 0; j < of->size[1]; ++j) {
      for (int64_t i = 0; i < of->size[0]; ++i) {
        if (!(bits_at(of, i, j, k) & USLIP_DUPLICATE)) {
          uslip_widen_ranges(box, (int64_t[]){i, j, k});
        }
      }
    }
  }
}

/* Cells tell best, since VTK also calls a point on the face between two blocks a duplicate. */
void uslip_find_own_nodes(const uslip_leaf* leaf, uslip_location location, uslip_range nodes[3]) {
  const marks points = marks_of(leaf, USLIP_ON_POINTS);
  const marks cells = marks_of(leaf, USLIP_ON_CELLS);
  const bool by_cells = cells.ghosts || location == USLIP_ON_CELLS;
  const marks* deciding = by_cells ? &cells : &points;
  uslip_range originals[3] = {USLIP_EMPTY_RANGE, USLIP_EMPTY_RANGE, USLIP_EMPTY_RANGE};
  if (deciding->ghosts) {
    find_originals(deciding, originals);
  }
  for (int a = 0; a < 3; ++a) {
    const uslip_range own = {originals[a].low,
                             uslip_min(originals[a].high + by_cells, points.size[a])};
    nodes[a] = own.high - 2 >= own.low ? own : (uslip_range){0, points.size[a]};
  }
}
