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
} uslip_request;

typedef struct {
  /* Each finds the snapshot's path, options and file ready. Only `open` and `read` are required. */
  uslip_status (*read_time)(uslip_context* context, uslip_snapshot* snapshot, double* time);
  uslip_status (*open)(uslip_context* context, uslip_snapshot* snapshot);
  uslip_status (*read)(uslip_context* context, uslip_snapshot* snapshot,
                       const uslip_request* request);
  void (*close)(uslip_snapshot* snapshot);
} uslip_format_reader;

struct uslip_snapshot {
  uslip_pool pool;
  const uslip_format_reader* reader;
  const char* path;
  uslip_snapshot_options options;
  uslip_file file;
  uslip_contents contents;
  void* state; /* the format's own */
  char warning[USLIP_MESSAGE_SIZE];
};

extern const uslip_format_reader uslip_lare3d_reader;
extern const uslip_format_reader uslip_dumfric_reader;
extern const uslip_format_reader uslip_ufit_reader;
extern const uslip_format_reader uslip_arms_reader;

/* Answers a request with the same value throughout. */
void uslip_fill_request(const uslip_request* request, int components, double value);

/* Makes the context's message the snapshot's warning. */
void uslip_snapshot_warn(const uslip_context* context, uslip_snapshot* snapshot);

#endif
