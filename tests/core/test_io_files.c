/* What differs between systems: the spelling of paths, and offsets beyond 32 bits. */
#include "support/check.h"
#include "support/samples.h"
#include "uslip/reader.h"

#ifdef _WIN32
#define SEPARATOR "\\"
#else
#define SEPARATOR "/"
#endif

/* No code page of Windows has all these letters. */
#define FOLDER_NAME "Sonne Ü, солнце, 太陽, 🌞 "

static char folder[PATH_SIZE / 4];

static int make_folder(void** state) {
  (void)state;
  snprintf(folder, sizeof folder, FOLDER_NAME "XXXXXX");
  return !mkdtemp(folder);
}

static int remove_folder(void** state) {
  (void)state;
  return rmdir(folder);
}

static const char* join(char path[PATH_SIZE], const char* parent, const char* name) {
  check_that(snprintf(path, PATH_SIZE, "%s" SEPARATOR "%s", parent, name) < PATH_SIZE, "too long");
  return path;
}

static void copy_file(const char* from, const char* to) {
  uint8_t bytes[LARGEST_SAMPLE];
  FILE* file = fopen(from, "rb");
  check_that(file, "cannot read %s", from);
  write_file(to, bytes, fread(bytes, 1, sizeof bytes, file));
  fclose(file);
}

/* The reader is given the first file, and must list the folder to find the second, whose time
 * tests/data/make_small.py makes 2.5. */
static void check_series_in(const char* place) {
  char first[PATH_SIZE];
  char second[PATH_SIZE];
  copy_file(USLIP_SMALL_FILES "/lare3d/0001.sdf", join(first, place, "поле0001.sdf"));
  copy_file(USLIP_SMALL_FILES "/lare3d/0002.sdf", join(second, place, "поле0002.sdf"));
  uslip_context context = {0};
  uslip_filter* reader = NULL;
  check_ok(&context, uslip_filter_create(&context, uslip_find_reader("Lare3dReader"), &reader));
  check_ok(&context, uslip_reader_add_file(&context, reader, first));
  check_ok(&context, uslip_filter_run(&context, reader, &(uslip_request){.time = 9}));
  check_near(uslip_filter_output(reader, 0)->time, 2.5, 0);
  uslip_filter_destroy(reader);
  unlink(first);
  unlink(second);
}

TEST(a_path_may_have_letters_of_any_language) {
  check_series_in(folder);
}

TEST(a_path_may_be_longer_than_260_characters) {
  char name[251] = "";
  memset(name, 'x', sizeof name - 1);
  char inner[PATH_SIZE];
  assert_int_equal(mkdir(join(inner, folder, name), 0700), 0);
  check_series_in(inner);
  rmdir(inner);
}

static uslip_status open_field(uslip_context* context, const char* path, uslip_snapshot** field) {
  const uslip_snapshot_options options = {.geometry = USLIP_CARTESIAN};
  return uslip_snapshot_open(context, USLIP_UFIT, path, &options, field);
}

TEST(a_folder_and_a_missing_file_are_refused) {
  uslip_context context = {0};
  uslip_snapshot* field;
  char path[PATH_SIZE];
  check_refused(&context, open_field(&context, folder, &field), "This is a folder");
  check_refused(&context, open_field(&context, join(path, folder, "none"), &field),
                "cannot be opened");
}

enum {
  SIDE = 600, /* which makes a file of 5.2 GB, nearly all of it a hole */
  MARKS = 4
};

/* The planes whose last samples lie at 9 MB, just beyond 2 GiB and 4 GiB, and at the end. */
static const int marked_planes[MARKS] = {0, 248, 497, SIDE - 1};

/* UFiT's format: three sizes, three axes, and then the vectors with x varying fastest. */
static void write_large_field(const char* path) {
  FILE* file = fopen(path, "wb");
  check_that(file, "cannot write %s", path);
  fwrite((int32_t[]){SIDE, SIDE, SIDE}, sizeof(int32_t), 3, file);
  for (int n = 0; n < 3 * SIDE; ++n) {
    fwrite(&(double){n % SIDE}, sizeof(double), 1, file);
  }
  const int64_t start = ftell(file);
  for (int n = 0; n < MARKS; ++n) {
    const double b[3] = {1, 2, marked_planes[n]};
    const int64_t last = (int64_t)(marked_planes[n] + 1) * SIDE * SIDE - 1;
    assert_int_equal(fseeko(file, start + last * (int64_t)sizeof b, SEEK_SET), 0);
    fwrite(b, sizeof b, 1, file);
  }
  assert_int_equal(fclose(file), 0);
}

TEST(a_file_may_be_larger_than_4_gb) {
  char path[PATH_SIZE];
  write_large_field(join(path, folder, "large.bin"));
  uslip_context context = {0};
  uslip_snapshot* field = NULL;
  uslip_status status = open_field(&context, path, &field);
  double b[MARKS][3] = {{0}};
  for (int n = 0; n < MARKS && status == USLIP_OK; ++n) {
    const uslip_window last = {{SIDE - 1, SIDE - 1, marked_planes[n]}, {1, 1, 1}};
    status = uslip_snapshot_read(&context, field, 0, 0, &last, (uslip_output){b[n], USLIP_FLOAT64});
  }
  uslip_snapshot_close(field);
  unlink(path); /* before any check, so that a failure does not leave it behind */
  check_ok(&context, status);
  for (int n = 0; n < MARKS; ++n) {
    assert_memory_equal(b[n], ((double[]){1, 2, marked_planes[n]}), sizeof b[n]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_path_may_have_letters_of_any_language),
      cmocka_unit_test(a_path_may_be_longer_than_260_characters),
      cmocka_unit_test(a_folder_and_a_missing_file_are_refused),
      cmocka_unit_test(a_file_may_be_larger_than_4_gb),
  };
  return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
