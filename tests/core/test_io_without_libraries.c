/* A build that lacks netCDF, CFITSIO, HDF5 and zlib: only the readers that need one say so. */
#include "support/check.h"
#include "uslip/reader.h"

#include <stdio.h>

/* `package` is what the message must name; null if the file must be read. */
static void check_reading(const char* name, const char* file, const char* package) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", USLIP_SMALL_FILES, file);
  uslip_context context = {0};
  uslip_filter* reader = NULL;
  check_ok(&context, uslip_filter_create(&context, uslip_find_reader(name), &reader));
  check_that(uslip_reader_recognises(reader, path), "%s is not offered for %s", name, file);
  check_ok(&context, uslip_reader_add_file(&context, reader, path));
  const uslip_status status = uslip_filter_run(&context, reader, &(uslip_request){.time = NAN});
  check_that(package ? status == USLIP_BAD_FILE && strstr(context.message, package)
                     : status == USLIP_OK,
             "%s gave status %d: %s", file, status, context.message);
  uslip_filter_destroy(reader);
}

TEST(a_reader_names_the_library_that_it_lacks) {
  check_reading("CubeReader", "idl/compressed.sav", "zlib1g-dev");
  check_reading("DUMFRICReader", "dumfric/faces.nc", "libnetcdf-dev");
  check_reading("MagnetogramReader", "magnetogram/gong.fits", "libcfitsio-dev");
  check_reading("MagnetogramReader", "psi/map.h5", "libhdf5-dev");
  check_reading("PSIReader", "psi/br002.h5", "libhdf5-dev");
}

TEST(the_other_readers_work) {
  check_reading("ARMSReader", "arms/flicks.0000001", NULL);
  check_reading("Lare3dReader", "lare3d/0001.sdf", NULL);
  check_reading("UFiTReader", "ufit/plain.bin", NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_reader_names_the_library_that_it_lacks),
      cmocka_unit_test(the_other_readers_work),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
