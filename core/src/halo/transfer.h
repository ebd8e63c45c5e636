/* Values from one block, the donor, at a box of places in or near it. */
#ifndef USLIP_HALO_TRANSFER_H
#define USLIP_HALO_TRANSFER_H

#include "domain/images.h"

enum {
  USLIP_MOST_INTERPOLATION_POINTS = 8
};

typedef struct {
  uslip_image donor;
  /* The places, as three axes in the receiver's order. */
  int coordinate[3];
  int64_t size[3];
  const double* values[3];
} uslip_transfer;

/* Where they go: place (i, j, k) is sample first + i + j stride[1] + k stride[2]. */
typedef struct {
  uslip_output array;
  int64_t first;
  int64_t stride[3];
} uslip_destination;

static inline int64_t uslip_transfer_places(const uslip_transfer* transfer) {
  return transfer->size[0] * transfer->size[1] * transfer->size[2];
}

/* Room for the transfer's values alone, in its order. */
static inline uslip_destination uslip_packed_destination(const uslip_transfer* transfer,
                                                         double* values) {
  const int64_t* size = transfer->size;
  return (uslip_destination){{values, USLIP_FLOAT64}, 0, {1, size[0], size[0] * size[1]}};
}

/* A box of an array's samples. Strides count samples, and may be negative. */
typedef struct {
  int64_t first;
  int64_t stride[3];
} uslip_sample_box;

/* Whether the donor has a sample at every place, and if so which. */
bool uslip_find_samples(const uslip_domain* domain, const uslip_transfer* transfer,
                        uslip_sample_box* samples);

static inline bool uslip_transfer_is_copy(const uslip_domain* domain,
                                          const uslip_transfer* transfer) {
  uslip_sample_box samples;
  return uslip_find_samples(domain, transfer, &samples);
}

/* Whether the donor would interpolate along an axis on which it has fewer than `points` samples. */
bool uslip_donor_is_too_thin(const uslip_domain* domain, const uslip_transfer* transfer,
                             int points);

void uslip_copy_samples(const uslip_transfer* transfer, uslip_input source,
                        const uslip_sample_box* samples, int components,
                        const uslip_destination* destination);

/* Through `points` of the donor's samples along each axis on which it has none at the place. */
void uslip_interpolate_samples(const uslip_domain* domain, const uslip_transfer* transfer,
                               int points, uslip_input source, int components,
                               const uslip_destination* destination);

#endif
