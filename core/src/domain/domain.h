/* The inside of a domain: one region of space, made of one block or many.
 *
 * A block is the caller's piece of it. A block's mesh is its nodes, and its grid is its samples:
 * the same nodes, or the centres of the cells between them. Each has three axes, which are the
 * directions of storage, and each axis measures one of the geometry's coordinates. A wall is an end
 * of a coordinate beyond which there is nothing.
 *
 * Triples follow the geometry's coordinates unless they belong to a uslip_grid. */
#ifndef USLIP_DOMAIN_DOMAIN_H
#define USLIP_DOMAIN_DOMAIN_H

#include "base/memory.h"
#include "domain/grid.h"
#include "uslip/geometry.h"

/* One end of a curvilinear coordinate. */
typedef struct {
  bool is_collapsed; /* its samples lie on a line, or at a point */
  bool is_axis;      /* the grid closes around it, or around a thin tube that it leaves open */
  int around;        /* the coordinate that goes round the axis */
  double gap;        /* from the axis to the samples, in cells */
} uslip_side;

struct uslip_domain {
  uslip_pool pool;
  uslip_geometry geometry;
  const uslip_frame* frame; /* null if the geometry is upright, and otherwise own_frame */
  uslip_frame own_frame;
  uslip_doubts doubts;
  bool cell_centred;
  bool counts_points_once; /* for a filter's warnings, and not for the C library; see twins.h */
  double period[3];        /* 0 unless periodic; 2 pi for a full turn in phi */
  bool symmetric[3];       /* one sample stands for every value; along phi, vectors turn with it */
  double low[3];           /* the outermost samples; phi starts anywhere, but low < high */
  double high[3];
  double edges[3][2]; /* the lowest and the highest place that the meshes cover */
  /* Whether the polar axis lies at the low and the high end of theta (or of a cylinder's r), on the
   * samples or in a cap that they leave open. Lines go on through it: it is no wall. */
  bool pole[2];
  bool is_ball; /* a whole sphere whose r starts at its centre, which is then no wall either */
  uslip_side sides[3][2]; /* the same for a curvilinear grid; see collapse.h */

  /* A process holds the arrays of its own blocks only. Lists with one item per block have
   * local_count items, and grids[first_local] is the first of them. The next three lists are
   * numbered through all processes, but are set only for the local blocks, for block 0, and for
   * those that a search has found (directory.h). So never loop over all blocks. Until a search
   * finds block 0, its grid may lack its margins and its cycles. */
  uslip_processes processes;
  int64_t block_count;
  int64_t first_local;
  int64_t local_count;
  uslip_grid* grids;
  int* owners;
  /* How often the coarsest block's mean cell volume, in the geometry's coordinates, is halved to
   * give each block's. A level of an octree adds 3. */
  int* refinement;
  uslip_input* b;        /* one per block; null on every process if the blocks have no B */
  uslip_input* points;   /* the same, if the domain is curvilinear; otherwise null */
  const uint8_t** masks; /* the same, if any process has a mask; see mask.h */
  struct uslip_directory* directory;
};

static inline bool uslip_is_local(const uslip_domain* domain, int64_t block) {
  return block >= domain->first_local && block < domain->first_local + domain->local_count;
}

static inline bool uslip_is_finer(const uslip_domain* domain, int64_t block, int64_t than) {
  return domain->refinement[block] > domain->refinement[than];
}

/* Whether a coordinate ends in a wall on its low (0) or high (1) side. */
static inline bool uslip_has_wall(const uslip_domain* domain, int coordinate, int side) {
  const bool pole = coordinate == uslip_polar_coordinate_of(domain->geometry) && domain->pole[side];
  const bool centre = domain->is_ball && coordinate == 0 && side == 0;
  return !pole && !centre && !domain->sides[coordinate][side].is_axis &&
         !domain->symmetric[coordinate] && domain->period[coordinate] == 0;
}

/* Whether the unit vectors of the coordinates are other than the world's x, y and z. */
static inline bool uslip_has_own_basis(const uslip_domain* domain) {
  return domain->frame || uslip_azimuth_of(domain->geometry) >= 0;
}

/* Whether copies of a wedge fill the rest of the turn. Vectors then turn with each copy. */
static inline bool uslip_is_periodic_wedge(const uslip_domain* domain) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  return azimuth >= 0 && domain->period[azimuth] > 0 && domain->period[azimuth] != 2 * USLIP_PI;
}

/* For whatever moves through real space, where the copies of a wedge must meet after one turn. */
uslip_status uslip_require_whole_turn(uslip_context* context, const uslip_domain* domain);

/* For whatever needs B. It fails on every process or on none. */
uslip_status uslip_require_field(uslip_context* context, const uslip_domain* domain);

/* The finest block whose mesh covers a point, or -1 if none does. Periodic coordinates are moved
 * by whole periods into that block; across a periodic gap, the block may lie up to a cell away.
 * Symmetric coordinates are ignored. Safe to call from many threads, unless the domain is lent.
 * For a point that no local block is near, see directory.h. */
int64_t uslip_domain_find_block(const uslip_domain* domain, vec3* coordinates);

/* Copies a window of one block's known indices into `values`, first index fastest and components
 * side by side. What lies beyond the block comes from its periodic copy or its neighbours, by
 * linear interpolation where their samples differ from its own. `arrays` has one item per block.
 * For a process that holds every block, on any thread; or for a lent domain (halo/lending.h). */
uslip_status uslip_domain_read_window(uslip_context* context, const uslip_domain* domain,
                                      int64_t block, const uslip_range window[3],
                                      const uslip_input* arrays, int components, double* values);

#endif
