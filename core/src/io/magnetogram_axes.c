#include "io/magnetogram_axes.h"

#include "base/vector.h"
#include "io/file.h"

static const double degree = USLIP_PI / 180;

static bool says(const uslip_fits_axis* axis, const char* word) {
  return strstr(axis->wording, word) != NULL;
}

static bool is_close(double value, double expected) {
  return fabs(value - expected) <= 1e-3 * expected;
}

static bool is_complete(const uslip_fits_axis* axis) {
  return isfinite(axis->pixel) && isfinite(axis->value) && isfinite(axis->step) && axis->step != 0;
}

/* FITS counts pixels from 1, at their centres, so edge 0 is at 0.5. */
static double at_edge(const uslip_fits_axis* axis, double edge) {
  return axis->value + (edge + 0.5 - axis->pixel) * axis->step;
}

static bool is_centred(const uslip_fits_axis* axis) {
  return fabs(axis->pixel - ((double)axis->size + 1) / 2) <= 1;
}

/* The header describes a whole map, about its middle, that is of another size than this one. */
static bool was_rebinned(const uslip_map_header* header) {
  const uslip_fits_axis* columns = &header->columns;
  return is_complete(columns) && is_complete(&header->rows) && !is_centred(columns) &&
         !is_centred(&header->rows) &&
         fabs(2 * columns->pixel - 1 - 360 / fabs(columns->step)) <= 2;
}

/* MDI and HMI give Carrington time, which falls as longitude grows. */
static bool counts_time(const uslip_fits_axis* columns) {
  return says(columns, "time") || (columns->step < 0 && columns->value > 720);
}

static uslip_status find_first_longitude(uslip_context* context, const uslip_map_header* header,
                                         uslip_map_axes* axes, double* edge, double* step) {
  const uslip_fits_axis* columns = &header->columns;
  const double size = (double)columns->size;
  *step = 360 / size;
  if (!is_complete(columns)) {
    *edge = isfinite(header->adapt_edge) ? header->adapt_edge : header->gong_edge;
    if (!isfinite(*edge)) {
      *edge = 0;
      axes->assumption = "The header gives no longitudes. They are taken to run from 0 to 360.";
    }
    return USLIP_OK;
  }
  const double sign = counts_time(columns) ? -1 : 1;
  *edge = isfinite(header->adapt_edge) ? header->adapt_edge : sign * at_edge(columns, 0);
  if (size > 2 && !is_close(size * fabs(columns->step), 360) &&
      is_close((size - 1) * fabs(columns->step), 360)) {
    *step = 360 / (size - 1); /* the last column repeats the first */
  } else if (!is_close(size * fabs(columns->step), 360) && !was_rebinned(header)) {
    return USLIP_REFUSE(context,
                        "Its columns span %.6g degrees (NAXIS1 times CDELT1), not 360. Open a "
                        "synoptic map of the whole Sun.",
                        size * fabs(columns->step));
  }
  *step = copysign(*step, sign * columns->step);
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

static uslip_row_spacing spacing_in(const uslip_map_header* header) {
  const uslip_fits_axis* rows = &header->rows;
  if (header->adapt_row_type == 1 || says(rows, "sin") || says(rows, "cea")) {
    return USLIP_ROWS_IN_SINE_LATITUDE;
  }
  const bool named = says(rows, "-car") || (says(rows, "lat") && !says(rows, "colat"));
  return header->adapt_row_type == 0 || named ? USLIP_ROWS_IN_LATITUDE : USLIP_ROWS_FROM_HEADER;
}

/* The rows' first and last edge, where -1 and 1 are the poles. False if the header makes no sense.
 */
static bool find_row_ends(const uslip_fits_axis* rows, bool sine, double ends[2]) {
  const double size = (double)rows->size;
  const double span = size * fabs(rows->step);
  /* The standard's equal-area axis is the sine times 180 / pi; most maps give the sine itself. */
  const double pole = sine ? (span > 10 ? 1 / degree : 1) : (span > 10 ? 90 : USLIP_PI / 2);
  const double direction = copysign(1, rows->step);
  const bool centres_on_poles =
      !is_close(span, 2 * pole) && is_close(span * (1 - 1 / size), 2 * pole);
  if (is_close(span, 2 * pole) || centres_on_poles) {
    ends[1] = direction * (centres_on_poles ? size / (size - 1) : 1);
    ends[0] = -ends[1];
    return true;
  }
  ends[0] = at_edge(rows, 0) / pole;
  ends[1] = at_edge(rows, size) / pole;
  return fabs(ends[0]) <= 1.001 && fabs(ends[1]) <= 1.001 && fabs(ends[1] - ends[0]) > 1e-3;
}

static uslip_status place_rows(uslip_context* context, const uslip_map_header* header,
                               uslip_row_spacing chosen, uslip_map_axes* axes) {
  const uslip_fits_axis* rows = &header->rows;
  const uslip_row_spacing spacing = chosen == USLIP_ROWS_FROM_HEADER ? spacing_in(header) : chosen;
  if (spacing == USLIP_ROWS_FROM_HEADER) {
    return USLIP_REFUSE(context,
                        "Its header does not say whether the rows are even in latitude or in sine "
                        "latitude. If it is a synoptic map, choose the Row Spacing.");
  }
  const bool sine = spacing == USLIP_ROWS_IN_SINE_LATITUDE;
  double ends[2] = {rows->step < 0 ? 1 : -1, rows->step < 0 ? -1 : 1};
  double given[2];
  if (was_rebinned(header)) {
    axes->assumption = "The header describes a map of another size, so this one was rebinned. It "
                       "is taken to cover the same whole Sun.";
  } else if (chosen == USLIP_ROWS_FROM_HEADER && is_complete(rows)) {
    if (find_row_ends(rows, sine, given)) {
      memcpy(ends, given, sizeof ends);
    } else {
      axes->assumption = "The header's latitudes (CDELT2) are impossible. The rows are taken to "
                         "reach from pole to pole.";
    }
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

uslip_status uslip_place_pixels(uslip_context* context, const uslip_map_header* header,
                                uslip_row_spacing spacing, uslip_map_axes* axes) {
  axes->assumption = "";
  if (says(&header->columns, "hpln") || says(&header->columns, "arcsec")) {
    return USLIP_REFUSE(context, "It is an image of the solar disc. Open a synoptic map.");
  }
  USLIP_TRY(place_columns(context, header, axes));
  return place_rows(context, header, spacing, axes);
}
