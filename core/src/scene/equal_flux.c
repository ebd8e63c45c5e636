/* A Fibonacci lattice covers the unit square evenly. Read as shares of the flux, its first
 * coordinate picks a row of the surface's cells, and its second a place in that row. */
#include "scene/equal_flux.h"

#include "base/status.h"
#include "domain/images.h"
#include "sample/probe.h"

typedef struct {
  uslip_cache cache;
  const uslip_surface* surface;
  bool meshes_touch; /* so no cell lies between two of them */
  int64_t size[2];
  double* upward;     /* the flux through each cell */
  double* along_rows; /* the unsigned flux up to the end of each cell, from the start of its row */
  double* over_rows;  /* the same up to the end of each row, from the start of the first */
  double area;        /* of the cells within the grid */
  double missing;     /* the part of that without data */
} flux_table;

/* The vector across one cell, by a difference that is short enough to follow any curve. */
static uslip_status cell_edge(flux_table* table, const double middle[2], int side, vec3* edge) {
  const double part = 1e-3;
  vec3 ends[2];
  for (int end = 0; end < 2; ++end) {
    double shares[2] = {middle[0], middle[1]};
    shares[side] += (end - 0.5) * part / (double)table->size[side];
    USLIP_TRY(uslip_surface_point(table->cache.context, table->surface, shares, &ends[end]));
  }
  *edge = vec3_scale(vec3_subtract(ends[1], ends[0]), 1 / part);
  return USLIP_OK;
}

/* The grid may hold only a part of an inner sphere. One that lies in a wall may be rounded. */
static bool is_beyond_walls(const flux_table* table, const uslip_probe* probe) {
  bool beyond = false;
  for (int n = 0; n < 6 && table->surface->is_inner_sphere; ++n) {
    beyond |= uslip_cells_inside(probe, table->cache.sampler->walls, n / 2, n % 2) < -0.02;
  }
  return beyond;
}

/* Where a block is missing, B is continued for a cell beyond the meshes beside it. */
static bool is_beside_meshes(const flux_table* table, vec3 coordinates) {
  const uslip_domain* domain = table->surface->domain;
  for (int c = 0; c < 3; ++c) {
    const double within = fmax(domain->low[c], fmin(coordinates.e[c], domain->high[c]));
    coordinates.e[c] = domain->period[c] > 0 ? coordinates.e[c] : within;
  }
  const uslip_image image = {.block = uslip_domain_find_block(domain, &coordinates)};
  bool beside = image.block < 0;
  for (int c = 0; c < 3 && !beside; ++c) {
    const uslip_interval covered = uslip_image_covers(domain, &image, c);
    beside = coordinates.e[c] < covered.low || coordinates.e[c] > covered.high;
  }
  return beside;
}

/* It is 0 where there is no data. */
static uslip_status flux_through(flux_table* table, const double middle[2], double* flux) {
  const uslip_surface* surface = table->surface;
  vec3 point;
  USLIP_TRY(uslip_surface_point(table->cache.context, surface, middle, &point));
  uslip_cursor cursor;
  uslip_probe probe;
  *flux = 0;
  if (!uslip_start_cursor(&table->cache, point, &cursor) ||
      !uslip_probe_at(&table->cache, &cursor, point, &probe) || is_beyond_walls(table, &probe) ||
      (table->meshes_touch && is_beside_meshes(table, probe.coordinates))) {
    return table->cache.status;
  }
  vec3 edges[2];
  for (int side = 0; side < 2; ++side) {
    USLIP_TRY(cell_edge(table, middle, side, &edges[side]));
    if (surface->domain->points && uslip_surface_is_symmetric(surface, side)) {
      edges[side] = probe.normals[surface->across[side]]; /* the mesh has no thickness */
    }
  }
  const vec3 up = surface->is_inner_sphere ? vec3_scale(point, 1 / vec3_length(point))
                                           : probe.normals[surface->normal];
  const double area = vec3_length(vec3_cross(edges[0], edges[1]));
  const double found = surface->upward * vec3_dot(probe.direction, up) * probe.strength * area;
  *flux = isfinite(found) ? found : 0;
  table->area += area;
  table->missing += isfinite(probe.strength) ? 0 : area;
  return USLIP_OK;
}

static uslip_status fill(flux_table* table) {
  const int64_t* size = table->size;
  double total = 0;
  for (int64_t j = 0, cell = 0; j < size[1]; ++j) {
    double row = 0;
    for (int64_t i = 0; i < size[0]; ++i, ++cell) {
      const double middle[2] = {((double)i + 0.5) / (double)size[0],
                                ((double)j + 0.5) / (double)size[1]};
      USLIP_TRY(flux_through(table, middle, &table->upward[cell]));
      row += fabs(table->upward[cell]);
      table->along_rows[cell] = row;
    }
    total += row;
    table->over_rows[j] = total;
    USLIP_TRY(uslip_report_progress(table->cache.context, (double)(j + 1) / (double)size[1]));
  }
  return USLIP_OK;
}

/* The cell in which running sums reach a share of their total, and how far along them all that is.
 * A single cell is a direction of symmetry, and gives its middle. */
static int64_t reach(const double* sums, int64_t size, double share, double* place) {
  const double wanted = share * sums[size - 1];
  const int64_t cell = uslip_min(uslip_count_before(sums, size, wanted), size - 1);
  const double start = cell > 0 ? sums[cell - 1] : 0;
  const double within = (wanted - start) / (sums[cell] - start);
  *place = size == 1 ? 0.5 : ((double)cell + within) / (double)size;
  return cell;
}

static uslip_status place_seeds(const flux_table* table, int64_t count, vec3* seeds,
                                double* fluxes) {
  const double golden = (sqrt(5) - 1) / 2;
  const int64_t* size = table->size;
  const double each = table->over_rows[size[1] - 1] / (double)count;
  for (int64_t n = 0; n < count; ++n) {
    const double even = ((double)n + 0.5) / (double)count;
    const double scattered = size[1] == 1 ? even : fmod(((double)n + 0.5) * golden, 1);
    double shares[2];
    const int64_t row = size[0] * reach(table->over_rows, size[1], even, &shares[1]);
    const int64_t cell = row + reach(table->along_rows + row, size[0], scattered, &shares[0]);
    fluxes[n] = copysign(each, table->upward[cell]);
    USLIP_TRY(uslip_surface_point(table->cache.context, table->surface, shares, &seeds[n]));
  }
  return USLIP_OK;
}

uslip_status uslip_seed_equal_flux(uslip_context* context, uslip_pool* scratch,
                                   uslip_sampler* sampler, const uslip_surface* surface,
                                   int64_t resolution, int64_t* count, vec3* seeds, double* fluxes,
                                   double* missing) {
  const uslip_domain* domain = surface->domain;
  flux_table table = {.surface = surface,
                      .meshes_touch =
                          domain->cell_centred || !uslip_has_cells_between_blocks(domain)};
  USLIP_TRY(uslip_cache_create(context, scratch, sampler, &table.cache));
  USLIP_TRY(uslip_divide_surface(context, surface, resolution, table.size));
  const int64_t cells = table.size[0] * table.size[1];
  USLIP_TRY(uslip_require_memory(context, 16 * (double)cells, "A surface of this Resolution"));
  table.upward = uslip_pool_take(context, scratch, 2 * cells + table.size[1], sizeof(double));
  USLIP_NEED(table.upward);
  table.along_rows = table.upward + cells;
  table.over_rows = table.along_rows + cells;
  USLIP_TRY(fill(&table));
  if (missing) {
    *missing = table.missing > 0 ? table.missing / table.area : 0;
  }
  *count = table.over_rows[table.size[1] - 1] > 0 ? *count : 0;
  return place_seeds(&table, *count, seeds, fluxes);
}
