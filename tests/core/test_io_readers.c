/* The readers through their C interface, as a front end without a pipeline uses them. */
#include "support/check.h"
#include "support/faults.h"
#include "uslip/reader.h"

#define SMALL(path) USLIP_SMALL_FILES "/" path

typedef struct {
  const char* reader;
  const char* path;
} reading;

static const reading READINGS[] = {{"ARMSReader", SMALL("arms/flicks.0000001")},
                                   {"DUMFRICReader", SMALL("dumfric/faces.nc")},
                                   {"Lare3dReader", SMALL("lare3d/0002.sdf")},
                                   {"MagnetogramReader", SMALL("magnetogram/gong.fits")},
                                   {"MagnetogramReader", SMALL("psi/map.h5")},
                                   {"PSIReader", SMALL("psi/bt002.h5")},
                                   {"UFiTReader", SMALL("ufit/plain.bin")},
                                   {"UFiTSeedReader", SMALL("seeds/text0.inp")},
                                   {"UFiTSeedReader", SMALL("seeds/text2.inp")}};

static const uslip_request NAMED_FILE = {.time = NAN};

static uslip_status select_and_run(uslip_context* context, uslip_filter* reader, const char* path) {
  uslip_status status = uslip_reader_add_file(context, reader, path);
  const char* names[] = {"B", "StaggeredCurlB"};
  for (int n = 0; n < 2 && status == USLIP_OK; ++n) {
    status = uslip_reader_select_array(context, reader, names[n]);
  }
  return status == USLIP_OK ? uslip_filter_run(context, reader, &NAMED_FILE) : status;
}

static uslip_status read_whole(uslip_context* context, void* data) {
  const reading* job = data;
  uslip_filter* reader = NULL;
  uslip_status status = uslip_filter_create(context, uslip_find_reader(job->reader), &reader);
  if (status == USLIP_OK) {
    status = select_and_run(context, reader, job->path);
  }
  uslip_filter_destroy(reader);
  return status;
}

static bool can_be_read(reading job) {
  uslip_context context = {0};
  return read_whole(&context, &job) == USLIP_OK ||
         !lacks_library(job.path + sizeof USLIP_SMALL_FILES, &context);
}

TEST(every_reader_survives_faults) {
  for (size_t n = 0; n < sizeof READINGS / sizeof READINGS[0]; ++n) {
    reading job = READINGS[n];
    if (can_be_read(job)) {
      check_survives_faults(read_whole, &job);
    }
  }
}

static uslip_filter* reader_of(uslip_context* context, const char* name, const char* path) {
  uslip_filter* reader = NULL;
  check_ok(context, uslip_filter_create(context, uslip_find_reader(name), &reader));
  check_ok(context, uslip_reader_add_file(context, reader, path));
  return reader;
}

/* tests/data/make_small.py gives the two files the times 1.5 and 2.5. */
TEST(a_run_reads_the_named_file_or_the_nearest_step) {
  uslip_context context = {0};
  uslip_filter* reader = reader_of(&context, "Lare3dReader", SMALL("lare3d/0002.sdf"));
  const double cases[][2] = {{NAN, 2.5}, {-7, 1.5}, {1.9, 1.5}, {2.1, 2.5}};
  for (int n = 0; n < 4; ++n) {
    const uslip_request request = {.time = cases[n][0]};
    check_ok(&context, uslip_filter_run(&context, reader, &request));
    const double time = uslip_filter_output(reader, 0)->time;
    check_that(time == cases[n][1], "asked for %g, and got %g", cases[n][0], time);
  }
  uslip_filter_destroy(reader);
}

TEST(an_outline_does_not_outlive_the_properties_that_made_it) {
  uslip_context context = {0};
  uslip_filter* reader = reader_of(&context, "Lare3dReader", SMALL("lare3d/0001.sdf"));
  uslip_outline outline;
  uslip_filter_outline(&context, reader, &outline);
  check_that(outline.whole_extent[1] == 1, "two cell centres make one cell");
  check_ok(&context, uslip_filter_set_numbers(&context, reader, "Mesh", &(double){1}, 1));
  check_ok(&context, uslip_filter_run(&context, reader, &NAMED_FILE));
  check_that(uslip_filter_output(reader, 0)->leaves->point_count == 27, "three nodes a side");
  uslip_filter_destroy(reader);
}

static int count_point_arrays(uslip_context* context, uslip_filter* reader) {
  check_ok(context, uslip_filter_run(context, reader, &NAMED_FILE));
  const uslip_named_arrays* arrays = &uslip_filter_output(reader, 0)->leaves->arrays;
  int count = 0;
  for (int n = 0; n < arrays->count; ++n) {
    count += arrays->items[n].location == USLIP_ON_POINTS;
  }
  return count;
}

TEST(all_arrays_are_read_until_some_are_selected) {
  uslip_context context = {0};
  uslip_filter* reader = reader_of(&context, "Lare3dReader", SMALL("lare3d/0001.sdf"));
  check_that(count_point_arrays(&context, reader) == 2, "the file has B and eta");
  check_ok(&context, uslip_reader_select_array(&context, reader, "eta"));
  check_that(count_point_arrays(&context, reader) == 1, "only eta is selected");
  uslip_reader_clear_selection(reader);
  check_that(count_point_arrays(&context, reader) == 0, "nothing is selected");
  uslip_filter_destroy(reader);
}

TEST(a_reader_that_shares_an_extension_recognises_only_its_own_files) {
  uslip_context context = {0};
  const char* names[] = {"DUMFRICReader", "UFiTReader", "UFiTSeedReader"};
  const char* paths[] = {SMALL("dumfric/nodes.nc"), SMALL("ufit/plain.bin"),
                         SMALL("seeds/text1.inp")};
  for (int n = 0; n < 3; ++n) {
    if (!can_be_read((reading){names[n], paths[n]})) {
      continue;
    }
    uslip_filter* reader = reader_of(&context, names[n], NULL);
    check_that(uslip_reader_recognises(reader, paths[n]), "%s misses its file", names[n]);
    check_that(!uslip_reader_recognises(reader, SMALL("lare3d/lare3d.dat")), "%s takes a log",
               names[n]);
    uslip_filter_destroy(reader);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_reader_survives_faults),
      cmocka_unit_test(a_run_reads_the_named_file_or_the_nearest_step),
      cmocka_unit_test(an_outline_does_not_outlive_the_properties_that_made_it),
      cmocka_unit_test(all_arrays_are_read_until_some_are_selected),
      cmocka_unit_test(a_reader_that_shares_an_extension_recognises_only_its_own_files),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
