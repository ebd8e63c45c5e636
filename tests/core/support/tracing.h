/* A wavy field on a small grid of any kind, with everything that can be traced through it. */
#ifndef USLIP_TESTS_TRACING_H
#define USLIP_TESTS_TRACING_H

#include "geometry/coordinates.h"
#include "uslip/lines.h"
#include "uslip/map.h"

enum {
  SCENE_SIDE = 20, /* more than one brick */
  SCENE_SAMPLES = SCENE_SIDE * SCENE_SIDE * SCENE_SIDE,
  SCENE_SEEDS = 43
};

/* A change of frame and of units. A point p becomes length (turn p + shift), and B becomes
 * field (turn B). */
typedef struct {
  uslip_basis turn;
  vec3 shift;
  double length;
  double field;
} scene_frame;

typedef struct {
  uslip_geometry geometry;
  vec3 points[SCENE_SAMPLES];
  vec3 b[SCENE_SAMPLES];
  vec3 sigma[SCENE_SAMPLES];
  vec3 sigma_alpha[SCENE_SAMPLES];
  vec3 seeds[SCENE_SEEDS];
  uslip_domain* domain;
  uslip_tracer* tracer;
} traced_scene;

typedef struct {
  double q[SCENE_SEEDS];
  double q_perp[SCENE_SEEDS];
  double twist[SCENE_SEEDS];
  double voltage[SCENE_SEEDS];
  double length[SCENE_SEEDS];
  vec3 v_slip[SCENE_SEEDS];
  vec3 v_slip_transported[SCENE_SEEDS];
  vec3 feet[2][SCENE_SEEDS];
} scene_map;

scene_frame same_frame(void);
vec3 into_frame(const scene_frame* frame, vec3 point);

/* The frame must leave the grid one of that geometry. */
traced_scene* scene_create(uslip_geometry geometry, const scene_frame* frame);
void scene_destroy(traced_scene* scene);

uslip_status scene_new_tracer(uslip_context* context, const traced_scene* scene,
                              uslip_tracer** tracer);
uslip_status scene_trace_map(uslip_context* context, uslip_tracer* tracer, double tolerance,
                             const vec3* seeds, int count, scene_map* map);

#endif
