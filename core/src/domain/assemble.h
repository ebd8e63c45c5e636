/* The steps that turn a caller's blocks into a domain, in their order. Each is collective. */
#ifndef USLIP_DOMAIN_ASSEMBLE_H
#define USLIP_DOMAIN_ASSEMBLE_H

#include "domain/domain.h"

/* A block's nodes, in the domain's geometry. */
typedef struct {
  int coordinate[3];
  int64_t size[3];
  double* values[3];
} uslip_mesh;

static inline void uslip_shift_mesh(uslip_mesh* mesh, int axis, double shift) {
  for (int64_t i = 0; i < mesh->size[axis]; ++i) {
    mesh->values[axis][i] += shift;
  }
}

typedef struct {
  const uslip_block* blocks;
  const uslip_domain_options* options;
  uslip_pool scratch;
  uslip_mesh* local_meshes;
  bool is_rounded; /* their values were fitted to points of few digits, or in a frame */
} uslip_assembly;

/* Sets the geometry, its frame and the local meshes. */
uslip_status uslip_choose_geometry(uslip_context* context, uslip_assembly* assembly,
                                   uslip_domain* domain);

/* These two shift the meshes to fit together: phi by whole turns, and a curvilinear grid's indices
 * by whole blocks. Each does nothing in another geometry. */
uslip_status uslip_line_up_azimuths(uslip_context* context, uslip_assembly* assembly,
                                    const uslip_domain* domain);
uslip_status uslip_line_up_indices(uslip_context* context, uslip_assembly* assembly,
                                   const uslip_domain* domain);

/* Sets the local grids as far as their own samples, the walls and the symmetries. */
uslip_status uslip_make_grids(uslip_context* context, uslip_assembly* assembly,
                              uslip_domain* domain);

/* All these steps. The domain then has walls all round: its periods, poles and neighbours are
 * still to be found. */
uslip_status uslip_assemble(uslip_context* context, const uslip_block* blocks, int64_t block_count,
                            const uslip_domain_options* options, uslip_domain** domain);

#endif
