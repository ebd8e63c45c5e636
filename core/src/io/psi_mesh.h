/* The mesh that the three files of Predictive Science's B describe.
 *
 * Each axis has a main mesh, from wall to wall, and a half mesh between its points, with one more
 * beyond each wall. POT3D puts a component on the main mesh along its own axis and on the half mesh
 * along the others. MAS does the reverse. */
#ifndef USLIP_IO_PSI_MESH_H
#define USLIP_IO_PSI_MESH_H

#include "io/psi_file.h"
#include "io/staggered_faces.h"

/* Finds the main mesh. Angles that are a rounding error from a pole or a full turn are put on it.
 */
uslip_status uslip_psi_find_nodes(uslip_context* context, uslip_pool* pool,
                                  const uslip_psi_file b[3], uslip_lattice* nodes);

/* Refuses a file whose scales do not end near those of another, of the same run. */
uslip_status uslip_psi_check_reach(uslip_context* context, const uslip_psi_file* psi,
                                   const uslip_psi_file* other);

/* Whether the components lie as POT3D's or MAS's do, on enough points for a curl. */
bool uslip_psi_is_staggered(const uslip_psi_file b[3], const uslip_lattice* nodes);

/* Needs components that do. The result borrows from all the arguments. */
uslip_status uslip_psi_stagger(uslip_context* context, uslip_pool* pool, uslip_psi_file b[3],
                               const uslip_lattice* nodes, uslip_staggered_mesh* mesh);

#endif
