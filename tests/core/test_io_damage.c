/* Every reader on cut and corrupted files, without memory, and cancelled. Stray reads and leaks
 * show when this runs under the sanitizers. */
#include "support/check.h"
#include "support/faults.h"
#include "support/samples.h"

enum {
  CUTS = 150,
  CORRUPTIONS = 400
};

static uint32_t next_random(uint32_t* seed) {
  *seed = *seed * 1664525 + 1013904223;
  return *seed >> 8;
}

static void for_each_sample(void (*check)(sample_copy* copy)) {
  for (int i = 0; i < SAMPLE_COUNT; ++i) {
    static sample_copy copy;
    copy_sample(&samples[i], &copy);
    uslip_context context = {0};
    if (read_sample(&context, &copy) == USLIP_OK || !lacks_library(samples[i].names[0], &context)) {
      check(&copy);
    }
    remove_sample(&copy);
  }
}

static void check_faults(sample_copy* copy) {
  check_survives_faults(read_sample, copy);
}

TEST(whole_files_are_read_and_faults_are_survived) {
  for_each_sample(check_faults);
}

/* Text that loses only the end of its last line still has a number there. */
static void check_cuts(sample_copy* copy) {
  const size_t needed = copy->sizes[0] - (strstr(copy->of->names[0], "text") ? 4 : 0);
  for (size_t missing = 1; missing <= needed; missing += 1 + needed / CUTS) {
    write_file(copy->paths[0], copy->bytes[0], needed - missing);
    uslip_context context = {0};
    check_that(read_sample(&context, copy) == USLIP_BAD_FILE && context.message[0],
               "%s, cut to %zu bytes: '%s'", copy->paths[0], needed - missing, context.message);
  }
}

TEST(a_cut_file_is_always_refused) {
  for_each_sample(check_cuts);
}

/* Changes a byte, or makes a word huge, negative or not a number. */
static void corrupt(uint8_t* bytes, size_t size, uint32_t* seed) {
  static const uint8_t words[][4] = {
      {0x7F, 0xFF, 0xFF, 0xFF}, {0xFF, 0xFF, 0xFF, 0x7F}, {0xFF, 0xFF, 0xFF, 0xFF}, {0}, "%n%s"};
  const size_t reach = next_random(seed) % 2 && size > 400 ? 400 : size; /* headers come first */
  const size_t at = next_random(seed) % (reach - 3);
  if (next_random(seed) % 2) {
    bytes[at] = (uint8_t)next_random(seed);
  } else {
    memcpy(bytes + at / 4 * 4, words[next_random(seed) % 5], 4);
  }
}

static void check_corruptions(sample_copy* copy) {
  uint32_t seed = 1;
  int refused = 0;
  for (int turn = 0; turn < CORRUPTIONS; ++turn) {
    const int file = turn % 4 == 0 ? copy->file_count - 1 : 0;
    uint8_t bytes[LARGEST_SAMPLE];
    memcpy(bytes, copy->bytes[file], copy->sizes[file]);
    corrupt(bytes, copy->sizes[file], &seed);
    write_file(copy->paths[file], bytes, copy->sizes[file]);
    uslip_context context = {0};
    const uslip_status status = read_sample(&context, copy);
    /* Only a lattice of seeds may be larger than its file. */
    const bool too_large = status == USLIP_OUT_OF_MEMORY && copy->of->format == SEED_FORMAT;
    check_that(status == USLIP_OK || ((status == USLIP_BAD_FILE || too_large) && *context.message),
               "%s, turn %d, gave status %d: '%s'", copy->paths[file], turn, status,
               context.message);
    refused += status != USLIP_OK;
    restore_file(copy, file);
  }
  check_that(refused > 0, "no damage to %s was noticed", copy->paths[0]);
}

TEST(a_corrupted_file_is_read_or_refused) {
  for_each_sample(check_corruptions);
}

TEST(a_request_must_fit_the_contents) {
  uslip_context context = {0};
  uslip_snapshot* snapshot;
  const uslip_snapshot_options options = {0};
  const char* path = USLIP_SMALL_FILES "/ufit/plain.bin";
  check_refused(&context, uslip_snapshot_open(&context, 9, path, &options, &snapshot), "format 9");
  check_ok(&context, uslip_snapshot_open(&context, USLIP_UFIT, path, &options, &snapshot));
  double b[2][3];
  const uslip_output values = {b, USLIP_FLOAT64};
  const uslip_window past_the_end = {{2, 0, 0}, {2, 1, 1}};
  check_refused(&context, uslip_snapshot_read(&context, snapshot, 0, 0, &past_the_end, values),
                "window");
  check_refused(&context, uslip_snapshot_read(&context, snapshot, 0, 1, &past_the_end, values),
                "variable");
  uslip_snapshot_close(snapshot);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(whole_files_are_read_and_faults_are_survived),
      cmocka_unit_test(a_cut_file_is_always_refused),
      cmocka_unit_test(a_corrupted_file_is_read_or_refused),
      cmocka_unit_test(a_request_must_fit_the_contents),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
