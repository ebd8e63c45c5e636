/* A libFuzzer target for the format whose samples are in the folder USLIP_FUZZED. Each input takes
 * the place of the snapshot, and then of the text beside it. */
#include "support/samples.h"

#include <errno.h>

static sample_copy copy;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
int __real_posix_memalign(void** memory, size_t alignment, size_t bytes);
int __wrap_posix_memalign(void** memory, size_t alignment, size_t bytes);

/* Inputs are small, so a large request shows a size that was not checked against the file. Only a
 * lattice of seeds may rightly outgrow its file. */
int __wrap_posix_memalign(void** memory, size_t alignment, size_t bytes) {
  if (bytes < 4 << 20) {
    return __real_posix_memalign(memory, alignment, bytes);
  }
  if (copy.of->format != SEED_FORMAT) {
    abort();
  }
  return ENOMEM;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void clean_up(void) {
  remove_sample(&copy);
}

int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t* bytes, size_t size) {
  for (int i = 0; !copy.of; ++i) {
    if (strcmp(samples[i].folder, USLIP_FUZZED) == 0) {
      copy_sample(&samples[i], &copy);
      atexit(clean_up);
    }
  }
  if (size >= 4 && memcmp(bytes, "\x89HDF", 4) == 0) {
    return 0; /* HDF5's parser is not ours */
  }
  for (int file = 0; file < copy.file_count; ++file) {
    write_file(copy.paths[file], bytes, size);
    uslip_context context = {.threads = 1};
    if (read_sample(&context, &copy) != USLIP_OK && !context.message[0]) {
      abort();
    }
    if (copy.file_count > 1) {
      restore_file(&copy, file);
    }
  }
  return 0;
}
