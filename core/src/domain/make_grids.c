/* From nodes to samples, refusing meshes on which no derivative has a meaning. */
#include "base/processes.h"
#include "base/status.h"
#include "domain/assemble.h"
#include "domain/axis.h"
#include "geometry/sketch.h"

#include <float.h>

static uslip_status check_order(uslip_context* context, const uslip_domain* domain,
                                const uslip_mesh* mesh, int axis) {
  const double* values = mesh->values[axis];
  const int64_t size = mesh->size[axis];
  /* One cell that goes all the way round has both its faces in the same place. */
  const bool ring = domain->cell_centred && size == 2 &&
                    mesh->coordinate[axis] == uslip_azimuth_of(domain->geometry);
  const double sign = size > 1 && values[1] < values[0] ? -1 : 1;
  for (int64_t i = 0; i < size; ++i) {
    if (!isfinite(values[i]) || (i > 0 && !ring && !(sign * values[i] > sign * values[i - 1]))) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "The %s axis is not in order: value %lld is %g. Its values must be finite, "
                        "and rise or fall throughout with none repeated.",
                        uslip_coordinate_name(domain->geometry, mesh->coordinate[axis]),
                        (long long)i, values[i]);
    }
  }
  return USLIP_OK;
}

static uslip_status make_axis(uslip_context* context, uslip_domain* domain, const uslip_mesh* mesh,
                              int a, uslip_axis* axis) {
  USLIP_TRY(check_order(context, domain, mesh, a));
  const double* nodes = mesh->values[a];
  const bool centres = domain->cell_centred && mesh->size[a] > 1;
  const int64_t size = mesh->size[a] - centres;
  double* values =
      uslip_pool_take_zeroed(context, &domain->pool, size + 2 * USLIP_MARGIN, sizeof(double));
  USLIP_NEED(values);
  values += USLIP_MARGIN;
  double finest = INFINITY;
  for (int64_t i = 0; i < mesh->size[a] - 1; ++i) {
    finest = fmin(finest, fabs(nodes[i + 1] - nodes[i]));
  }
  for (int64_t i = 0; i < size; ++i) {
    values[i] = centres ? 0.5 * nodes[i] + 0.5 * nodes[i + 1] : nodes[i];
  }
  const uslip_interval edges = uslip_interval_between(nodes[0], nodes[mesh->size[a] - 1]);
  *axis = (uslip_axis){.coordinate = mesh->coordinate[a],
                       .size = size,
                       .known = {0, size},
                       .values = values,
                       .edges = {edges.low, edges.high},
                       .rounding = finest > 0 ? 0.02 * finest : INFINITY};
  return USLIP_OK;
}

static vec3 sample_position(const uslip_block* block, const uslip_grid* grid, int64_t sample) {
  const int64_t columns = grid->axes[0].size;
  const int64_t rows = grid->axes[1].size;
  const int64_t first[3] = {sample % columns, sample / columns % rows, sample / columns / rows};
  vec3 sum = {{0, 0, 0}};
  for (int corner = 0; corner < 8; ++corner) {
    int64_t index[3];
    for (int a = 0; a < 3; ++a) {
      index[a] = first[a] + ((corner >> a & 1) && grid->axes[a].size < block->size[a]);
    }
    sum = vec3_add(sum, uslip_node_position(block, index));
  }
  return vec3_scale(sum, 1.0 / 8);
}

static uslip_status find_points(uslip_context* context, uslip_domain* domain,
                                const uslip_block* block, uslip_grid* grid) {
  grid->points = block->points;
  const int64_t count = uslip_grid_samples(grid);
  if (domain->cell_centred || !block->points.data) {
    vec3* points = uslip_pool_take(context, &domain->pool, count, sizeof *points);
    USLIP_NEED(points);
    for (int64_t sample = 0; sample < count; ++sample) {
      points[sample] = sample_position(block, grid, sample);
    }
    grid->points = (uslip_input){points, USLIP_FLOAT64};
  }
  for (int64_t n = 0; n < 3 * count; ++n) {
    if (!isfinite(uslip_get(grid->points, n))) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "The position of sample %lld is not finite. Repair the mesh's points.",
                        (long long)(n / 3));
    }
  }
  return USLIP_OK;
}

static uslip_status list_points(uslip_context* context, const uslip_assembly* assembly,
                                uslip_domain* domain) {
  domain->points =
      uslip_pool_take(context, &domain->pool, domain->local_count, sizeof(uslip_input));
  USLIP_NEED(domain->points);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    uslip_grid* grid = &domain->grids[domain->first_local + n];
    USLIP_TRY(find_points(context, domain, &assembly->blocks[n], grid));
    domain->points[n] = grid->points;
  }
  return USLIP_OK;
}

static double log2_of_cell_volume(const uslip_mesh* mesh) {
  double sum = 0;
  for (int a = 0; a < 3; ++a) {
    const double length = fabs(mesh->values[a][mesh->size[a] - 1] - mesh->values[a][0]);
    sum += length > 0 ? log2(length / (double)(mesh->size[a] - 1)) : 0;
  }
  return sum;
}

/* Whole numbers, so that rounding in the nodes never makes one of two like blocks the finer. */
static void find_refinement(const uslip_mesh* meshes, uslip_domain* domain) {
  double coarsest = -INFINITY;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    coarsest = fmax(coarsest, log2_of_cell_volume(&meshes[n]));
  }
  coarsest = uslip_largest_of_all(&domain->processes, coarsest);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    domain->refinement[domain->first_local + n] =
        (int)lround(coarsest - log2_of_cell_volume(&meshes[n]));
  }
}

/* How far apart two blocks may put the same place, if their points had six digits. */
static double rounding_of_fit(const uslip_domain* domain, int coordinate) {
  double reach = domain->frame ? vec3_length(domain->frame->centre) : 0;
  for (int c = 0; c < 3; ++c) {
    reach += uslip_is_angle(domain->geometry, c) ? 0 : fabs(domain->low[c]) + fabs(domain->high[c]);
  }
  return uslip_is_angle(domain->geometry, coordinate) ? 1e-3 : 3e-5 * reach;
}

static double rounding_of_floats(const uslip_domain* domain, int coordinate) {
  const double least = coordinate == uslip_azimuth_of(domain->geometry) ? 1 : 0;
  const double largest = fmax(fabs(domain->low[coordinate]), fabs(domain->high[coordinate]));
  return 8 * FLT_EPSILON * fmax(least, largest);
}

static uslip_interval hull(uslip_interval a, uslip_interval b) {
  return (uslip_interval){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static void find_walls(uslip_domain* domain, int coordinate) {
  uslip_interval samples = {INFINITY, -INFINITY};
  uslip_interval meshes = samples;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_axis* axis = uslip_block_axis(domain, domain->first_local + n, coordinate);
    samples = hull(samples, uslip_axis_span(axis));
    meshes = hull(meshes, (uslip_interval){axis->edges[0], axis->edges[1]});
  }
  const uslip_processes* processes = &domain->processes;
  domain->low[coordinate] = uslip_least_of_all(processes, samples.low);
  domain->high[coordinate] = uslip_largest_of_all(processes, samples.high);
  domain->edges[coordinate][0] = uslip_least_of_all(processes, meshes.low);
  domain->edges[coordinate][1] = uslip_largest_of_all(processes, meshes.high);
}

static void find_symmetry(uslip_domain* domain, int coordinate, double rounding) {
  bool thick = false;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    uslip_grid* grid = &domain->grids[domain->first_local + n];
    uslip_axis* axis = &grid->axes[uslip_grid_axis_of(grid, coordinate)];
    axis->rounding = fmin(axis->rounding, rounding);
    thick |= axis->size > 1;
  }
  domain->symmetric[coordinate] = domain->high[coordinate] - domain->low[coordinate] <= rounding &&
                                  !uslip_any_process(&domain->processes, thick);
}

/* The largest part of any offset from the first point that lies across the given unit vectors. */
static vec3 largest_offset_across(const uslip_grid* grid, const vec3* directions, int count) {
  vec3 largest = {{0, 0, 0}};
  for (int64_t sample = 0; sample < uslip_grid_samples(grid); ++sample) {
    vec3 offset = vec3_subtract(vec3_get(grid->points, sample), vec3_get(grid->points, 0));
    for (int n = 0; n < count; ++n) {
      offset = vec3_subtract(offset, vec3_scale(directions[n], vec3_dot(offset, directions[n])));
    }
    largest = vec3_length(offset) > vec3_length(largest) ? offset : largest;
  }
  return largest;
}

static bool is_flat(const uslip_grid* grid) {
  vec3 directions[2];
  double size = vec3_length(vec3_get(grid->points, 0));
  for (int n = 0; n < 2; ++n) {
    const vec3 offset = largest_offset_across(grid, directions, n);
    directions[n] = vec3_scale(offset, 1 / vec3_length(offset));
    size += vec3_length(offset);
  }
  return vec3_length(largest_offset_across(grid, directions, 2)) <= 1e-5 * size;
}

static bool allows_symmetry(const uslip_domain* domain, int coordinate) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  if (azimuth >= 0) {
    return coordinate >= azimuth;
  }
  bool allowed = !domain->symmetric[(coordinate + 1) % 3]; /* the chain rule needs a plane */
  if (domain->geometry == USLIP_CARTESIAN) {
    return allowed || !uslip_is_local(domain, 0) || uslip_grid_is_plain_box(domain->grids);
  }
  for (int64_t n = 0; n < domain->local_count && allowed; ++n) {
    allowed = is_flat(&domain->grids[domain->first_local + n]);
  }
  return allowed;
}

static uslip_status check_symmetries(uslip_context* context, const uslip_domain* domain) {
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    if (domain->symmetric[coordinate] && !allows_symmetry(domain, coordinate)) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "The %s grid has one sample along %s, which is no direction of symmetry "
                        "there. Use the whole grid, and take the slice afterwards.",
                        uslip_geometry_name(domain->geometry),
                        uslip_coordinate_name(domain->geometry, coordinate));
    }
  }
  return USLIP_OK;
}

static uslip_status make_own(uslip_context* context, const uslip_assembly* assembly,
                             uslip_domain* domain) {
  for (int64_t n = 0; n < domain->local_count; ++n) {
    uslip_grid* grid = &domain->grids[domain->first_local + n];
    *grid = (uslip_grid){.geometry = domain->geometry, .frame = domain->frame};
    for (int a = 0; a < 3; ++a) {
      USLIP_TRY(make_axis(context, domain, &assembly->local_meshes[n], a, &grid->axes[a]));
    }
  }
  return domain->geometry == USLIP_CURVILINEAR ? list_points(context, assembly, domain) : USLIP_OK;
}

uslip_status uslip_make_grids(uslip_context* context, uslip_assembly* assembly,
                              uslip_domain* domain) {
  USLIP_TRY(uslip_agree(context, &domain->processes, make_own(context, assembly, domain)));
  find_refinement(assembly->local_meshes, domain);
  for (int coordinate = 0; coordinate < 3; ++coordinate) {
    find_walls(domain, coordinate);
  }
  for (int c = 0; c < 3; ++c) {
    find_symmetry(domain, c,
                  assembly->is_rounded ? rounding_of_fit(domain, c)
                                       : rounding_of_floats(domain, c));
  }
  return assembly->options->wall_only
             ? USLIP_OK
             : uslip_agree(context, &domain->processes, check_symmetries(context, domain));
}
