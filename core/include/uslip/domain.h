/* A magnetic field on one structured grid, or on many that form one region of space. */
#ifndef USLIP_DOMAIN_H
#define USLIP_DOMAIN_H

#include "uslip/coordinates.h"

USLIP_BEGIN_C

/* One structured mesh in real space. Give either `axes` or `points`. */
typedef struct {
  int64_t size[3];        /* nodes along each axis; 1 for a direction of symmetry */
  const double* axes[3];  /* x, y and z of the nodes, ascending or descending */
  uslip_input points;     /* x, y, z of every node */
  int64_t first_index[3]; /* places a curvilinear block among the others */
  uslip_input b;          /* the magnetic field, in Cartesian components; may be absent */
} uslip_block;

/* How processes that each hold some of the blocks reach each other. Every process must then make
 * the same calls in the same order; if one fails, all do. */
typedef struct {
  int rank;
  int count; /* 0 or 1 for a process on its own */
  /* Sends send_bytes[p] bytes from send[p] to each process p, and receives likewise. */
  void (*exchange)(void* data, const void* const* send, const int64_t* send_bytes,
                   void* const* receive, const int64_t* receive_bytes);
  void* data;
} uslip_processes;

/* All zeros asks for values on the nodes, a recognised geometry, and walls all round. */
typedef struct {
  bool cell_centred;       /* arrays hold one sample per cell, not per node */
  uslip_geometry geometry; /* automatic: recognise it from the points */
  bool periodic[3];        /* by coordinate: x, y, z, or a wedge's phi; a full turn needs no flag */
  double period[3];        /* 0 to derive it from the mesh and the field */
  uslip_processes processes;
  bool wall_only; /* it is for uslip_wall_create alone, so one sphere will do */
} uslip_domain_options;

/* What was found. Triples follow the geometry's coordinates, however the mesh is indexed. */
typedef struct {
  uslip_geometry geometry;
  double period[3]; /* 0 where the coordinate is not periodic */
  double low[3];    /* the outermost samples, which are the walls */
  double high[3];
} uslip_domain_summary;

typedef struct uslip_domain uslip_domain;

/* The domain borrows each block's `points` and `b` until it is destroyed. Wherever a later call
 * takes one item per block, it means these blocks, in this order. */
USLIP_API uslip_status uslip_domain_create(uslip_context* context, const uslip_block* blocks,
                                           int64_t block_count, const uslip_domain_options* options,
                                           uslip_domain** domain);
USLIP_API void uslip_domain_destroy(uslip_domain* domain);

USLIP_API uslip_domain_summary uslip_domain_summarise(const uslip_domain* domain);

USLIP_END_C

#endif
