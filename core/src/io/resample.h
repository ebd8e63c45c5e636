/* From the points where a file holds a quantity to those where the reader gives it: one axis at a
 * time, two stored values to a sample, and never more than a few planes in memory. */
#ifndef USLIP_IO_RESAMPLE_H
#define USLIP_IO_RESAMPLE_H

#include "io/axes.h"
#include "uslip/snapshot.h"

/* The stored values that make one sample along an axis. */
typedef struct {
  int64_t index[2];
  double weight[2];
} uslip_tap;

/* Linear interpolation from ordered positions; beyond the ends, linear extrapolation or else the
 * end's value. Null if memory runs out. */
uslip_tap* uslip_linear_taps(uslip_context* context, uslip_pool* pool, uslip_positions from,
                             uslip_positions to, bool extrapolates);

/* Gives the stored values in a window that is one plane thick, first index fastest. */
typedef uslip_status (*uslip_plane_reader)(uslip_context* context, void* source,
                                           const uslip_window* plane, double* values);

/* A scalar, or one component of a vector. */
typedef struct {
  uslip_plane_reader read_plane;
  void* source;
  const uslip_tap* taps[3]; /* one for each sample along the whole axis */
} uslip_component;

/* Gives a component the linear taps from its stored positions to a lattice. */
uslip_status uslip_aim_at_lattice(uslip_context* context, uslip_pool* pool,
                                  const uslip_positions stored[3], const uslip_lattice* lattice,
                                  bool extrapolates, uslip_component* component);

/* Writes the samples in a window, with the components side by side. */
uslip_status uslip_resample(uslip_context* context, uslip_pool* pool,
                            const uslip_component* components, int component_count,
                            const uslip_window* window, uslip_output values);

/* An array of reals in a binary file, first index fastest. */
typedef struct {
  const uslip_file* file;
  int64_t offset;
  int64_t size[3];
  uslip_type type;
  int stride; /* reals from one value to the next: 3 for a component of interleaved vectors */
} uslip_stored_array;

/* The plane reader whose source is a uslip_stored_array. */
uslip_status uslip_read_stored_plane(uslip_context* context, void* source,
                                     const uslip_window* plane, double* values);

#endif
