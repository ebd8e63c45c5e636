/* Text files as people save them, and numbers as Fortran writes them, in any locale. */
#ifndef USLIP_IO_TEXT_H
#define USLIP_IO_TEXT_H

#include "io/file.h"

typedef struct {
  char* rest;
  int64_t line_number; /* of the line last given out, from 1 */
} uslip_text;

/* Decodes UTF-8, UTF-16, UTF-32 or a one-byte code page into printable ASCII, which is all that
 * our formats use. Every kind of blank becomes a space, and any other character a question mark. */
uslip_status uslip_text_load(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                             uslip_text* text);
uslip_status uslip_text_load_path(uslip_context* context, uslip_pool* pool, const char* path,
                                  uslip_text* text);

/* The next line that is not blank, less its trailing blanks; null after the last. */
char* uslip_text_next_line(uslip_text* text);

/* Reads a number that starts exactly at `*cursor`, and moves past it. The exponent's letter may
 * be E, D or Q. False, without moving, if there is none. */
bool uslip_parse_number(const char** cursor, double* value);

/* If `text` starts with `words`, what follows them after any blanks; otherwise null. Letter case,
 * blanks and underscores do not count. */
const char* uslip_after_words(const char* text, const char* words);

/* A fixed-width name from a binary file, cut at a NUL, trimmed and made printable. `name` has room
 * for `width` + 1 characters. */
void uslip_copy_name(const uint8_t* bytes, int width, char* name);

static inline bool uslip_is_digit(char c) {
  return c >= '0' && c <= '9';
}

static inline char uslip_lower_case(char c) {
  return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline const char* uslip_skip_blanks(const char* text) {
  return text + strspn(text, " ");
}

#endif
