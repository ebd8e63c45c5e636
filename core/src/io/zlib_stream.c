#include "io/zlib_stream.h"

#include "base/values.h"

enum {
  PIECE = 32 << 10 /* of unpacked bytes */
};

static uslip_status explain(uslip_context* context, const uslip_zlib_stream* stream, int code) {
  if (code == Z_MEM_ERROR) {
    return USLIP_FAIL(context, USLIP_OUT_OF_MEMORY, "Out of memory. Close other programs.");
  }
  return USLIP_REFUSE(context,
                      "The compressed data at offset %" PRId64 " is damaged (%s)." USLIP_COPY_AGAIN,
                      stream->packed.begin, stream->zlib.msg ? stream->zlib.msg : "it ends early");
}

static uslip_status start(uslip_context* context, uslip_zlib_stream* stream, const uslip_file* file,
                          uslip_byte_range packed) {
  const int code = stream->zlib.state ? inflateReset(&stream->zlib) : inflateInit(&stream->zlib);
  stream->zlib.avail_in = 0;
  stream->file = code == Z_OK ? file : NULL;
  stream->packed = packed;
  stream->next_packed = packed.begin;
  stream->position = 0;
  stream->has_ended = false;
  return code == Z_OK ? USLIP_OK : explain(context, stream, code);
}

static uslip_status refill(uslip_context* context, uslip_zlib_stream* stream) {
  const int64_t bytes = uslip_min(stream->packed.end - stream->next_packed, sizeof stream->input);
  USLIP_TRY(uslip_file_read(context, stream->file, stream->next_packed, bytes, stream->input));
  stream->next_packed += bytes;
  stream->zlib.next_in = stream->input;
  stream->zlib.avail_in = (uInt)bytes;
  return USLIP_OK;
}

/* Unpacks at most a piece, into the buffer or else into nothing. */
static uslip_status advance(uslip_context* context, uslip_zlib_stream* stream, int64_t most,
                            uint8_t* buffer) {
  if (stream->zlib.avail_in == 0) {
    USLIP_TRY(refill(context, stream));
  }
  uint8_t unwanted[PIECE];
  const uInt room = (uInt)uslip_min(most, PIECE);
  stream->zlib.next_out = buffer ? buffer : unwanted;
  stream->zlib.avail_out = room;
  const int code = stream->has_ended ? Z_BUF_ERROR : inflate(&stream->zlib, Z_NO_FLUSH);
  stream->zlib.next_out = NULL;
  stream->position += room - stream->zlib.avail_out;
  stream->has_ended = code == Z_STREAM_END;
  return code == Z_OK || code == Z_STREAM_END ? USLIP_OK : explain(context, stream, code);
}

uslip_status uslip_zlib_read(uslip_context* context, uslip_zlib_stream* stream,
                             const uslip_file* file, uslip_byte_range packed, int64_t offset,
                             int64_t bytes, void* buffer) {
  if (stream->file != file || stream->packed.begin != packed.begin || stream->position > offset) {
    USLIP_TRY(start(context, stream, file, packed));
  }
  while (stream->position < offset) {
    USLIP_TRY(advance(context, stream, offset - stream->position, NULL));
  }
  for (int64_t done = 0; done < bytes; done = stream->position - offset) {
    USLIP_TRY(advance(context, stream, bytes - done, (uint8_t*)buffer + done));
  }
  return USLIP_OK;
}

uslip_status uslip_zlib_verify(uslip_context* context, uslip_zlib_stream* stream) {
  while (stream->file && !stream->has_ended) {
    USLIP_TRY(advance(context, stream, PIECE, NULL));
  }
  return USLIP_OK;
}

void uslip_zlib_close(uslip_zlib_stream* stream) {
  inflateEnd(&stream->zlib);
}
