/* Each doubt is said by the first of our filters after the step that raised it. */
#include "filters/sampling_doubts.h"

#include "domain/domain.h"
#include "filters/interpolated.h"
#include "filters/turns.h"

static bool has_happened(const uslip_grids* grids, uslip_event event) {
  return grids->past.since_origin & event;
}

void uslip_note_cut_plane(uslip_geometry geometry, int coordinate, uslip_sentences* doubts) {
  uslip_add_sentence(doubts,
                     "This plane was cut from a three-dimensional grid, and the field is taken to "
                     "be constant along %s. If it is not, use the whole grid, and cut the result.",
                     uslip_coordinate_name(geometry, coordinate));
}

static void note_cut(const uslip_grids* grids, uslip_sentences* doubts) {
  for (int c = 0; c < 3 && has_happened(grids, USLIP_WAS_SOLID); ++c) {
    if (grids->domain->symmetric[c]) {
      uslip_note_cut_plane(grids->domain->geometry, c, doubts);
      return;
    }
  }
}

static void note_thinning(const uslip_grids* grids, uslip_sentences* doubts) {
  if (has_happened(grids, USLIP_THINNED_CELLS)) {
    uslip_add_sentence(doubts,
                       "A sample rate has kept the first cell of each group, so '%s' is off centre "
                       "in the larger cells, and results are wrong. Use the whole grid here, and "
                       "thin out only the results.",
                       grids->field.name);
  }
}

static uslip_axis_measure measure_of(const uslip_grids* grids, int coordinate) {
  const uslip_axis_measure* axes = grids->record.axes;
  return axes[axes[0].coordinate == coordinate ? 0 : axes[1].coordinate == coordinate ? 1 : 2];
}

/* Points may stop a step short of an axis or of a turn. Cells may not. */
static bool stops_short_of_pole(const uslip_grids* grids) {
  const uslip_domain* domain = grids->domain;
  const int c = uslip_polar_coordinate_of(domain->geometry);
  const int azimuth = uslip_azimuth_of(domain->geometry);
  const double reach = 1.6 * measure_of(grids, c).spacing; /* from the centres of the last cells */
  const bool is_sphere = domain->geometry == USLIP_SPHERICAL;
  return (domain->period[azimuth] > 0 || domain->symmetric[azimuth]) &&
         ((!domain->pole[0] && domain->low[c] < reach) ||
          (is_sphere && !domain->pole[1] && USLIP_PI - domain->high[c] < reach));
}

static void note_open_turn(const uslip_grids* grids, uslip_sentences* doubts) {
  const uslip_domain* domain = grids->domain;
  const int azimuth = uslip_azimuth_of(domain->geometry);
  const uslip_axis_measure phi = measure_of(grids, azimuth);
  const bool is_converted = has_happened(grids, USLIP_AVERAGED_TO_CELLS);
  const bool lacks_a_cell = domain->period[azimuth] == 0 && !domain->symmetric[azimuth] &&
                            fabs(2 * USLIP_PI - phi.span - phi.spacing) < 0.1 * phi.spacing;
  if (lacks_a_cell && (is_converted || !has_happened(grids, USLIP_HAS_ORIGIN))) {
    uslip_add_sentence(doubts,
                       "The cells leave a gap of one cell in phi, so the seam and any poles are "
                       "walls. Point Data to Cell Data does that to a turn with no repeated plane. "
                       "Use the point data, or supply the missing cells.");
  } else if (is_converted && stops_short_of_pole(grids)) {
    uslip_add_sentence(doubts, "After Point Data to Cell Data the cells stop short of the polar "
                               "axis, which is now a wall. Use the point data.");
  }
}

/* The points do not show which way round such a cell goes, or that it goes round at all. Prepare
 * Field and the readers turn the vectors to suit, and leave a record. */
static void note_wide_cell(const uslip_grids* grids, uslip_sentences* doubts) {
  const int azimuth = uslip_azimuth_of(grids->domain->geometry);
  const double width = measure_of(grids, azimuth).span;
  if (grids->domain->symmetric[azimuth] && !grids->has_record && fabs(sin(width)) < 1e-5) {
    uslip_add_sentence(doubts,
                       "The one cell along phi is a whole or a half turn, so its centre is in "
                       "doubt. '%s' is taken to be the vector at phi = %.4g. To be sure, give its "
                       "components along r and the angles to USlip Prepare Field.",
                       grids->field.name, grids->domain->low[azimuth]);
  }
}

static bool has_cells_along_phi(const uslip_run* run, const uslip_grids* grids) {
  const int64_t* size = grids->count > 0 ? grids->blocks->size : (int64_t[]){1, 1, 1};
  return uslip_any_process(run->processes, size[0] > 1 && size[1] > 1 && size[2] > 1);
}

void uslip_warn_of_sampling(const uslip_run* run, const uslip_grid_settings* settings,
                            const uslip_grids* grids, bool knows_axes) {
  const uslip_domain* domain = grids->domain;
  uslip_sentences doubts = {0};
  if (grids->components != 3 || settings->options.wall_only) {
    return;
  }
  if (!knows_axes) {
    note_cut(grids, &doubts);
  }
  note_thinning(grids, &doubts);
  if (!settings->ignores_masks) { /* Prepare Field knows which components need turning */
    uslip_note_unturned_field(run, grids, &doubts);
  }
  if (uslip_is_staircase(run, grids)) {
    uslip_add_sentence(
        &doubts,
        "'%s' has been resampled from cells, and each point took the value of the "
        "nearest cell. Sigma, Twist, Voltage, Q and the nulls of such a staircase are "
        "wrong. Use the cell data here, and resample only for display.",
        grids->field.name);
  }
  if (uslip_has_averaged_bad_ghosts(grids)) {
    uslip_add_sentence(&doubts,
                       "Cell Data to Point Data has averaged ghost cells that hold no data into "
                       "'%s', which now jumps at the faces of blocks. Use the cell data here.",
                       grids->field.name);
  }
  if (domain->cell_centred && uslip_azimuth_of(domain->geometry) >= 0) {
    note_open_turn(grids, &doubts);
    if (!settings->ignores_masks && has_cells_along_phi(run, grids)) {
      note_wide_cell(grids, &doubts);
    }
  }
  uslip_warn_in_sentences(run, &doubts);
}

/* Sigma does not depend on the field's strength, so an even scale matters only with units. */
void uslip_warn_of_scaled_field(const uslip_run* run, const uslip_grids* grids,
                                const uslip_motion* motion) {
  const double stretch = uslip_greatest_stretch(motion);
  if (!has_happened(grids, USLIP_TRANSFORMED) || uslip_text(run->properties, "SuppliedCurlB")[0]) {
    return; /* the check of a supplied curl speaks of the scale */
  }
  if (uslip_is_uneven(motion)) {
    uslip_warn(
        run,
        "Transform has stretched the vector '%s' along with the grid, which changes its "
        "direction. To change only the grid, give the spacing to the reader. Or set the Scale "
        "back to 1, and add a Calculator with Coordinate Results.",
        grids->field.name);
  } else if (fabs(stretch - 1) > 1e-3 && uslip_is_on(run->properties, "OutputCurrentDensity") &&
             uslip_integer(run->properties, "Units") != USLIP_SCALED &&
             fabs(stretch * uslip_number(run->properties, "FieldScale") - 1) > 1e-3) {
    uslip_warn(run,
               "Transform has multiplied '%s' by %.6g along with the grid, and CurrentDensity and "
               "Voltage grow with it. Leave out that scale, and give it as Length Scale.",
               grids->field.name, stretch);
  }
}
