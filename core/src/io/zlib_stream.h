/* A part of a file that zlib has compressed, read in pieces so that it is never whole in memory. */
#ifndef USLIP_IO_ZLIB_STREAM_H
#define USLIP_IO_ZLIB_STREAM_H

#include "io/file.h"

#include <zlib.h>

/* All zeros is a stream that has not been used. It must not be moved once it has. */
typedef struct {
  const uslip_file* file;
  uslip_byte_range packed;
  int64_t next_packed; /* in the file */
  int64_t position;    /* in the unpacked bytes */
  bool has_ended;
  z_stream zlib;
  uint8_t input[16 << 10];
} uslip_zlib_stream;

/* Gives the bytes at an offset in what the range unpacks to. Reading forwards is cheap; going back,
 * or to another range, starts again. */
uslip_status uslip_zlib_read(uslip_context* context, uslip_zlib_stream* stream,
                             const uslip_file* file, uslip_byte_range packed, int64_t offset,
                             int64_t bytes, void* buffer);

/* Unpacks the rest of the last range, since damage may show only in the checksum at its end. */
uslip_status uslip_zlib_verify(uslip_context* context, uslip_zlib_stream* stream);

void uslip_zlib_close(uslip_zlib_stream* stream);

#endif
