/* Outputs whose mesh is a lattice, or a part of one. */
#ifndef USLIP_FILTERS_LATTICES_H
#define USLIP_FILTERS_LATTICES_H

#include "filters/output.h"

/* The outline of one image or grid that covers the lattice, with indices from 0. */
void uslip_outline_lattice(const uslip_lattice* whole, uslip_mesh_kind kind,
                           uslip_outline* outline);

/* The part that the request asks for, and its extent. False if that is empty. */
bool uslip_requested_part(const uslip_run* run, const uslip_lattice* whole, uslip_lattice* part,
                          int64_t extent[6]);

/* Gives a leaf its kind, its extent and the counts that follow, but no coordinates yet. */
void uslip_set_extent(uslip_leaf* leaf, uslip_mesh_kind kind, const int64_t extent[6]);

/* Gives a leaf an extent, and the mesh of a lattice of that size. A rectilinear grid needs a
 * Cartesian lattice in the order x, y, z. */
uslip_status uslip_make_grid(uslip_run* run, uslip_leaf* leaf, uslip_mesh_kind kind,
                             const uslip_lattice* lattice, const int64_t extent[6]);

/* Gives a leaf an extent within an evenly spaced Cartesian lattice. */
uslip_status uslip_make_image(uslip_run* run, uslip_leaf* leaf, const uslip_lattice* whole,
                              const int64_t extent[6]);

#endif
