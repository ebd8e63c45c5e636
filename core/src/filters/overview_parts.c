/* Lines, map and nulls come from the filters that make them for the user. The first process has
 * everything but the lines, which all share, and the isosurface of a lent domain. */
#include "filters/overview_parts.h"

#include "filters/inner_filter.h"
#include "halo/lending.h"
#include "scene/isosurface.h"
#include "trace/tracer.h"

#include <string.h>

extern const uslip_filter_type uslip_lines_filter;
extern const uslip_filter_type uslip_map_filter;
extern const uslip_filter_type uslip_nulls_filter;

typedef uslip_status leaf_taker(const uslip_overview* overview, const uslip_leaf* made,
                                uslip_overview_port port);

/* Returns whether the map has any gaps. */
static bool report_gaps(const uslip_overview* overview, const uslip_leaf* map) {
  const uslip_named_array* q = uslip_find_array(&map->arrays, "SLogQ", USLIP_ON_POINTS);
  int64_t unknown = 0;
  for (int64_t n = 0; n < q->tuples; ++n) {
    unknown += !isfinite(uslip_value_at(q, n));
  }
  if (unknown > 0) {
    uslip_add_sentence(overview->findings,
                       "SLogQ is not finite at %lld of the photosphere's %lld points.",
                       (long long)unknown, (long long)q->tuples);
  }
  return unknown > 0;
}

/* The warnings of a map without gaps are about details that the picture does not show. */
static void report(const uslip_overview* overview, uslip_filter* inner, uslip_overview_port port) {
  static const char* const prefaces[] = {[USLIP_LINES_PORT] = "In the field lines: ",
                                         [USLIP_PHOTOSPHERE_PORT] = "",
                                         [USLIP_NULLS_PORT] = "In the search for nulls: "};
  if (port != USLIP_PHOTOSPHERE_PORT ||
      (inner->outputs->leaf_count > 0 && report_gaps(overview, inner->outputs->leaves))) {
    uslip_take_findings(overview->run, inner, prefaces[port], overview->findings);
  }
}

/* Runs a filter on the input and on the port's present leaves, as seeds, and takes its result. */
static uslip_status draw_with(const uslip_overview* overview, const uslip_filter_type* type,
                              const uslip_property* settings, uslip_overview_port port,
                              leaf_taker* take) {
  uslip_run* run = overview->run;
  const uslip_dataset inputs[2] = {overview->input, run->outputs[port]};
  uslip_filter* inner = NULL;
  uslip_status status = uslip_run_inner_filter(run, type, settings, inputs, &inner);
  if (status == USLIP_OK && inner->outputs->leaf_count > 0) {
    status = take(overview, inner->outputs->leaves, port);
  }
  if (status == USLIP_OK) {
    report(overview, inner, port);
  }
  uslip_filter_destroy(inner);
  return uslip_together(run, status);
}

static uslip_status copy_arrays(uslip_run* run, const uslip_leaf* from, uslip_leaf* to) {
  for (int n = 0; n < from->arrays.count; ++n) {
    const uslip_named_array* array = &from->arrays.items[n];
    if (array->data) {
      USLIP_TRY(uslip_add_copy(run, &to->arrays, array, 0, array->tuples));
    }
  }
  return USLIP_OK;
}

static uslip_status write_facets(uslip_run* run, const uslip_facets* facets) {
  uslip_leaf* leaf = uslip_add_leaves(run, USLIP_ISOSURFACE_PORT, 1);
  USLIP_NEED(leaf);
  uslip_output points;
  uslip_output normals = {0};
  USLIP_TRY(uslip_make_points(run, leaf, facets->vertex_count, &points));
  if (facets->corners == 3) {
    USLIP_TRY(uslip_add_reals(run, &leaf->arrays, "Normals", USLIP_ON_POINTS, USLIP_FLOAT32, 3,
                              facets->vertex_count, &normals));
    uslip_set_role(leaf, "Normals", USLIP_ACTIVE_NORMALS);
  }
  for (int64_t n = 0; n < facets->vertex_count; ++n) {
    vec3_set(points, n, facets->vertices[n].position);
    if (normals.data) {
      vec3_set(normals, n, facets->vertices[n].normal);
    }
  }
  int64_t* connectivity = uslip_add_even_cells(run, leaf, facets->corners, facets->count);
  USLIP_NEED(connectivity);
  memcpy(connectivity, facets->connectivity, facets->count * facets->corners * sizeof(int64_t));
  return USLIP_OK;
}

uslip_status uslip_draw_isosurface(const uslip_overview* overview) {
  uslip_run* run = overview->run;
  const uslip_overview_choices* choices = overview->choices;
  uslip_facets facets = {0};
  uslip_status status = USLIP_OK;
  const bool has_share = run->processes->rank == 0 || uslip_is_lent(overview->photosphere.domain);
  if (has_share && choices->level > 0) {
    status =
        uslip_find_isosurface(run->context, &run->scratch, &overview->rates, choices->level,
                              choices->clearance, overview->tracing.tracer->sampler.size, &facets);
  }
  if (status == USLIP_OK && facets.count > 0) {
    status = write_facets(run, &facets);
  }
  uslip_release_facets(&facets);
  return uslip_together(run, status);
}

/* Whether a line has passed through a periodic side into the next copy of the box. */
static bool has_left(const uslip_domain* domain, vec3 position) {
  if (domain->geometry == USLIP_CURVILINEAR) {
    return false;
  }
  const vec3 at = uslip_coordinates_in(domain->geometry, domain->frame, position);
  bool left = false;
  for (int c = 0; c < 3; ++c) {
    const double middle = (domain->low[c] + domain->high[c]) / 2;
    left |= c != uslip_azimuth_of(domain->geometry) && domain->period[c] > 0 &&
            !domain->symmetric[c] && fabs(at.e[c] - middle) > 0.501 * domain->period[c];
  }
  return left;
}

/* The points of a line, either way from its seed, that come before it leaves the box. */
static uslip_range part_to_show(const uslip_domain* domain, const uslip_leaf* lines,
                                uslip_range whole) {
  const vec3* points = uslip_find_array(&lines->arrays, "Points", USLIP_IN_MESH)->data;
  const uslip_named_array* arc = uslip_find_array(&lines->arrays, "ArcLength", USLIP_ON_POINTS);
  int64_t seed = whole.low;
  while (seed + 2 < whole.high && uslip_value_at(arc, seed) < 0) {
    ++seed;
  }
  uslip_range part = {seed, seed + 2};
  while (part.low > whole.low && !has_left(domain, points[part.low - 1])) {
    --part.low;
  }
  while (part.high < whole.high && !has_left(domain, points[part.high])) {
    ++part.high;
  }
  return part;
}

static uslip_status copy_parts(uslip_run* run, const uslip_named_array* array,
                               const uslip_range* parts, uslip_leaf* leaf) {
  uslip_named_array model = *array;
  model.tuples = leaf->point_count;
  char* next = uslip_add_array(run, &leaf->arrays, model);
  USLIP_NEED(next);
  const size_t tuple_bytes = array->components * uslip_value_size(array->type);
  for (int64_t line = 0; line < leaf->cell_count; ++line) {
    const size_t bytes = uslip_range_length(parts[line]) * tuple_bytes;
    memcpy(next, (const char*)array->data + parts[line].low * tuple_bytes, bytes);
    next += bytes;
  }
  return USLIP_OK;
}

/* A guide field carries lines far out of the plane of a run that does not vary with z, say. */
static void project_on_plane(const uslip_domain* domain, vec3* points, int64_t count) {
  const uslip_geometry geometry = domain->geometry;
  for (int c = 0; c < 3; ++c) {
    const bool is_straight =
        geometry == USLIP_CARTESIAN || (geometry == USLIP_CYLINDRICAL && c == 2);
    for (int64_t n = 0; n < count && is_straight && domain->symmetric[c]; ++n) {
      vec3 at = uslip_coordinates_in(geometry, domain->frame, points[n]);
      at.e[c] = domain->low[c];
      points[n] = uslip_position_in(geometry, domain->frame, at);
    }
  }
}

/* The arrays on whole lines, such as their length, would not be true of the parts. */
static uslip_status take_lines(const uslip_overview* overview, const uslip_leaf* made,
                               uslip_overview_port port) {
  uslip_run* run = overview->run;
  const int64_t count = made->cell_count;
  const int64_t* whole = uslip_find_array(&made->arrays, "LineOffsets", USLIP_IN_MESH)->data;
  uslip_leaf* leaf = uslip_add_leaves(run, port, 1);
  USLIP_NEED(leaf);
  uslip_range* parts = uslip_pool_take(run->context, &run->scratch, count, sizeof *parts);
  USLIP_NEED(parts);
  int64_t* offsets =
      uslip_add_sequence(run, &leaf->arrays, "LineOffsets", USLIP_IN_MESH, 0, count + 1);
  USLIP_NEED(offsets);
  for (int64_t n = 0; n < count; ++n) {
    parts[n] =
        part_to_show(overview->photosphere.domain, made, (uslip_range){whole[n], whole[n + 1]});
    offsets[n + 1] = offsets[n] + uslip_range_length(parts[n]);
  }
  leaf->kind = USLIP_POLY_DATA;
  leaf->cell_count = count;
  leaf->point_count = offsets[count];
  USLIP_NEED(
      uslip_add_sequence(run, &leaf->arrays, "LineConnectivity", USLIP_IN_MESH, 0, offsets[count]));
  for (int n = 0; n < made->arrays.count; ++n) {
    const uslip_named_array* array = &made->arrays.items[n];
    if (array->location == USLIP_ON_POINTS || strcmp(array->name, "Points") == 0) {
      USLIP_TRY(copy_parts(run, array, parts, leaf));
    }
  }
  project_on_plane(overview->photosphere.domain,
                   (vec3*)uslip_find_array(&leaf->arrays, "Points", USLIP_IN_MESH)->data,
                   leaf->point_count);
  uslip_set_role(leaf, uslip_text(run->properties, "RateArray"), USLIP_ACTIVE_SCALARS);
  return USLIP_OK;
}

static uslip_status list_seeds(const uslip_overview* overview) {
  const uslip_overview_choices* choices = overview->choices;
  uslip_leaf* leaf = uslip_add_leaves(overview->run, USLIP_LINES_PORT, 1);
  USLIP_NEED(leaf);
  return uslip_make_seeds(overview->run, choices->seeds, choices->seed_count, leaf);
}

uslip_status uslip_draw_lines(const uslip_overview* overview) {
  uslip_run* run = overview->run;
  if (overview->choices->seed_count == 0) {
    return USLIP_OK;
  }
  const double length = uslip_number(run->properties, "LineLength");
  const double automatic = 2 * overview->tracing.tracer->sampler.size;
  const uslip_property settings[] = {
      USLIP_NUMBER_PROPERTY("MaximumLength", length > 0 ? length : automatic), {0}};
  USLIP_TRY(uslip_together(run, run->processes->rank == 0 ? list_seeds(overview) : USLIP_OK));
  return draw_with(overview, &uslip_lines_filter, settings, USLIP_LINES_PORT, take_lines);
}

static uslip_status take_map(const uslip_overview* overview, const uslip_leaf* made,
                             uslip_overview_port port) {
  return copy_arrays(overview->run, made, overview->run->outputs[port].leaves);
}

static uslip_status list_photosphere(const uslip_overview* overview) {
  uslip_leaf* leaf = uslip_add_leaves(overview->run, USLIP_PHOTOSPHERE_PORT, 1);
  USLIP_NEED(leaf);
  return uslip_make_surface(overview->run, &overview->photosphere, leaf);
}

uslip_status uslip_draw_photosphere(const uslip_overview* overview) {
  static const uslip_property settings[] = {USLIP_NUMBER_PROPERTY("ComputeTwist", 0),
                                            USLIP_NUMBER_PROPERTY("ComputeVoltage", 0),
                                            USLIP_NUMBER_PROPERTY("ComputeSlip", 0),
                                            USLIP_NUMBER_PROPERTY("MarkSeparatrices", 1),
                                            {0}};
  uslip_run* run = overview->run;
  if (!overview->photosphere.is_wall) {
    return USLIP_OK;
  }
  USLIP_TRY(uslip_together(run, run->processes->rank == 0 ? list_photosphere(overview) : USLIP_OK));
  return draw_with(overview, &uslip_map_filter, settings, USLIP_PHOTOSPHERE_PORT, take_map);
}

static uslip_status take_whole(const uslip_overview* overview, const uslip_leaf* made,
                               uslip_overview_port port) {
  uslip_leaf* leaf = uslip_add_leaves(overview->run, port, 1);
  USLIP_NEED(leaf);
  *leaf = *made;
  leaf->arrays = (uslip_named_arrays){0};
  return copy_arrays(overview->run, made, leaf);
}

uslip_status uslip_draw_nulls(const uslip_overview* overview) {
  const bool* symmetric = overview->photosphere.domain->symmetric;
  if (symmetric[0] + symmetric[1] + symmetric[2] > 1) {
    return USLIP_OK;
  }
  return draw_with(overview, &uslip_nulls_filter, NULL, USLIP_NULLS_PORT, take_whole);
}
