#include "io/number_source.h"

#include <math.h>

static const char separators[] = " ,;\"";

/* Moves to the next word on this line. False if only a comment, or nothing, is left. */
static bool find_word_on_line(uslip_number_source* source) {
  source->line += strspn(source->line, separators);
  return *source->line && !strchr("!#", *source->line);
}

static bool find_word(uslip_number_source* source) {
  while (!find_word_on_line(source)) {
    const char* line = uslip_text_next_line(&source->text);
    if (!line) {
      return false;
    }
    source->line = line;
  }
  return true;
}

static bool at_number(const uslip_number_source* source) {
  const char* cursor = source->line;
  double value;
  return uslip_parse_number(&cursor, &value);
}

static uslip_status take_word(uslip_number_source* source, double* value) {
  if (!find_word(source)) {
    return USLIP_REFUSE(source->context,
                        "The file ends at line %" PRId64
                        ", with fewer numbers than its counts call "
                        "for. Correct the counts, or add the rest.",
                        source->text.line_number);
  }
  const char* word = source->line;
  if (!uslip_parse_number(&source->line, value) || !isfinite(*value) ||
      !strchr(" ,;\"!#", *source->line)) {
    const size_t length = strcspn(word, separators);
    return USLIP_REFUSE(source->context,
                        "Line %" PRId64 " has '%.*s' where a finite number should be. Correct it.",
                        source->text.line_number, length < 40 ? (int)length : 40, word);
  }
  return USLIP_OK;
}

static uslip_status end_group(uslip_number_source* source) {
  if (find_word_on_line(source) && at_number(source)) {
    return USLIP_REFUSE(source->context,
                        "Line %" PRId64 " has more numbers than it should: '%.40s' is left over. "
                        "Remove any extra column, and write decimals with a point, not a comma.",
                        source->text.line_number, source->line);
  }
  source->line = "";
  return USLIP_OK;
}

static uslip_status take_count(uslip_number_source* source, double* count) {
  if (source->line) {
    USLIP_TRY(take_word(source, count));
    if (find_word_on_line(source) && !at_number(source)) { /* a remark */
      source->line = "";
    }
    return USLIP_OK;
  }
  uint8_t bytes[4];
  USLIP_TRY(uslip_file_read(source->context, &source->file, source->offset, 4, bytes));
  source->offset += 4;
  *count = uslip_int32_at(&source->file, bytes);
  return USLIP_OK;
}

uslip_status uslip_take_counts(uslip_number_source* source, int count, int64_t least,
                               int64_t* counts) {
  for (int i = 0; i < count; ++i) {
    double value;
    USLIP_TRY(take_count(source, &value));
    if (value < (double)least || value > INT32_MAX || value != floor(value)) {
      return USLIP_REFUSE(source->context,
                          "At %s %" PRId64 ", %.10g should be a count of seeds. Correct it.",
                          source->line ? "line" : "offset",
                          source->line ? source->text.line_number : source->offset - 4, value);
    }
    counts[i] = (int64_t)value;
  }
  return source->line ? end_group(source) : USLIP_OK;
}

static uslip_status take_binary_reals(uslip_number_source* source, int64_t count, double** values) {
  USLIP_TRY(uslip_file_take_reals(source->context, source->pool, &source->file, source->offset,
                                  count, USLIP_FLOAT64, values));
  for (int64_t i = 0; i < count; ++i, source->offset += 8) {
    if (!isfinite((*values)[i])) {
      return USLIP_REFUSE(source->context,
                          "At offset %" PRId64 ", %g should be a finite number. Check the program "
                          "that wrote the file.",
                          source->offset, (*values)[i]);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_take_reals(uslip_number_source* source, int64_t groups, int64_t group_size,
                              double** values) {
  const int64_t count = groups * group_size;
  if (!source->line) {
    return take_binary_reals(source, count, values);
  }
  /* Text cannot hold more numbers than bytes, so it runs out before this room does. */
  const int64_t room = count < source->file.size ? count : source->file.size;
  *values = uslip_pool_take(source->context, source->pool, room + 1, sizeof **values);
  USLIP_NEED(*values);
  for (int64_t i = 0; i < count; ++i) {
    USLIP_TRY(take_word(source, *values + i));
    if ((i + 1) % group_size == 0) {
      USLIP_TRY(end_group(source));
    }
  }
  return USLIP_OK;
}

bool uslip_numbers_remain(uslip_number_source* source) {
  return source->line ? find_word(source) && at_number(source) : source->offset < source->file.size;
}
