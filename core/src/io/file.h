/* Binary files of either byte order, read at any offset and never beyond their end. */
#ifndef USLIP_IO_FILE_H
#define USLIP_IO_FILE_H

#include "base/memory.h"
#include "base/status.h"
#include "base/system.h"

#include <inttypes.h>
#include <string.h>

#define USLIP_REFUSE(context, ...) USLIP_FAIL(context, USLIP_BAD_FILE, __VA_ARGS__)

/* The cure for any damage. */
#define USLIP_COPY_AGAIN " Copy the file again, or wait until it has been written."

/* The first bytes of the kinds of file that need a library. */
#define USLIP_FITS_SIGNATURE "SIMPLE  ="
#define USLIP_HDF5_SIGNATURE "\x89HDF\r\n\x1a\n"
#define USLIP_IDL_SIGNATURE "SR\0"

enum {
  USLIP_BEST_ZLIB_RATIO = 1032 /* nothing that zlib or gzip has packed unpacks to more */
};

typedef struct {
  int64_t begin;
  int64_t end;
} uslip_byte_range;

/* All zeros is a closed file. */
typedef struct {
  bool is_open;
  uslip_file_handle handle;
  int64_t size;
  bool big_endian;
} uslip_file;

/* Refuses anything but an ordinary file with something in it. */
uslip_status uslip_file_open(uslip_context* context, const char* path, uslip_file* file);
void uslip_file_close(uslip_file* file);

/* Refuses unless the file has that many bytes at the offset. The count is a double so that
 * products of hostile sizes cannot overflow. */
uslip_status uslip_file_require(uslip_context* context, const uslip_file* file, int64_t offset,
                                double bytes);
uslip_status uslip_file_read(uslip_context* context, const uslip_file* file, int64_t offset,
                             int64_t bytes, void* buffer);
/* For a signature of up to 16 bytes, none of them zero. */
bool uslip_file_starts_with(const uslip_file* file, const char* signature);
/* Reads reals into new memory, once it is sure that the file holds them. */
uslip_status uslip_file_take_reals(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                                   int64_t offset, int64_t count, uslip_type type, double** values);
/* Turns reals that are as in the file, at the start of `values`, into doubles in place. */
void uslip_decode_reals(const uslip_file* file, uslip_type type, int64_t count, double* values);

const char* uslip_base_name(const char* path);
/* The path with its end, from `cut` on, replaced. Null if memory runs out. */
char* uslip_path_ending_in(uslip_context* context, uslip_pool* pool, const char* path,
                           const char* cut, const char* ending);

static inline bool uslip_file_swaps(const uslip_file* file) {
  return file->big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
}

/* These three decode bytes that came from the file. */
static inline int32_t uslip_int32_at(const uslip_file* file, const uint8_t* bytes) {
  uint32_t word;
  memcpy(&word, bytes, sizeof word);
  return (int32_t)(uslip_file_swaps(file) ? __builtin_bswap32(word) : word);
}

static inline int64_t uslip_int64_at(const uslip_file* file, const uint8_t* bytes) {
  uint64_t word;
  memcpy(&word, bytes, sizeof word);
  return (int64_t)(uslip_file_swaps(file) ? __builtin_bswap64(word) : word);
}

static inline double uslip_real_at(const uslip_file* file, const uint8_t* bytes, uslip_type type) {
  if (type == USLIP_FLOAT32) {
    const union {
      int32_t bits;
      float value;
    } single = {uslip_int32_at(file, bytes)};
    return single.value;
  }
  const union {
    int64_t bits;
    double value;
  } wide = {uslip_int64_at(file, bytes)};
  return wide.value;
}

#endif
