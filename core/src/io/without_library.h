/* The parts of a format that only refuses, because the build lacks its library. A without_NAME.c
 * defines USLIP_LIBRARY and USLIP_PACKAGE, includes this, and defines the formats that it replaces.
 */
#ifndef USLIP_IO_WITHOUT_LIBRARY_H
#define USLIP_IO_WITHOUT_LIBRARY_H

#include "io/cube_file.h"
#include "io/map_format.h"

static inline uslip_status uslip_ask_for_library(uslip_context* context) {
  return USLIP_REFUSE(context,
                      "Reading it needs %s, and USlip was built without that. Install it (%s on "
                      "Debian), and build or install USlip again.",
                      USLIP_LIBRARY, USLIP_PACKAGE);
}

static inline uslip_status uslip_refuse_snapshot(uslip_context* context, uslip_snapshot* snapshot) {
  (void)snapshot;
  return uslip_ask_for_library(context);
}

/* Any file passes, so that reading it can say what to install. */
static inline bool uslip_recognise_any(uslip_context* context, uslip_snapshot* snapshot) {
  (void)context;
  (void)snapshot;
  return true;
}

static inline uslip_status uslip_refuse_map(uslip_context* context, const char* path,
                                            uslip_row_spacing rows, uslip_magnetogram* map) {
  (void)path;
  (void)rows;
  (void)map;
  return uslip_ask_for_library(context);
}

static inline uslip_status uslip_refuse_cube(uslip_context* context, uslip_cube_file* file) {
  (void)file;
  return uslip_ask_for_library(context);
}

#endif
