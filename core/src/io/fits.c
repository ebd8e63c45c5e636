#include "io/fits.h"

#include "io/file.h"
#include "io/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  CARD = 80,
  VALUE_COLUMN = 10,
  MOST_FIELDS = 999,
  LARGEST_TILE = 1 << 16
};

uslip_status uslip_fits_explain(uslip_context* context, int fits_status) {
  char cause[FLEN_STATUS];
  fits_get_errstatus(fits_status, cause);
  fits_clear_errmsg();
  return USLIP_REFUSE(context, "It is not a whole FITS image (%s)." USLIP_COPY_AGAIN, cause);
}

double uslip_fits_number(fitsfile* file, const char* key) {
  double value = NAN;
  int status = 0;
  fits_read_key(file, TDOUBLE, key, &value, NULL, &status);
  return status == 0 && isfinite(value) ? value : NAN;
}

void uslip_fits_text(fitsfile* file, const char* key, char text[FLEN_VALUE]) {
  char stated[FLEN_VALUE] = "";
  int status = 0;
  fits_read_key(file, TSTRING, key, stated, NULL, &status);
  for (const char* letter = uslip_skip_blanks(stated); status == 0 && *letter; ++letter) {
    *text++ = uslip_lower_case(*letter);
  }
  *text = '\0';
}

uslip_fits_marks uslip_fits_read_marks(fitsfile* file) {
  int bits = 0;
  int status = 0;
  fits_get_img_type(file, &bits, &status);
  const double blank = bits < 0 ? uslip_fits_number(file, "BLANK") : NAN;
  return (uslip_fits_marks){{uslip_fits_number(file, "MISSING"), blank != 0 ? blank : NAN}};
}

void uslip_fits_blank(uslip_fits_marks marks, int64_t count, double* values) {
  for (int n = 0; n < 2; ++n) {
    const double mark = marks.values[n];
    for (int64_t i = 0; i < count && !isnan(mark); ++i) {
      values[i] = values[i] == mark || values[i] == (float)mark ? NAN : values[i];
    }
  }
}

/* CFITSIO unpacks anything that looks like an archive, into as much memory as it claims to need. */
static uslip_status check_wrapping(uslip_context* context, const uslip_file* file) {
  uint8_t start[6];
  uint8_t end[4];
  USLIP_TRY(uslip_file_read(context, file, 0, sizeof start, start));
  if (memcmp(start, "SIMPLE", sizeof start) == 0) {
    return USLIP_OK;
  }
  USLIP_TRY(uslip_file_read(context, file, file->size - (int64_t)sizeof end, sizeof end, end));
  const double unpacked = (uint32_t)uslip_int32_at(file, end);
  if (start[0] != 0x1f || start[1] != 0x8b ||
      unpacked > USLIP_BEST_ZLIB_RATIO * (double)file->size) {
    return USLIP_REFUSE(context, "It is not a whole FITS image, plain or gzipped. Unpack any other "
                                 "kind of archive first." USLIP_COPY_AGAIN);
  }
  return uslip_require_memory(context, unpacked, "The unpacked map");
}

/* The "disk file" call does not interpret URLs, brackets or "-". A leading folder also stops it
 * from dropping blanks and expanding "~". */
static uslip_status open_file(uslip_context* context, const char* path, fitsfile** file) {
  uslip_file plain = {0};
  uslip_status readable = uslip_file_open(context, path, &plain);
  if (readable == USLIP_OK) {
    readable = check_wrapping(context, &plain);
  }
  uslip_file_close(&plain);
  USLIP_TRY(readable);
  char literal[FLEN_FILENAME];
  if (snprintf(literal, sizeof literal, "%s%s", uslip_system_is_absolute(path) ? "" : "./", path) >=
      FLEN_FILENAME) {
    return USLIP_REFUSE(context, "Its path is too long for CFITSIO. Move it to a shorter one.");
  }
  int status = 0;
  return fits_open_diskfile(file, literal, READONLY, &status) ? uslip_fits_explain(context, status)
                                                              : USLIP_OK;
}

static bool is_card(const char* card, const char* key) {
  return strncmp(card, key, strlen(key)) == 0;
}

/* The card's value, or -1 if it is not a count. */
static long count_in(const char* card) {
  char* end = NULL;
  const long value = strtol(card + VALUE_COLUMN, &end, 10);
  const bool has_digits = end != card + VALUE_COLUMN;
  end += strspn(end, " ");
  return is_card(card + VALUE_COLUMN - 2, "= ") && has_digits && (!*end || *end == '/') ? value
                                                                                        : -1;
}

/* The standard fixes the cards that follow a table's first, and each holds a count. */
static bool follows_table_layout(const char* card, LONGLONG number) {
  static const char* const keys[] = {"BITPIX ", "NAXIS ",  "NAXIS1 ", "NAXIS2 ",
                                     "PCOUNT ", "GCOUNT ", "TFIELDS "};
  return number < 1 || number > 7 ||
         (is_card(card, keys[number - 1]) && count_in(card) >= 0 &&
          (number < 7 || count_in(card) <= MOST_FIELDS));
}

/* What the cards of one header have shown so far. */
typedef struct {
  bool is_table;
  bool is_rice;
  bool second_parameter_is_noise; /* a real; otherwise Rice's first two parameters are counts */
  bool has_bad_parameter;
  bool has_bad_size;
} header_survey;

static void survey_card(header_survey* seen, const char* card, LONGLONG number) {
  const long value = count_in(card);
  const bool in_range = value >= 1 && value <= LARGEST_TILE;
  const bool is_size = is_card(card, "ZTILE") || (is_card(card, "ZNAXIS") && card[6] != ' ');
  const bool is_rice_count =
      is_card(card, "ZVAL1 ") || (is_card(card, "ZVAL2 ") && !seen->second_parameter_is_noise);
  seen->is_table |= is_card(card, "XTENSION") && strstr(card, "TABLE");
  seen->is_rice |= is_card(card, "ZCMPTYPE") && strstr(card, "RICE");
  seen->second_parameter_is_noise |= is_card(card, "ZNAME2 ") && strstr(card, "'NOISEBIT");
  seen->has_bad_parameter |= is_rice_count && !in_range;
  seen->has_bad_size |= (seen->is_table && !follows_table_layout(card, number)) ||
                        (is_size && !in_range) || (is_card(card, "NAXIS") && value < 0);
}

/* As soon as CFITSIO reaches a compressed image's header, it divides by the tile and block sizes,
 * and uses the table's size even if it could not read it. So they are checked from the one before.
 */
static uslip_status check_next_header(uslip_context* context, fitsfile* file) {
  LONGLONG start = 0;
  LONGLONG data = 0;
  LONGLONG end = 0;
  int status = 0;
  fits_get_hduaddrll(file, &start, &data, &end, &status);
  char card[CARD + 1] = "";
  header_survey seen = {0};
  for (LONGLONG number = 0; !is_card(card, "END     "); ++number) {
    if (fits_read_ext(file, end - data + number * CARD, CARD, card, &status)) {
      return uslip_fits_explain(context, status);
    }
    survey_card(&seen, card, number);
  }
  return seen.has_bad_size || (seen.is_rice && seen.has_bad_parameter)
             ? USLIP_REFUSE(context,
                            "Its compressed tiles have an impossible size." USLIP_COPY_AGAIN)
             : USLIP_OK;
}

/* Damaged tiles can decode to plausible numbers, but most writers add a checksum. */
static uslip_status check_tiles(uslip_context* context, fitsfile* file) {
  int status = 0;
  int data_verdict = 0;
  int header_verdict = 0;
  if (fits_is_compressed_image(file, &status) &&
      fits_verify_chksum(file, &data_verdict, &header_verdict, &status)) {
    return uslip_fits_explain(context, status);
  }
  return data_verdict < 0
             ? USLIP_REFUSE(context, "Its compressed data fails its checksum." USLIP_COPY_AGAIN)
             : USLIP_OK;
}

/* Astropy can write three kinds of tile that CFITSIO decodes wrongly, or not at all. Null for the
 * other kinds. */
static const char* unreadable_tiles(const FITSfile* image) {
  const bool is_gzip = image->compress_type == GZIP_1 || image->compress_type == GZIP_2;
  if (image->compress_type == NOCOMPRESS) {
    return image->cn_uncompressed > 0 ? NULL : "have the type NOCOMPRESS";
  }
  if (image->zbitpix == LONGLONG_IMG) {
    return "hold 64-bit integers";
  }
  return image->zbitpix < 0 && image->cn_zscale == 0 && !is_gzip
             ? "hold reals without quantisation, which only gzip allows"
             : NULL;
}

static uslip_status check_kind_of_tiles(uslip_context* context, const fitsfile* file) {
  const char* fault = file->Fptr->compressimg ? unreadable_tiles(file->Fptr) : NULL;
  return fault ? USLIP_REFUSE(context, "Its tiles %s. Save the map as a plain image.", fault)
               : USLIP_OK;
}

/* Astropy 5.2 quantises NaN to the least integer, and does not declare it. No real value is
 * ever given that integer, and it would be read as some billions of gauss. */
static void declare_quantised_nan(fitsfile* file) {
  const int in_keyword = -1; /* in place of a column's number */
  FITSfile* image = file->Fptr;
  if (image->compressimg && image->zbitpix < 0 && image->cn_zscale > 0 && image->cn_zblank <= 0 &&
      isnan(uslip_fits_number(file, "ZBLANK"))) {
    image->cn_zblank = in_keyword;
    image->zblank = INT32_MIN;
  }
}

/* A compressed image follows an empty primary header. */
uslip_status uslip_fits_open_image(uslip_context* context, const char* path, fitsfile** file) {
  USLIP_TRY(open_file(context, path, file));
  int status = 0;
  int type = IMAGE_HDU;
  int dimensions = 0;
  fits_get_img_dim(*file, &dimensions, &status);
  while (status == 0 && dimensions == 0) {
    USLIP_TRY(check_next_header(context, *file));
    if (fits_movrel_hdu(*file, 1, &type, &status) == 0 && type == IMAGE_HDU) {
      fits_get_img_dim(*file, &dimensions, &status);
    }
  }
  USLIP_TRY(status == 0 ? check_tiles(context, *file) : uslip_fits_explain(context, status));
  declare_quantised_nan(*file);
  return check_kind_of_tiles(context, *file);
}
