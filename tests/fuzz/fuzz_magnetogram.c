/* A libFuzzer target for synoptic maps. Each input is read as a FITS file, and its first bytes also
 * stand for a header that has been parsed, which reaches odd numbers far sooner than text does. */
#include "io/magnetogram_axes.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
  LONGEST_AXIS = 64,
  FITS_BLOCK = 2880
};

static char path[] = "/tmp/uslip-fuzz-XXXXXX";

static void require(bool condition) {
  if (!condition) {
    abort();
  }
}

static void require_whole_turn(const double* theta, int64_t rows, const double* phi,
                               int64_t columns) {
  require(theta[0] >= 0 && theta[rows] < 3.1416 && fabs(phi[columns] - phi[0] - 6.2832) < 1e-4);
  for (int64_t j = 0; j < rows; ++j) {
    require(theta[j] < theta[j + 1]);
  }
}

static void interpret_header(const uint8_t* bytes, size_t size) {
  uslip_map_header header = {0};
  memcpy(&header, bytes, size < sizeof header ? size : sizeof header);
  uslip_fits_axis* const both[] = {&header.world.longitude, &header.world.latitude};
  for (int n = 0; n < 2; ++n) {
    both[n]->size = 2 + (both[n]->size & 0xff) % (LONGEST_AXIS - 1);
    both[n]->wording[sizeof both[n]->wording - 1] = '\0';
    both[n]->type[sizeof both[n]->type - 1] = '\0';
    both[n]->has_angle_unit = size >> n & 1;
  }
  header.world.is_rotated = false;
  header.world.is_oblique = size >> 2 & 1;
  double theta[LONGEST_AXIS + 1];
  double phi[LONGEST_AXIS + 1];
  uslip_map_axes axes = {.theta = theta, .phi = phi};
  uslip_context context = {0};
  if (uslip_place_pixels(&context, &header, size % 3, &axes) == USLIP_OK) {
    require_whole_turn(theta, header.world.latitude.size, phi, axes.columns);
  }
}

static void read_file(void) {
  uslip_context context = {0};
  uslip_magnetogram* map = NULL;
  if (uslip_magnetogram_open(&context, path, USLIP_ROWS_FROM_HEADER, &map) != USLIP_OK) {
    require(context.message[0]);
    return;
  }
  const uslip_lattice corners = uslip_magnetogram_describe(map).corners;
  const int64_t size[2] = {corners.size[1] - 1, corners.size[2] - 1};
  require_whole_turn(corners.values[1], size[0], corners.values[2], size[1]);
  float* br = malloc(size[0] * size[1] * sizeof *br); /* no larger than the file allows */
  uslip_magnetogram_read(&context, map, 0, (int64_t[]){0, 0}, size,
                         (uslip_output){br, USLIP_FLOAT32});
  free(br);
  uslip_magnetogram_close(map);
}

static void clean_up(void) {
  remove(path);
}

int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
  static int file = -1;
  if (file < 0) {
    file = mkstemp(path);
    atexit(clean_up);
  }
  interpret_header(bytes, size);
  const size_t padded = (size + FITS_BLOCK - 1) / FITS_BLOCK * FITS_BLOCK;
  require(pwrite(file, bytes, size, 0) == (ssize_t)size && ftruncate(file, (off_t)size) == 0 &&
          ftruncate(file, (off_t)padded) == 0);
  read_file();
  return 0;
}
