/* What each format of synoptic maps provides to uslip/magnetogram.h. */
#ifndef USLIP_IO_MAP_FORMAT_H
#define USLIP_IO_MAP_FORMAT_H

#include "io/file.h"
#include "uslip/magnetogram.h"

/* Pixels along theta and phi that have been checked against the map. */
typedef struct {
  int64_t realisation;
  const int64_t* first;
  const int64_t* size;
  uslip_output br;
  uslip_pool* scratch; /* lasts for this request */
} uslip_pixel_request;

typedef struct {
  /* Sets the map's state and its outline, except for the geometry and the radius. */
  uslip_status (*open)(uslip_context* context, const char* path, uslip_row_spacing rows,
                       uslip_magnetogram* map);
  uslip_status (*read)(uslip_context* context, void* state, const uslip_pixel_request* request);
  void (*close)(void* state);           /* even after a failure to open, if there is a state */
  bool (*recognises)(const char* path); /* without it, any file passes */
} uslip_map_format;

struct uslip_magnetogram {
  uslip_pool pool;
  const uslip_map_format* format;
  uslip_magnetogram_outline outline;
  void* state; /* the format's own */
};

extern const uslip_map_format uslip_fits_maps;
extern const uslip_map_format uslip_psi_maps;

#endif
