/* The steps are read from the nearest to the farthest, and the field is followed between the points
 * and the cells on the way. A step that is not in the table leaves the field as it is. */
#include "filters/past.h"

#include "filters/dataset.h"
#include "uslip/upstream.h"

#include <string.h>

typedef enum {
  PASSES,
  AVERAGES_TO_POINTS,
  AVERAGES_TO_CELLS,
  RESAMPLES,
  PROBES, /* resamples onto another input, and keeps the field data of that */
  PICKS,  /* every sample, or one in a few, whose indices then change */
  MAY_WARP,
  SLICES,
  TRANSFORMS,
  IS_ORIGIN,
  MAKES_FIELD
} effect;

/* The first row that is part of a class's name applies. */
static const struct {
  const char* name;
  effect does;
} EFFECTS[] = {{"CellDataToPointData", AVERAGES_TO_POINTS},
               {"PointDataToCellData", AVERAGES_TO_CELLS},
               {"ResampleToImage", RESAMPLES},
               {"ResampleWithDataSet", PROBES},
               {"ProbeFilter", PROBES},
               {"PointInterpolator", PROBES},
               {"ExtractVOI", PICKS},
               {"ExtractGrid", PICKS},
               {"ExtractRectilinearGrid", PICKS},
               {"vtkWarp", MAY_WARP},
               {"ArrayCalculator", MAY_WARP},
               {"ProgrammableFilter", MAY_WARP},
               {"SliceDataSet", SLICES},
               {"Cutter", SLICES},
               {"TransformFilter", TRANSFORMS},
               {"vtkUSlipRebuildGrid", PASSES},
               {"vtkUSlipPFSS", MAKES_FIELD},
               {"vtkUSlip", IS_ORIGIN}};

/* A part of the text of the steps. */
typedef struct {
  const char* start;
  size_t length;
} span;

/* Takes from `rest` what comes before the separator. */
static span next_part(span* rest, char separator) {
  const char* end = memchr(rest->start, separator, rest->length);
  const span part = {rest->start, end ? (size_t)(end - rest->start) : rest->length};
  const size_t used = part.length + (end != NULL);
  *rest = (span){rest->start + used, rest->length - used};
  return part;
}

static span steps_of(const uslip_dataset* data) {
  const uslip_named_array* text =
      uslip_find_array(&data->upstream_fields, USLIP_STEPS_ARRAY, USLIP_IN_FIELD_DATA);
  const bool is_text = text && text->type == USLIP_VALUES_UINT8 && text->data;
  return is_text ? (span){text->data, (size_t)uslip_value_count(text)} : (span){"", 0};
}

/* Whether the name of a step's class has this part. */
static bool is_of_class(span step, const char* part) {
  const span name = next_part(&step, '\t');
  bool found = false;
  for (size_t n = 0; n + strlen(part) <= name.length && !found; ++n) {
    found = memcmp(name.start + n, part, strlen(part)) == 0;
  }
  return found;
}

static effect effect_of(span step) {
  for (size_t n = 0; n < sizeof EFFECTS / sizeof *EFFECTS; ++n) {
    if (is_of_class(step, EFFECTS[n].name)) {
      return EFFECTS[n].does;
    }
  }
  return PASSES;
}

/* Whether a step has this word after its class, or with `rest` null any word that starts so. */
static bool has_word(span step, const char* start, const char* rest) {
  const size_t first = strlen(start);
  bool found = false;
  for (next_part(&step, '\t'); step.length > 0 && !found;) {
    const span word = next_part(&step, '\t');
    found = word.length >= first && memcmp(word.start, start, first) == 0 &&
            (!rest || (word.length == first + strlen(rest) &&
                       memcmp(word.start + first, rest, strlen(rest)) == 0));
  }
  return found;
}

/* Where a step's output has the field, given where the next has it. If a later filter made the
 * field from other arrays, they stand for it. */
static bool is_on_cells(span step, const char* field, bool is_later) {
  bool on_points = has_word(step, "points ", field);
  bool on_cells = has_word(step, "cells ", field);
  if (!on_points && !on_cells) {
    on_points = has_word(step, "points ", NULL);
    on_cells = has_word(step, "cells ", NULL);
  }
  return on_points == on_cells ? is_later : on_cells;
}

static unsigned events_of(span step, bool from_cells, bool to_cells) {
  const bool moved = has_word(step, "moved", "");
  switch (effect_of(step)) {
  case AVERAGES_TO_POINTS:
    return USLIP_BESIDE_AVERAGES | (from_cells && !to_cells ? USLIP_AVERAGED_TO_POINTS : 0);
  case AVERAGES_TO_CELLS:
    return to_cells && !from_cells ? USLIP_AVERAGED_TO_CELLS : 0;
  case RESAMPLES:
  case PROBES:
    return USLIP_RESAMPLED | (from_cells ? USLIP_RESAMPLED_FROM_CELLS : 0);
  case PICKS:
    return moved && from_cells ? USLIP_THINNED_CELLS : 0;
  case MAY_WARP:
    return moved ? USLIP_RESHAPED : 0;
  case SLICES:
    return USLIP_WAS_SOLID;
  default:
    return 0;
  }
}

/* Takes from `rest` the steps of one path. */
static span next_path(span* rest) {
  span path = {rest->start, 0};
  for (span step = next_part(rest, '\n'); step.length > 0; step = next_part(rest, '\n')) {
    path.length = (size_t)(step.start - path.start) + step.length;
  }
  return path;
}

static span main_path(const uslip_dataset* data) {
  span steps = steps_of(data);
  return next_path(&steps);
}

/* Append Attributes renames an array that its main input has too. */
static bool brings_field(span step, span before, const char* field, bool on_cells) {
  return !has_word(step, "aside", "") ||
         (has_word(before, on_cells ? "cells " : "points ", field) &&
          !has_word(step, on_cells ? "taken cells " : "taken points ", field));
}

static uslip_past own_past(span steps, const uslip_choice* field) {
  uslip_past past = {0, 0};
  bool to_cells = field->location == USLIP_ON_CELLS;
  for (span step = next_part(&steps, '\n'); step.length > 0;) {
    const span before = next_part(&steps, '\n');
    if (!brings_field(step, before, field->name, to_cells)) {
      return (uslip_past){0, 0};
    }
    const effect does = effect_of(step);
    const bool from_cells = is_on_cells(before, field->name, to_cells);
    const bool has_field = has_word(step, to_cells ? "cells " : "points ", field->name);
    const unsigned events = events_of(step, from_cells, to_cells) |
                            (does == TRANSFORMS && has_field ? USLIP_TRANSFORMED : 0) |
                            (has_word(step, "solid", "") ? USLIP_WAS_SOLID : 0) |
                            (does >= IS_ORIGIN ? USLIP_HAS_ORIGIN : 0);
    past.since_origin |= past.ever & USLIP_HAS_ORIGIN ? 0 : events;
    past.ever |= events;
    to_cells = from_cells;
    step = does == MAKES_FIELD ? (span){"", 0} : before;
  }
  return past;
}

static unsigned on_any_process(const uslip_run* run, unsigned events) {
  unsigned all = 0;
  for (unsigned event = 1; event <= USLIP_HAS_ORIGIN; event *= 2) {
    all |= uslip_any_process(run->processes, events & event) ? event : 0;
  }
  return all;
}

uslip_past uslip_find_past(const uslip_run* run, const uslip_dataset* data,
                           const uslip_choice* field) {
  uslip_past past = {0, 0};
  for (span paths = steps_of(data); paths.length > 0 && data->leaf_count > 0;) {
    const uslip_past own = own_past(next_path(&paths), field);
    past.ever |= own.ever;
    past.since_origin |= own.since_origin;
  }
  past.ever = on_any_process(run, past.ever);
  past.since_origin = on_any_process(run, past.since_origin);
  return past;
}

bool uslip_has_foreign_fields(const uslip_dataset* data) {
  effect does = PASSES;
  for (span steps = main_path(data); steps.length > 0 && does != PROBES && does < IS_ORIGIN;) {
    does = effect_of(next_part(&steps, '\n'));
  }
  return does == PROBES;
}

bool uslip_may_have_remade_arrays(const uslip_dataset* data) {
  for (span steps = main_path(data); steps.length > 0;) {
    const span step = next_part(&steps, '\n');
    if (is_of_class(step, "vtkUSlipPrepareField")) {
      return false;
    }
    if (is_of_class(step, "Calculator") || is_of_class(step, "Programmable") ||
        is_of_class(step, "MergeVector") || is_of_class(step, "Rename")) {
      return true;
    }
  }
  return false;
}

static bool finds_unturned(span steps, const char* vector, const char* since) {
  while (steps.length > 0) {
    const span step = next_part(&steps, '\n');
    if (is_of_class(step, since) || is_of_class(step, "Calculator") ||
        is_of_class(step, "Programmable")) {
      return false;
    }
    if (has_word(step, "unturned ", vector)) {
      return true;
    }
  }
  return false;
}

bool uslip_is_unturned(const uslip_run* run, const char* vector, const char* since) {
  return uslip_any_process(run->processes, finds_unturned(steps_of(run->inputs), vector, since));
}

bool uslip_is_overwritten(const uslip_run* run, const char* name) {
  bool found = false;
  for (span steps = main_path(run->inputs); steps.length > 0 && !found;) {
    const span step = next_part(&steps, '\n');
    if (effect_of(step) >= IS_ORIGIN) {
      break;
    }
    found = (is_of_class(step, "Calculator") || is_of_class(step, "Gradient")) &&
            has_word(step, "remade ", name);
  }
  return uslip_any_process(run->processes, found);
}
