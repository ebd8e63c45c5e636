/* The header is a run of 4-byte integers and logicals, 8-byte reals and names, with no padding. */
#include "io/amrvac_header.h"

#include "base/values.h"
#include "io/text.h"

#include <math.h>

/* The integers with which the file starts. */
enum {
  VERSION,
  TREE_OFFSET,
  BLOCKS_OFFSET,
  VARIABLES,
  DIRECTIONS,
  DIMENSIONS,
  DEEPEST_LEVEL,
  LEAVES,
  PARENTS,
  STEP,
  COUNTS
};

enum {
  KNOWN_VERSION = 5,
  LONGEST_HEADER = 16 << 10
};

/* Beyond the end it gives zeros, so that one check at the last serves for every item. */
typedef struct {
  const uslip_file* file;
  uint8_t bytes[LONGEST_HEADER];
  int64_t size;
  int64_t next;
} cursor;

static const uint8_t* take(cursor* at, int width) {
  static const uint8_t zeros[USLIP_AMRVAC_NAME_WIDTH];
  at->next += width;
  return at->next <= at->size ? at->bytes + at->next - width : zeros;
}

static int32_t take_integer(cursor* at) {
  return uslip_int32_at(at->file, take(at, 4));
}

static double take_real(cursor* at) {
  return uslip_real_at(at->file, take(at, 8), USLIP_FLOAT64);
}

static void take_name(cursor* at, uslip_amrvac_name name) {
  uslip_copy_name(take(at, USLIP_AMRVAC_NAME_WIDTH), USLIP_AMRVAC_NAME_WIDTH, name);
}

static bool is_within(int32_t value, int32_t low, int32_t high) {
  return value >= low && value <= high;
}

static uslip_status damaged(uslip_context* context, const char* what) {
  return USLIP_REFUSE(context, "Its header has impossible %s." USLIP_COPY_AGAIN, what);
}

bool uslip_amrvac_starts_like_snapshot(uslip_context* context, uslip_file* file) {
  uint8_t start[4 * COUNTS];
  if (uslip_file_read(context, file, 0, sizeof start, start) != USLIP_OK) {
    return false;
  }
  file->big_endian = start[0] == 0;
  return is_within(uslip_int32_at(file, start + 4 * VERSION), 3, 20) &&
         is_within(uslip_int32_at(file, start + 4 * DIRECTIONS), 1, 3) &&
         is_within(uslip_int32_at(file, start + 4 * DIMENSIONS), 1, 3);
}

static uslip_status check_kind(uslip_context* context, const int32_t counts[COUNTS]) {
  if (counts[VERSION] != KNOWN_VERSION) {
    return USLIP_REFUSE(context,
                        "It is in version %d of AMRVAC's format, and only version 5 is read. "
                        "Restart from it with AMRVAC 3, and save a snapshot.",
                        counts[VERSION]);
  }
  if (counts[DIMENSIONS] == 1) {
    return USLIP_REFUSE(context, "The run has one dimension. Choose a run with two or three.");
  }
  return USLIP_OK;
}

static uslip_status take_counts(uslip_context* context, cursor* at, uslip_amrvac_header* header) {
  int32_t counts[COUNTS];
  for (int i = 0; i < COUNTS; ++i) {
    counts[i] = take_integer(at);
  }
  USLIP_TRY(check_kind(context, counts));
  if (counts[TREE_OFFSET] < 0 || counts[LEAVES] < 1 || counts[PARENTS] < 0 ||
      !is_within(counts[VARIABLES], 1, USLIP_AMRVAC_MOST_NAMES) ||
      !is_within(counts[DIRECTIONS], counts[DIMENSIONS], 3)) {
    return damaged(context, "counts");
  }
  const int64_t leaf_flags = (int64_t)counts[LEAVES] + counts[PARENTS];
  header->leaves_offset = counts[TREE_OFFSET] + 4 * leaf_flags;
  header->blocks_offset = counts[BLOCKS_OFFSET];
  header->leaf_count = counts[LEAVES];
  header->dimensions = counts[DIMENSIONS];
  header->directions = counts[DIRECTIONS];
  header->name_count = counts[VARIABLES];
  header->time = take_real(at);
  return isfinite(header->time) ? USLIP_OK : damaged(context, "values for its time");
}

static uslip_status take_axes(uslip_context* context, cursor* at, uslip_amrvac_header* header) {
  uslip_amrvac_axis* axes = header->axes;
  axes[2] = (uslip_amrvac_axis){.cells = 1, .block_cells = 1};
  const int count = header->dimensions;
  for (int i = 0; i < 2 * count; ++i) {
    *(i < count ? &axes[i].start : &axes[i - count].end) = take_real(at);
  }
  for (int i = 0; i < 2 * count; ++i) {
    *(i < count ? &axes[i].cells : &axes[i - count].block_cells) = take_integer(at);
  }
  for (uslip_amrvac_axis* axis = axes; axis < axes + count; ++axis) {
    axis->periodic = take_integer(at) != 0;
    if (!(axis->start < axis->end) || !is_within(axis->block_cells, 1, axis->cells) ||
        axis->cells % axis->block_cells != 0) {
      return damaged(context, "sizes for the domain or its blocks");
    }
  }
  return USLIP_OK;
}

static uslip_status take_geometry(uslip_context* context, cursor* at, uslip_amrvac_header* header) {
  static const struct {
    const char* name;
    uslip_geometry geometry;
    int coordinates[3];
  } known[] = {{"Cartesian", USLIP_CARTESIAN, {0, 1, 2}},
               {"spherical", USLIP_SPHERICAL, {0, 1, 2}},
               {"polar", USLIP_CYLINDRICAL, {0, 1, 2}},
               {"cylindrical", USLIP_CYLINDRICAL, {0, 2, 1}}};
  uslip_amrvac_name name;
  take_name(at, name);
  for (size_t i = 0; i < sizeof known / sizeof known[0]; ++i) {
    if (uslip_after_words(name, known[i].name)) {
      header->geometry = known[i].geometry;
      for (int axis = 0; axis < 3; ++axis) {
        header->axes[axis].coordinate = known[i].coordinates[axis];
      }
      return USLIP_OK;
    }
  }
  return USLIP_REFUSE(context,
                      "Its geometry is '%s'. Choose a Cartesian, cylindrical, polar or spherical "
                      "run, or copy the file again.",
                      name);
}

static uslip_status take_names(uslip_context* context, uslip_pool* pool, cursor* at, int count,
                               uslip_amrvac_name** names) {
  USLIP_NEED(*names = uslip_pool_take(context, pool, count, sizeof **names));
  for (int i = 0; i < count; ++i) {
    take_name(at, (*names)[i]);
  }
  return USLIP_OK;
}

static uslip_status take_constants(uslip_context* context, uslip_pool* pool, cursor* at,
                                   uslip_amrvac_header* header) {
  const int count = header->constant_count = take_integer(at);
  if (!is_within(count, 0, USLIP_AMRVAC_MOST_NAMES)) {
    return damaged(context, "counts");
  }
  USLIP_NEED(header->constants = uslip_pool_take(context, pool, count, sizeof(uslip_constant)));
  for (int i = 0; i < count; ++i) {
    header->constants[i].value = take_real(at);
  }
  uslip_amrvac_name* names;
  USLIP_TRY(take_names(context, pool, at, count, &names));
  for (int i = 0; i < count; ++i) {
    header->constants[i].name = names[i];
  }
  return USLIP_OK;
}

static uslip_status take_header(uslip_context* context, uslip_pool* pool, cursor* at,
                                uslip_amrvac_header* header) {
  USLIP_TRY(take_counts(context, at, header));
  USLIP_TRY(take_axes(context, at, header));
  USLIP_TRY(take_geometry(context, at, header));
  header->staggered = take_integer(at) != 0;
  USLIP_TRY(take_names(context, pool, at, header->name_count, &header->names));
  take_name(at, header->physics);
  return take_constants(context, pool, at, header);
}

uslip_status uslip_amrvac_read_header(uslip_context* context, uslip_pool* pool, uslip_file* file,
                                      uslip_amrvac_header* header) {
  if (!uslip_amrvac_starts_like_snapshot(context, file)) {
    return USLIP_REFUSE(context, "It is not an MPI-AMRVAC snapshot. Choose another reader.");
  }
  cursor at = {.file = file, .size = uslip_min(file->size, LONGEST_HEADER)};
  USLIP_TRY(uslip_file_read(context, file, 0, at.size, at.bytes));
  const uslip_status status = take_header(context, pool, &at, header);
  const bool is_cut = at.next > file->size; /* which is then the cause of any other fault */
  return is_cut ? uslip_file_require(context, file, 0, (double)at.next) : status;
}
