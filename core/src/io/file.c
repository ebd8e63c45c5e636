#include "io/file.h"

#include "base/values.h"

uslip_status uslip_file_open(uslip_context* context, const char* path, uslip_file* file) {
  uslip_file_handle handle = 0;
  int64_t size = 0;
  const char* failure = uslip_system_open(path, &handle, &size);
  if (failure) {
    return USLIP_REFUSE(context, "The file cannot be opened (%s). Check its name and permissions.",
                        failure);
  }
  if (size <= 0) {
    uslip_system_close(handle);
    return USLIP_REFUSE(context, "%s",
                        size == 0 ? "The file is empty." USLIP_COPY_AGAIN
                                  : "This is a folder, a pipe or a device. Choose a file.");
  }
  *file = (uslip_file){.is_open = true, .handle = handle, .size = size};
  return USLIP_OK;
}

void uslip_file_close(uslip_file* file) {
  if (file->is_open) {
    uslip_system_close(file->handle);
    file->is_open = false;
  }
}

uslip_status uslip_file_require(uslip_context* context, const uslip_file* file, int64_t offset,
                                double bytes) {
  if (offset >= 0 && bytes >= 0 && (double)offset + bytes <= (double)file->size) {
    return USLIP_OK;
  }
  return USLIP_REFUSE(context,
                      "The file is cut short or damaged: it has %" PRId64 " bytes, but should hold "
                      "%.15g at offset %" PRId64 "." USLIP_COPY_AGAIN,
                      file->size, bytes, offset);
}

uslip_status uslip_file_read(uslip_context* context, const uslip_file* file, int64_t offset,
                             int64_t bytes, void* buffer) {
  USLIP_TRY(uslip_file_require(context, file, offset, (double)bytes));
  const char* failure = uslip_system_read(file->handle, offset, bytes, buffer);
  if (failure) {
    return USLIP_REFUSE(context, "Reading failed at offset %" PRId64 " (%s)." USLIP_COPY_AGAIN,
                        offset, failure);
  }
  return USLIP_OK;
}

bool uslip_file_starts_with(const uslip_file* file, const char* signature) {
  uslip_context ignored = {0};
  char start[16];
  const size_t bytes = strlen(signature);
  return bytes <= sizeof start &&
         uslip_file_read(&ignored, file, 0, (int64_t)bytes, start) == USLIP_OK &&
         memcmp(start, signature, bytes) == 0;
}

uslip_status uslip_file_take_reals(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                                   int64_t offset, int64_t count, uslip_type type,
                                   double** values) {
  const int64_t width = uslip_type_size(type);
  USLIP_TRY(uslip_file_require(context, file, offset, (double)count * width));
  double* reals = uslip_pool_take(context, pool, count, sizeof *reals);
  USLIP_NEED(reals);
  USLIP_TRY(uslip_file_read(context, file, offset, count * width, reals));
  uslip_decode_reals(file, type, count, reals);
  *values = reals;
  return USLIP_OK;
}

/* Backwards, so that widening overwrites only what has been decoded. */
void uslip_decode_reals(const uslip_file* file, uslip_type type, int64_t count, double* values) {
  const int64_t width = uslip_type_size(type);
  for (int64_t i = count - 1; i >= 0; --i) {
    values[i] = uslip_real_at(file, (const uint8_t*)values + i * width, type);
  }
}

const char* uslip_base_name(const char* path) {
  const char* name = path + strlen(path);
  while (name > path && !uslip_system_ends_folder(name[-1])) {
    --name;
  }
  return name;
}

char* uslip_path_ending_in(uslip_context* context, uslip_pool* pool, const char* path,
                           const char* cut, const char* ending) {
  const size_t kept = cut - path;
  char* result = uslip_pool_take(context, pool, kept + strlen(ending) + 1, 1);
  if (result) {
    memcpy(result, path, kept);
    memcpy(result + kept, ending, strlen(ending) + 1);
  }
  return result;
}
