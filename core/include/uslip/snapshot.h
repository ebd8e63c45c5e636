/* One output file of a simulation, whatever its format. In the library uslip_io. Messages leave it
 * to the caller to name the file. */
#ifndef USLIP_SNAPSHOT_H
#define USLIP_SNAPSHOT_H

#include "uslip/coordinates.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_LARE3D = 0,
  USLIP_DUMFRIC = 1,
  USLIP_UFIT = 2,
  USLIP_ARMS = 3
} uslip_format;

/* All zeros is valid. */
typedef struct {
  bool on_nodes;           /* Lare3d: sample at the mesh's nodes, not at its cell centres */
  uslip_geometry geometry; /* UFiT, whose files do not say; automatic guesses from the axes */
} uslip_snapshot_options;

typedef struct {
  const char* name;
  int components; /* 3 for a vector */
  uslip_type type;
} uslip_variable;

typedef struct {
  const char* name;
  double value;
} uslip_constant;

/* All of it lasts until the snapshot is closed. */
typedef struct {
  int64_t block_count;
  const uslip_lattice* blocks; /* where the samples are; all have the same geometry */
  int variable_count;
  const uslip_variable* variables; /* one of them is the magnetic field, "B" */
  int constant_count;
  const uslip_constant* constants;
  double period[3];    /* along x, y, z, should the axis be periodic; 0 if unknown */
  const char* warning; /* null, or something that the user should be told */
} uslip_contents;

/* A box of a block's samples. */
typedef struct {
  int64_t first[3];
  int64_t size[3];
} uslip_window;

typedef struct uslip_snapshot uslip_snapshot;

/* Reads as little as it can. The time is NaN if the file has none. */
USLIP_API uslip_status uslip_snapshot_time(uslip_context* context, uslip_format format,
                                           const char* path, double* time);

/* Checks the file's structure and sizes, but reads no variable. One thread uses it at a time. */
USLIP_API uslip_status uslip_snapshot_open(uslip_context* context, uslip_format format,
                                           const char* path, const uslip_snapshot_options* options,
                                           uslip_snapshot** snapshot);
USLIP_API void uslip_snapshot_close(uslip_snapshot* snapshot);

USLIP_API const uslip_contents* uslip_snapshot_contents(const uslip_snapshot* snapshot);

/* Reads one variable in a window of one block. Vectors come in Cartesian components. It is fastest
 * to read all of a block's variables before the next block's. */
USLIP_API uslip_status uslip_snapshot_read(uslip_context* context, uslip_snapshot* snapshot,
                                           int64_t block, int variable, const uslip_window* window,
                                           uslip_output values);

USLIP_END_C

#endif
