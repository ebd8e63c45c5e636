#include "io/arms_header.h"

#include "io/text.h"

enum {
  UNKNOWN_LINES = 2 /* before the geometry, and again before the variables; either may be blank */
};

static bool says(const char* line, const char* words) {
  const char* rest = uslip_after_words(line, words);
  return rest && !*rest;
}

static bool parse_geometry(const char* line, uslip_arms_header* header) {
  static const struct {
    const char* name;
    uslip_geometry geometry;
    bool logarithmic;
  } kinds[] = {{"Cartesian", USLIP_CARTESIAN, false},
               {"Spherical Exponential", USLIP_SPHERICAL, true},
               {"Spherical Linear", USLIP_SPHERICAL, false},
               {"Cylindrical", USLIP_CYLINDRICAL, false}};
  for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; ++i) {
    if (uslip_after_words(line, kinds[i].name)) {
      header->geometry = kinds[i].geometry;
      header->logarithmic = kinds[i].logarithmic;
      return true;
    }
  }
  return false;
}

/* The size fills columns 1 and 2, and other text may follow at once. If an editor has indented the
 * line, it is the first number. 0 if there is none. */
static int parse_size(const char* line) {
  const char* digits = uslip_skip_blanks(line);
  if (!uslip_is_digit(digits[0])) {
    return 0;
  }
  const bool has_two = uslip_is_digit(digits[1]) && (digits != line + 1 || !digits[2]);
  return has_two ? 10 * (digits[0] - '0') + (digits[1] - '0') : digits[0] - '0';
}

static uslip_status parse_sizes(uslip_context* context, uslip_text* text,
                                uslip_arms_header* header) {
  for (int axis = 0; axis < 3; ++axis) {
    const char* line = uslip_text_next_line(text);
    header->nodes[axis] = line ? parse_size(line) : 0;
    if (header->nodes[axis] < (axis == 2 ? 1 : 2)) {
      return USLIP_REFUSE(context,
                          "Line %" PRId64 ", '%.40s', should start with a block's nodes along axis "
                          "%d, such as 9. Correct it.",
                          text->line_number + !line, line ? line : "", axis + 1);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_arms_read_header(uslip_context* context, uslip_pool* pool, const char* path,
                                    uslip_arms_header* header) {
  uslip_text text;
  USLIP_TRY(uslip_text_load_path(context, pool, path, &text));
  /* A title may begin with a geometry's name, so the line that counts is the one before a size. */
  for (bool found = false; !found;) {
    const char* line = uslip_text_next_line(&text);
    if (!line) {
      return USLIP_REFUSE(context, "It has no line Cartesian, Spherical Exponential, Spherical "
                                   "Linear or Cylindrical with sizes after it. Use the header that "
                                   "ARMS wrote.");
    }
    found = parse_geometry(line, header) && uslip_is_digit(text.rest[strspn(text.rest, " \n")]);
  }
  USLIP_TRY(parse_sizes(context, &text, header));
  for (char* line; (line = uslip_text_next_line(&text));) {
    if (header->line_count == USLIP_ARMS_MOST_VARIABLES) {
      return USLIP_REFUSE(context, "It has over %d lines of variables. Remove any that repeat.",
                          USLIP_ARMS_MOST_VARIABLES);
    }
    header->lines[header->line_count++] = line + strspn(line, " ");
  }
  return USLIP_OK;
}

/* Of a line such as "3Velocity"; 0 for any other. */
static int components_in(const char* line) {
  return uslip_is_digit(line[0]) && line[1] && !uslip_is_digit(line[1]) ? line[0] - '0' : 0;
}

/* The reals in the lines from `first` on, or 0 unless all of them are variables. */
static int reals_from(const uslip_arms_header* header, int first) {
  int reals = 0;
  for (int i = first; i < header->line_count; ++i) {
    if (components_in(header->lines[i]) == 0) {
      return 0;
    }
    reals += components_in(header->lines[i]);
  }
  return reals;
}

static const char* array_name(char* line) {
  static const char* const renamed[][2] = {{"Magnetic Field", "B"},
                                           {"Velocity", "V"},
                                           {"CurlB", USLIP_STORED_PREFIX "CurlB"},
                                           {"Sigma", USLIP_STORED_PREFIX "Sigma"},
                                           {"SigmaAlpha", USLIP_STORED_PREFIX "SigmaAlpha"}};
  for (size_t i = 0; i < sizeof renamed / sizeof renamed[0]; ++i) {
    if (says(line + 1, renamed[i][0])) {
      return renamed[i][1];
    }
  }
  for (char* underscore; (underscore = strchr(line, '_'));) {
    *underscore = ' ';
  }
  return line[1 + strspn(line + 1, " ")] ? uslip_skip_blanks(line + 1) : "Unnamed";
}

uslip_status uslip_arms_list_variables(uslip_context* context, uslip_arms_header* header, int reals,
                                       uslip_type type, uslip_variable* variables, int* count) {
  int first = UNKNOWN_LINES;
  while (first >= 0 && reals_from(header, first) != reals) {
    --first;
  }
  if (first < 0) {
    return USLIP_REFUSE(context,
                        "Its last lines, such as '3Velocity', do not add up to the snapshot's %d "
                        "values a node. Use the header that was written with the snapshot.",
                        reals);
  }
  bool has_b = false;
  *count = header->line_count - first;
  for (int i = 0; i < *count; ++i) {
    char* line = header->lines[first + i];
    const int components = components_in(line);
    variables[i] = (uslip_variable){array_name(line), components, type};
    has_b = has_b || (components == 3 && strcmp(variables[i].name, "B") == 0);
  }
  return has_b ? USLIP_OK
               : USLIP_REFUSE(context, "It has no line '3Magnetic Field'. Choose a run that saves "
                                       "the field, or its bfield files.");
}
