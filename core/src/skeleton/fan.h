/* A null's fan as a surface of triangles. */
#ifndef USLIP_SKELETON_FAN_H
#define USLIP_SKELETON_FAN_H

#include "skeleton/rays.h"
#include "uslip/nulls.h"

/* In cells, how far from a null its lines start. Errors there die away as they leave it. */
#define USLIP_START_RADIUS 0.25

enum {
  USLIP_RING = 32 /* lines with which a fan starts */
};

typedef struct {
  int64_t corners[3]; /* among the rays' points */
} uslip_triangle;

/* Adds points to the rays, and triangles from their pool. */
uslip_status uslip_trace_fan(uslip_rays* rays, const uslip_null* null, double cell_width,
                             uslip_growing_list* triangles);

#endif
