/* What is needed to locate any point in a domain and to interpolate there. It is built once and
 * shared by all threads; each reaches the samples through a cache of its own (cache.h). */
#ifndef USLIP_SAMPLE_SAMPLER_H
#define USLIP_SAMPLE_SAMPLER_H

#include "base/store.h"
#include "sample/landmarks.h"
#include "sample/shelf.h"
#include "sample/tables.h"

/* What a brick may hold of each sample besides B, in this order, one channel per component. */
typedef enum {
  USLIP_HELD_GRADIENT, /* of B; item 3 i + j is d(B_i)/d(x_j) */
  USLIP_HELD_SIGMA,
  USLIP_HELD_SIGMA_ALPHA,
  USLIP_HELD_CURL, /* if one is supplied; otherwise it is taken from the gradient */
  USLIP_HELD_RESISTIVITY,
  USLIP_HELD_NON_IDEAL,
  USLIP_HELD_BENDS, /* of B, along each coordinate (bends.h); kept apart, and in no channel */
  USLIP_HELD_COUNT
} uslip_held;

enum {
  USLIP_ROW_CHANNELS = 8,
  USLIP_MOST_ROWS = 3,
  USLIP_MOST_CHANNELS = 1 + USLIP_MOST_ROWS * USLIP_ROW_CHANNELS /* 22, up to whole rows */
};

typedef struct {
  int channel[USLIP_HELD_COUNT];    /* the first of each */
  int components[USLIP_HELD_COUNT]; /* 0 if it is not held */
  int channels;
  int rows; /* that a node needs for them (brick.h) */
} uslip_channels;

/* Writes what a table of the gradient would hold in a window. */
typedef uslip_status uslip_gradient_maker(uslip_context* context, const uslip_domain* domain,
                                          double length, double strength, int64_t block,
                                          const uslip_range window[3], uslip_output table);

typedef struct {
  const uslip_domain* domain;
  double size;           /* the diagonal of the domain */
  double strength;       /* a typical size of B */
  vec3 anchor;           /* a point in it */
  double middle_phi;     /* phi is taken within half a turn of this */
  double middle_turn[2]; /* its cosine and sine */
  double walls[3][2];    /* the low and high wall of each coordinate; infinite if there is none */
  bool is_curved[3][2];  /* whether each is a wall of a curvilinear grid, and no plane */
  uslip_tables tables;
  bool even[3];               /* whether every table is evenly spaced along each coordinate */
  uslip_landmarks* landmarks; /* of a curvilinear grid, for each process */

  /* The owner sets these three. Each source is a list with one item per block, or null. The
   * gradient's is a table from stencil/gradient.h, made with `size` and `strength`; the bends have
   * none. */
  const uslip_input* sources[USLIP_HELD_COUNT];
  uslip_gradient_maker* make_gradient; /* takes the place of that table, unless null */
  double length_unit; /* Sigma and the non-ideal term are held multiplied by this */

  uslip_channels held; /* by the bricks now in store */
  uslip_store store;
  uslip_shelf shelf; /* takes the store's place if the domain is lent */
} uslip_sampler;

/* Borrows the domain, which must lie whole in this process or be lent, and is then collective. The
 * tables come from `pool`, which must stay where it is. */
uslip_status uslip_sampler_create(uslip_context* context, uslip_pool* pool,
                                  const uslip_domain* domain, uslip_sampler* sampler);

/* Chooses how many components of each kind the bricks hold. A new choice discards them. */
void uslip_sampler_hold(uslip_sampler* sampler, const int components[USLIP_HELD_COUNT]);

/* Frees the bricks. */
void uslip_sampler_release(uslip_sampler* sampler);

#endif
