#include "io/magnetogram_axes.h"

#include "base/vector.h"
#include "io/file.h"

#include <stdio.h>

static const double degree = USLIP_PI / 180;

static void assume(uslip_map_axes* axes, const char* sentences) {
  const size_t used = strlen(axes->assumption);
  snprintf(axes->assumption + used, sizeof axes->assumption - used, "%s%s", used ? " " : "",
           sentences);
}

static bool says(const uslip_fits_axis* axis, const char* word) {
  return strstr(axis->wording, word) != NULL;
}

static bool is_close(double value, double expected) {
  return fabs(value - expected) <= 1e-3 * expected;
}

static bool is_complete(const uslip_fits_axis* axis) {
  return axis->stated == 3 && axis->step != 0;
}

/* Whether the standard's defaults may stand for the keywords that are missing. */
static bool takes_defaults(const uslip_fits_axis* axis) {
  return axis->stated > 0 && axis->step != 0 && uslip_fits_projection(axis);
}

/* FITS counts pixels from 1, at their centres, so edge 0 is at 0.5. */
static double at_edge(const uslip_fits_axis* axis, double edge) {
  return axis->value + (edge + 0.5 - axis->pixel) * axis->step;
}

static double span_of(const uslip_fits_axis* axis) {
  return (double)axis->size * fabs(axis->step);
}

static bool is_centred(const uslip_fits_axis* axis) {
  return fabs(axis->pixel - ((double)axis->size + 1) / 2) <= 1;
}

/* Whether the centres of the first and last pixel are so far apart, and not their outer edges. */
static bool centres_span(const uslip_fits_axis* axis, double span) {
  const double half_step = fabs(axis->step) / 2;
  return is_close(span_of(axis) - 2 * half_step, span) && span_of(axis) - span > half_step;
}

static bool reaches_across(const uslip_fits_axis* axis, double span) {
  return is_close(span_of(axis), span) || centres_span(axis, span);
}

/* The header describes a whole map, about its middle, that is of another size than this one. */
static bool was_rebinned(const uslip_fits_world* world) {
  const uslip_fits_axis* columns = &world->longitude;
  return is_complete(columns) && is_complete(&world->latitude) && !is_centred(columns) &&
         !is_centred(&world->latitude) &&
         fabs(2 * columns->pixel - 1 - 360 / fabs(columns->step)) <= 2;
}

/* Longitudes */

static double angle_between(double a, double b) {
  return fabs(remainder(a - b, 360));
}

/* HMI calls its axis longitude, but gives Carrington time, which is minus that. Scripts often mend
 * only its value or only its step. The pixels stay as they were, in order of growing longitude. */
static void mend_hmi_axis(const uslip_map_header* header, uslip_fits_axis* columns,
                          uslip_map_axes* axes) {
  const uslip_fits_axis stated = *columns;
  const double slack = fmax(1, fabs(stated.step));
  const bool is_hmi = fabs(header->middle_time) > 720 && is_centred(&stated);
  const bool is_time =
      stated.value > 720 || (is_hmi && angle_between(stated.value, header->middle_time) < 1e-3);
  if (is_time || (is_hmi && angle_between(stated.value, -header->middle_time) <= slack)) {
    columns->value = is_time ? -stated.value : stated.value;
    columns->step = fabs(stated.step);
  } else if (is_hmi) {
    assume(axes, "CRVAL1 disagrees with HMI's CARRTIME, and is taken to be right. If it is not, "
                 "open the map with its original header.");
  }
  const bool is_original = stated.value > 720 && stated.step < 0;
  if (!is_original &&
      (columns->step != stated.step || angle_between(columns->value, stated.value) > 1e-3)) {
    assume(axes, "CRVAL1 and CDELT1 look like HMI's Carrington time, partly changed to longitude. "
                 "The pixels are taken to lie as in HMI's own map. If they do not, give both "
                 "keywords as longitude and remove CARRTIME.");
  }
}

/* The first axis as Carrington longitude. */
static uslip_fits_axis carrington_axis(const uslip_map_header* header, uslip_map_axes* axes) {
  uslip_fits_axis columns = header->world.longitude;
  if (says(&columns, "time")) {
    columns.value = -columns.value;
    columns.step = -columns.step;
  } else if (says(&columns, "hgln") && !isnan(header->earth_longitude)) {
    columns.value += header->earth_longitude;
  } else if (says(&columns, "hgln")) {
    assume(axes, "The longitudes are Stonyhurst's, and are left so: the header lacks both CRLN_OBS "
                 "and DATE-OBS. Add one of them to get Carrington's.");
  } else if (uslip_fits_projection(&columns) && !says(&columns, "crln")) {
    assume(axes, "The longitudes are of an unknown kind (CTYPE1), and are taken as Carrington's.");
  } else {
    mend_hmi_axis(header, &columns, axes);
  }
  return columns;
}

static bool gives_longitudes(const uslip_map_header* header) {
  const uslip_fits_axis* columns = &header->world.longitude;
  return is_complete(columns) ||
         (takes_defaults(columns) && reaches_across(columns, 360) && isnan(header->spare_edge));
}

static uslip_status find_first_longitude(uslip_context* context, const uslip_map_header* header,
                                         uslip_map_axes* axes, double* edge, double* step) {
  const double size = (double)header->world.longitude.size;
  *step = 360 / size;
  if (!gives_longitudes(header)) {
    *edge = isnan(header->ruling_edge) ? header->spare_edge : header->ruling_edge;
    if (isnan(*edge)) {
      *edge = 0;
      assume(axes, "The header gives no longitudes. They are taken to run from 0 to 360.");
    }
    return USLIP_OK;
  }
  const uslip_fits_axis columns = carrington_axis(header, axes);
  *edge = isnan(header->ruling_edge) ? at_edge(&columns, 0) : header->ruling_edge;
  if (size > 2 && centres_span(&columns, 360)) {
    *step = 360 / (size - 1); /* the last column repeats the first */
  } else if (!reaches_across(&columns, 360) && !was_rebinned(&header->world)) {
    return USLIP_REFUSE(context,
                        "Its columns span %.6g degrees (NAXIS1 times CDELT1), not 360. Open a "
                        "synoptic map of the whole Sun.",
                        span_of(&columns));
  }
  *step = copysign(*step, columns.step);
  return USLIP_OK;
}

static uslip_status place_columns(uslip_context* context, const uslip_map_header* header,
                                  uslip_map_axes* axes) {
  double edge;
  double step;
  USLIP_TRY(find_first_longitude(context, header, axes, &edge, &step));
  if (!(fabs(edge) < 1e9)) {
    return USLIP_REFUSE(context, "Its first longitude is %g. Correct CRVAL1 and CRPIX1.", edge);
  }
  axes->columns_run_west = step > 0;
  axes->columns = llround(360 / fabs(step));
  edge -= 360 * floor(edge / 360 + 0.01); /* an edge just short of 0 stays there */
  for (int64_t k = 0; k <= axes->columns; ++k) {
    axes->phi[k] = (edge + (double)k * fabs(step)) * degree;
  }
  return USLIP_OK;
}

/* Latitudes. The ends of the rows are their first and last edge, where -1 and 1 are the poles. */

static uslip_row_spacing spacing_in(const uslip_map_header* header) {
  const uslip_fits_axis* rows = &header->world.latitude;
  const char* projection = uslip_fits_projection(rows);
  if (projection && !says(rows, "-cea") && !says(rows, "-car")) {
    return USLIP_ROWS_FROM_HEADER;
  }
  if (header->row_spacing == USLIP_ROWS_IN_SINE_LATITUDE || says(rows, "sin") ||
      says(rows, "cea")) {
    return USLIP_ROWS_IN_SINE_LATITUDE;
  }
  const bool named = projection || says(rows, "crlt") || says(rows, "hglt") ||
                     (says(rows, "lat") && !says(rows, "colat"));
  return named ? USLIP_ROWS_IN_LATITUDE : header->row_spacing;
}

/* The north pole's coordinate. The standard's equal-area axis is the sine times 180 / pi, but most
 * maps give the sine itself, even under a unit of degrees. */
static double pole_of(const uslip_fits_axis* rows, bool sine) {
  const double in_radians = sine ? 1 : USLIP_PI / 2;
  const bool in_degrees = span_of(rows) > 10 || rows->has_angle_unit;
  return in_degrees && !reaches_across(rows, 2 * in_radians) ? in_radians / degree : in_radians;
}

/* Leaves the ends alone, and returns false, if the rows would pass a pole. */
static bool find_row_ends(const uslip_fits_axis* rows, bool sine, double ends[2]) {
  const double size = (double)rows->size;
  const double pole = pole_of(rows, sine);
  const double first = at_edge(rows, 0) / pole;
  const double last = at_edge(rows, size) / pole;
  /* Whole maps often have a rounded step, or a reference pixel that is out by up to one. */
  if (reaches_across(rows, 2 * pole) && fabs(first + last) / 2 <= 1.01 * fabs(rows->step) / pole) {
    ends[1] = copysign(centres_span(rows, 2 * pole) ? size / (size - 1) : 1, rows->step);
    ends[0] = -ends[1];
    return true;
  }
  if (!(fabs(first) <= 1.001 && fabs(last) <= 1.001 && fabs(last - first) > 1e-3)) {
    return false;
  }
  ends[0] = first;
  ends[1] = last;
  return true;
}

/* By the standard, a reference point off the equator tilts the map. Many writers mean only the
 * latitude of a row by it, and must do so if the rows then reach exactly from pole to pole. */
static uslip_status follow_row_axis(uslip_context* context, const uslip_fits_world* world,
                                    bool sine, uslip_map_axes* axes, double ends[2]) {
  const bool is_possible = find_row_ends(&world->latitude, sine, ends);
  const bool is_shifted_whole = world->latitude.value != 0 && fabs(ends[1] - ends[0]) >= 2;
  if (world->is_oblique && (!is_possible || world->latitude.value == 0)) {
    return USLIP_REFUSE(context,
                        "Its projection is oblique: CRVAL2, LATPOLE or PV1_2 tilts it against the "
                        "equator. Reproject it, or choose the Row Spacing if it is upright.");
  }
  if (!is_possible) {
    assume(axes, "The header's latitudes (CRPIX2, CDELT2) are impossible. The rows are taken to "
                 "reach from pole to pole.");
  } else if (world->is_oblique && !is_shifted_whole) {
    assume(axes, "CRVAL2 is taken as the latitude of row CRPIX2, though by the FITS standard it "
                 "tilts the map. If the map is tilted, reproject it; if not, put CRPIX2 on the "
                 "equator.");
  }
  return USLIP_OK;
}

static uslip_status place_rows(uslip_context* context, const uslip_map_header* header,
                               uslip_row_spacing chosen, uslip_map_axes* axes) {
  const uslip_fits_axis* rows = &header->world.latitude;
  const uslip_row_spacing spacing = chosen == USLIP_ROWS_FROM_HEADER ? spacing_in(header) : chosen;
  if (spacing == USLIP_ROWS_FROM_HEADER) {
    return USLIP_REFUSE(context,
                        "Its header does not say that the rows are even in latitude or in sine "
                        "latitude (CTYPE2 is '%s'). If they are, choose the Row Spacing. If not, "
                        "reproject the map to CAR or CEA.",
                        rows->type);
  }
  const bool sine = spacing == USLIP_ROWS_IN_SINE_LATITUDE;
  double ends[2] = {rows->step < 0 ? 1 : -1, rows->step < 0 ? -1 : 1};
  if (was_rebinned(&header->world)) {
    assume(axes, "The header describes a map of another size, so this one was rebinned. It is "
                 "taken to cover the same whole Sun.");
  } else if (chosen == USLIP_ROWS_FROM_HEADER && (is_complete(rows) || takes_defaults(rows))) {
    USLIP_TRY(follow_row_axis(context, &header->world, sine, axes, ends));
  }
  axes->rows_run_north = ends[1] > ends[0];
  for (int64_t j = 0; j <= rows->size; ++j) {
    const double along = (double)j / (double)rows->size;
    const double north = (1 - along) * fmax(ends[0], ends[1]) + along * fmin(ends[0], ends[1]);
    const double clipped = fmax(-1, fmin(north, 1));
    axes->theta[j] = sine ? acos(clipped) : (1 - clipped) * USLIP_PI / 2;
  }
  return USLIP_OK;
}

static bool shows_disc(const uslip_fits_axis* columns) {
  const bool is_heliographic = says(columns, "crln") || says(columns, "hgln");
  return says(columns, "hpln") || (says(columns, "arcsec") && !is_heliographic);
}

uslip_status uslip_place_pixels(uslip_context* context, const uslip_map_header* header,
                                uslip_row_spacing spacing, uslip_map_axes* axes) {
  axes->assumption[0] = '\0';
  if (shows_disc(&header->world.longitude)) {
    return USLIP_REFUSE(context, "It is an image of the solar disc. Open a synoptic map.");
  }
  if (header->world.is_rotated) {
    return USLIP_REFUSE(context, "Its rows do not follow circles of latitude: CROTA2, PCi_j or "
                                 "CDi_j turns the image. Reproject it to an upright map.");
  }
  USLIP_TRY(place_columns(context, header, axes));
  return place_rows(context, header, spacing, axes);
}
