#include "filters/turns.h"

#include "domain/domain.h"
#include "filters/motion.h"
#include "filters/past.h"

#include <string.h>

#define UNTURNED                                                                                   \
  "Transform has turned the grid but not the vector '%s', which now points the wrong way. Tick "   \
  "Transform All Input Vectors."

static const char ANY_OF_OURS[] = "vtkUSlip";
static const char PREPARE_FIELD[] = "vtkUSlipPrepareField";

void uslip_note_unturned_field(const uslip_run* run, const uslip_grids* grids,
                               uslip_sentences* doubts) {
  if (uslip_is_unturned(run, grids->field.name, ANY_OF_OURS)) {
    uslip_add_sentence(doubts, UNTURNED, grids->field.name);
  }
}

void uslip_warn_of_unturned_velocity(const uslip_run* run, const uslip_grids* grids,
                                     const uslip_choice* velocity) {
  const bool is_said = strcmp(velocity->name, grids->field.name) != 0 &&
                       uslip_is_unturned(run, grids->field.name, ANY_OF_OURS);
  if (!is_said && uslip_is_unturned(run, velocity->name, PREPARE_FIELD)) {
    uslip_warn(run, UNTURNED, velocity->name);
  }
}

/* Whether the axis that was recognised is the one that Transform has made of x, y or z. */
static bool follows(const uslip_frame* frame, const uslip_motion* motion, int axis) {
  const vec3 moved = motion->moved.unit[axis];
  const double along = frame ? vec3_dot(frame->axes.unit[axis], moved) : moved.e[axis];
  return along > 0.9999 * vec3_length(moved);
}

/* For components that Transform has left as they were. A curved basis needs only its polar axis. */
static bool keeps_basis(const uslip_domain* domain, const uslip_motion* motion,
                        uslip_geometry given) {
  const uslip_geometry basis = given == USLIP_AUTOMATIC ? domain->geometry : given;
  return given != USLIP_CARTESIAN && basis == domain->geometry && !motion->mirrors &&
         follows(domain->frame, motion, 2) &&
         (basis != USLIP_CARTESIAN || follows(domain->frame, motion, 0));
}

void uslip_warn_of_turned_components(const uslip_run* run, const uslip_grids* grids,
                                     const uslip_field_source* source,
                                     const uslip_components* components) {
  const uslip_motion motion = uslip_find_motion(run, run->inputs, NULL);
  const bool was_there =
      uslip_find_past(run, run->inputs, source->arrays).since_origin & USLIP_TRANSFORMED;
  const bool is_turned =
      !uslip_is_unturned(run, source->arrays->name, ANY_OF_OURS) && source->count == 1;
  const bool is_cartesian =
      components->basis == USLIP_CARTESIAN ||
      (components->basis == USLIP_AUTOMATIC && grids->domain->geometry == USLIP_CARTESIAN &&
       components->order != USLIP_AXIS_ORDER);
  const bool is_right =
      is_turned ? is_cartesian : keeps_basis(grids->domain, &motion, components->basis);
  uslip_matches names = uslip_source_names(source);
  if (uslip_share_first(run->processes, source->count > 0 && was_there && motion.turns && !is_right,
                        names.names, sizeof names.names)) {
    uslip_warn(run,
               "Transform has turned or mirrored the grid, and the components in %s no longer lie "
               "along the axes that they are taken for, so the field is wrong. Apply Prepare Field "
               "first, and Transform after it.",
               names.names);
  }
}
