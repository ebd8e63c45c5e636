/* What each file format provides to uslip/snapshot.h. */
#ifndef USLIP_IO_FORMAT_H
#define USLIP_IO_FORMAT_H

#include "io/file.h"
#include "uslip/snapshot.h"

/* What the paper's program appends to a file, named apart from the arrays that USlip computes. */
#define USLIP_STORED_PREFIX "Stored"

/* A request that has been checked against the contents. */
typedef struct {
  int64_t block;
  int variable;
  uslip_window window;
  uslip_output values; /* vectors in the geometry's own components */
  uslip_pool* scratch; /* lasts for this request */
} uslip_window_request;

typedef struct {
  /* Each finds the snapshot's path, options and file ready. Only `open` and `read` are required. */
  uslip_status (*read_time)(uslip_context* context, uslip_snapshot* snapshot, double* time);
  uslip_status (*open)(uslip_context* context, uslip_snapshot* snapshot);
  uslip_status (*read)(uslip_context* context, uslip_snapshot* snapshot,
                       const uslip_window_request* request);
  void (*close)(uslip_snapshot* snapshot);
  /* Whether the file is meant for this format, damaged or not. Without this, it has to open. */
  bool (*recognises)(uslip_context* context, uslip_snapshot* snapshot);
} uslip_format_reader;

/* Looks up the properties of a format's reader, by their names in the manual. */
typedef struct {
  const double* (*numbers)(const void* properties, const char* name);
  const char* (*text)(const void* properties, const char* name);
  const void* properties;
} uslip_settings;

/* Where a block lies in a forest whose roots make a lattice, and whose blocks are refined by
 * halves. */
typedef struct {
  int level;           /* 1 for a root */
  int64_t position[3]; /* along the block's axes, in blocks of its level, from 0 */
} uslip_tree_place;

struct uslip_snapshot {
  uslip_pool pool;
  const uslip_format_reader* reader;
  const char* path;
  uslip_snapshot_options options;
  uslip_settings settings;
  uslip_file file;
  uslip_contents contents;
  /* Null, unless the samples are the centres of cells: then each block's nodes. An axis of symmetry
   * has one of each. */
  const uslip_lattice* corners;
  const uslip_tree_place* places; /* null, or one for each block */
  bool periodic[3];               /* along x, y, z, where the file says so */
  void* state;                    /* the format's own */
  char warning[USLIP_MESSAGE_SIZE];
};

extern const uslip_format_reader uslip_lare3d_reader;
extern const uslip_format_reader uslip_dumfric_reader;
extern const uslip_format_reader uslip_ufit_reader;
extern const uslip_format_reader uslip_arms_reader;
extern const uslip_format_reader uslip_psi_reader;
extern const uslip_format_reader uslip_amrvac_reader;
extern const uslip_format_reader uslip_cube_reader;

/* A file, and how to read it. Unlike a uslip_format, this reaches every format and its settings. */
typedef struct {
  const uslip_format_reader* reader;
  const char* path;
  uslip_snapshot_options options;
  uslip_settings settings; /* borrowed until the snapshot is closed */
} uslip_snapshot_source;

bool uslip_source_is_recognised(uslip_context* context, const uslip_snapshot_source* source);
uslip_status uslip_source_time(uslip_context* context, const uslip_snapshot_source* source,
                               double* time);
uslip_status uslip_source_open(uslip_context* context, const uslip_snapshot_source* source,
                               uslip_snapshot** snapshot);

/* The numbers of one of the reader's properties. They are zeros if there is no such property. */
const double* uslip_setting(const uslip_snapshot* snapshot, const char* name);
/* The same for a text, which is then empty. */
const char* uslip_text_setting(const uslip_snapshot* snapshot, const char* name);

/* Answers a request with the same value throughout. */
void uslip_fill_request(const uslip_window_request* request, int components, double value);

/* Makes the context's message the snapshot's warning. */
void uslip_snapshot_warn(const uslip_context* context, uslip_snapshot* snapshot);

#endif
