/* What only CFITSIO can write: a tile-compressed map of scaled integers, with a blank pixel. */
#include "support/check.h"
#include "support/faults.h"
#include "uslip/magnetogram.h"

#include <fitsio.h>
#include <stdio.h>
#include <unistd.h>

enum {
  COLUMNS = 8,
  ROWS = 4
};

static const char path[] = "test_io_magnetogram.fits.fz";

static int write_map(void** state) {
  (void)state;
  short values[ROWS * COLUMNS];
  for (int n = 0; n < ROWS * COLUMNS; ++n) {
    values[n] = (short)(n == 0 ? -32768 : n);
  }
  fitsfile* file = NULL;
  int status = 0;
  remove(path);
  fits_create_diskfile(&file, path, &status);
  fits_set_compression_type(file, RICE_1, &status);
  fits_create_img(file, SHORT_IMG, 2, (long[]){COLUMNS, ROWS}, &status);
  fits_write_img(file, TSHORT, 1, ROWS * COLUMNS, values, &status);
  fits_write_key_str(file, "CTYPE2", "CRLT-CEA", "", &status);
  fits_write_key_lng(file, "LONG0", 90, "", &status);
  fits_write_key_lng(file, "BLANK", -32768, "", &status);
  fits_write_key_dbl(file, "BSCALE", 0.5, 3, "", &status);
  fits_write_chksum(file, &status);
  return fits_close_file(file, &status);
}

static int remove_map(void** state) {
  (void)state;
  return remove(path);
}

static uslip_status read_map(uslip_context* context, void* br) {
  uslip_magnetogram* map = NULL;
  uslip_status status = uslip_magnetogram_open(context, path, USLIP_ROWS_FROM_HEADER, &map);
  if (status == USLIP_OK) {
    const uslip_lattice corners = uslip_magnetogram_describe(map).corners;
    check_near(cos(corners.values[1][1]), 0.5, 1e-15);
    check_near(sin(corners.values[2][0]), 1, 1e-15);
    status = uslip_magnetogram_read(context, map, 1, (int64_t[]){0, 0}, (int64_t[]){ROWS, COLUMNS},
                                    (uslip_output){br, USLIP_FLOAT64});
  }
  uslip_magnetogram_close(map);
  return status;
}

TEST(values_are_scaled_and_the_blank_is_nan) {
  uslip_context context = {0};
  double br[COLUMNS][ROWS];
  check_ok(&context, read_map(&context, br));
  assert_true(isnan(br[0][ROWS - 1]));
  for (int n = 1; n < ROWS * COLUMNS; ++n) {
    check_near(br[n % COLUMNS][ROWS - 1 - n / COLUMNS], 0.5 * n, 0);
  }
}

/* Overwrites the bytes that lie `offset` after a text's first appearance in the file. */
static void damage(const char* text, size_t offset, const char* bytes) {
  static char content[3 * 2880];
  FILE* file = fopen(path, "r+b");
  check_that(file && fread(content, sizeof content, 1, file) == 1, "cannot read the map");
  size_t at = 0;
  while (at + 80 < sizeof content && memcmp(content + at, text, strlen(text)) != 0) {
    at += 80;
  }
  fseek(file, (long)(at + offset), SEEK_SET);
  fputs(bytes, file);
  fclose(file);
}

TEST(damage_that_would_crash_or_mislead_cfitsio_is_refused) {
  uslip_context context = {0};
  double br[COLUMNS][ROWS];
  const char* const sizes[] = {"ZTILE1", "ZTILE2", "ZVAL1", "NAXIS1", "TFIELDS"};
  for (int n = 0; n < 5; ++n) {
    damage(sizes[n], 28, n < 3 ? " 0" : "x8");
    check_refused(&context, read_map(&context, br), "impossible size");
    assert_int_equal(write_map(NULL), 0);
  }
  damage("SIMPLE", 0, "PK");
  check_refused(&context, read_map(&context, br), "other kind of archive");
  assert_int_equal(write_map(NULL), 0);
  damage("XTENSION", 2880 + 33, "x");
  check_refused(&context, read_map(&context, br), "checksum");
  assert_int_equal(write_map(NULL), 0);
}

TEST(a_file_cut_anywhere_is_refused) {
  uslip_context context = {0};
  double br[COLUMNS][ROWS];
  for (int size = 2 * 2880 + 30; size >= 0; size -= 41) {
    assert_int_equal(truncate(path, size), 0);
    assert_int_equal(read_map(&context, br), USLIP_BAD_FILE);
  }
  assert_int_equal(write_map(NULL), 0);
}

TEST(faults_are_survived) {
  double br[COLUMNS][ROWS];
  check_survives_faults(read_map, br);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(values_are_scaled_and_the_blank_is_nan),
      cmocka_unit_test(damage_that_would_crash_or_mislead_cfitsio_is_refused),
      cmocka_unit_test(a_file_cut_anywhere_is_refused),
      cmocka_unit_test(faults_are_survived),
  };
  return cmocka_run_group_tests(tests, write_map, remove_map);
}
