#include "io/text.h"

#include <stdio.h>
#include <stdlib.h>

enum {
  BYTE_ORDER_MARK = 0xFEFF,
  END_OF_FILE_MARK = 0x1A, /* from DOS */
  MOST_DIGITS = 40
};

typedef struct {
  const uint8_t* bytes;
  int64_t size;
  int64_t at;
  int width; /* bytes in a code unit */
  bool big_endian;
} decoder;

static uint32_t unit_at(const decoder* from, int64_t at) {
  uint32_t unit = 0;
  for (int i = 0; i < from->width; ++i) {
    unit = unit << 8 | from->bytes[at + (from->big_endian ? i : from->width - 1 - i)];
  }
  return unit;
}

/* A wide encoding shows in its first character: a byte-order mark, or ASCII padded with zeros. */
static decoder decoder_for(const uint8_t* bytes, int64_t size) {
  for (int width = 4; width > 1; width /= 2) {
    for (int big_endian = 0; big_endian < 2 && size >= width; ++big_endian) {
      const decoder wide = {bytes, size, 0, width, big_endian};
      const uint32_t first = unit_at(&wide, 0);
      if (first == BYTE_ORDER_MARK || (first >= '\t' && first <= '~')) {
        return wide;
      }
    }
  }
  return (decoder){bytes, size, 0, 1, false};
}

/* A byte that does not start a UTF-8 sequence of two or three stands for itself, as in Latin-1. */
static uint32_t next_character(decoder* from) {
  const uint32_t lead = unit_at(from, from->at);
  from->at += from->width;
  const int following = from->width > 1 ? 0 : (lead & 0xE0) == 0xC0 ? 1 : (lead >> 4 == 0xE) * 2;
  uint32_t character = lead & (following == 1 ? 0x1F : 0x0F);
  for (int i = 0; i < following; ++i) {
    if (from->at + i >= from->size || (from->bytes[from->at + i] & 0xC0) != 0x80) {
      return lead;
    }
    character = character << 6 | (from->bytes[from->at + i] & 0x3F);
  }
  from->at += following;
  return following ? character : lead;
}

/* 0 for a character that takes no room. */
static char plain_form(uint32_t character) {
  switch (character) {
  case BYTE_ORDER_MARK:
  case END_OF_FILE_MARK:
  case 0x200B: /* zero-width space */
    return 0;
  case '\n':
  case '\r':
    return '\n';
  case '\t':
  case '\f':
  case 0xA0: /* no-break space */
    return ' ';
  case 0x2212: /* minus sign */
    return '-';
  default:
    return character >= ' ' && character <= '~' ? (char)character : '?';
  }
}

uslip_status uslip_text_load(uslip_context* context, uslip_pool* pool, const uslip_file* file,
                             uslip_text* text) {
  char* characters = uslip_pool_take(context, pool, file->size + 1, 1);
  USLIP_NEED(characters);
  USLIP_TRY(uslip_file_read(context, file, 0, file->size, characters));
  decoder from = decoder_for((const uint8_t*)characters, file->size);
  int64_t length = 0; /* never ahead of the decoder, so the text can replace the bytes */
  for (uint32_t previous = 0; from.at + from.width <= from.size;) {
    const uint32_t character = next_character(&from);
    if (character == 0) {
      return USLIP_REFUSE(context,
                          "The file is not text: it has a zero at offset %" PRId64
                          ". Save it as plain text.",
                          from.at - from.width);
    }
    if (plain_form(character) && !(previous == '\r' && character == '\n')) {
      characters[length++] = plain_form(character);
    }
    previous = character;
  }
  characters[length] = 0;
  *text = (uslip_text){characters, 0};
  return USLIP_OK;
}

uslip_status uslip_text_load_path(uslip_context* context, uslip_pool* pool, const char* path,
                                  uslip_text* text) {
  uslip_file file = {0};
  USLIP_TRY(uslip_file_open(context, path, &file));
  const uslip_status status = uslip_text_load(context, pool, &file, text);
  uslip_file_close(&file);
  return status;
}

static void cut_trailing_blanks(char* text, size_t length) {
  while (length > 0 && text[length - 1] == ' ') {
    --length;
  }
  text[length] = 0;
}

char* uslip_text_next_line(uslip_text* text) {
  while (*text->rest) {
    char* line = text->rest;
    const size_t length = strcspn(line, "\n");
    text->rest += length + (line[length] == '\n');
    ++text->line_number;
    cut_trailing_blanks(line, length);
    if (*line) {
      return line;
    }
  }
  return NULL;
}

/* Copies the significant digits without the decimal point, whose spelling strtod takes from the
 * locale, and returns the power of ten that makes up for it. */
static int64_t copy_digits(const char** cursor, char* digits) {
  int count = 0;
  int64_t power = 0;
  for (bool after_point = false;; ++*cursor) {
    const char c = **cursor;
    if (c == '.' && !after_point) {
      after_point = true;
    } else if (!uslip_is_digit(c)) {
      return power;
    } else if (count == MOST_DIGITS) {
      power += !after_point;
    } else {
      digits[count] = c;
      count += count > 0 || c != '0';
      power -= after_point;
    }
  }
}

/* Fortran drops the letter to make room for a third digit: 1.0-100. */
static int64_t read_exponent(const char** cursor) {
  const bool has_letter = **cursor && strchr("EeDdQq", **cursor);
  const char* sign = *cursor + has_letter;
  const char* digits = sign + (*sign == '+' || *sign == '-');
  const size_t count = strspn(digits, "0123456789");
  if (has_letter ? count == 0 : count != 3) {
    return 0;
  }
  int64_t exponent = 0;
  for (size_t i = 0; i < count && exponent < 100000; ++i) {
    exponent = 10 * exponent + (digits[i] - '0');
  }
  *cursor = digits + count;
  return *sign == '-' ? -exponent : exponent;
}

bool uslip_parse_number(const char** cursor, double* value) {
  const bool negative = **cursor == '-';
  const char* at = *cursor + (negative || **cursor == '+');
  if (!uslip_is_digit(at[*at == '.'])) {
    return false;
  }
  char digits[MOST_DIGITS + 1] = {0};
  int64_t power = copy_digits(&at, digits);
  power += read_exponent(&at);
  char plain[MOST_DIGITS + 32];
  snprintf(plain, sizeof plain, "%s%se%" PRId64, negative ? "-" : "", digits, power);
  *value = strtod(plain, NULL);
  *cursor = at;
  return true;
}

const char* uslip_after_words(const char* text, const char* words) {
  for (;; ++text, ++words) {
    words += strspn(words, " _");
    if (!*words) {
      return uslip_skip_blanks(text);
    }
    text += strspn(text, " _");
    if (uslip_lower_case(*text) != uslip_lower_case(*words)) {
      return NULL;
    }
  }
}

void uslip_copy_name(const uint8_t* bytes, int width, char* name) {
  int length = 0;
  for (; length < width && bytes[length]; ++length) {
    name[length] = bytes[length] >= ' ' && bytes[length] <= '~' ? (char)bytes[length] : '?';
  }
  cut_trailing_blanks(name, length);
}
