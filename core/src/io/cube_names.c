#include "io/cube_names.h"

#include "io/text.h"

#include <math.h>
#include <stdio.h>

enum {
  WORD_SIZE = 80
};

/* Only letters and digits, in lower case, up to any slash. */
static void make_plain(const char* name, char word[WORD_SIZE]) {
  int length = 0;
  for (; *name && *name != '/' && length + 1 < WORD_SIZE; ++name) {
    const char letter = uslip_lower_case(*name);
    if (uslip_is_digit(letter) || (letter >= 'a' && letter <= 'z')) {
      word[length++] = letter;
    }
  }
  word[length] = '\0';
}

static const char* last_name(const char* path) {
  const char* slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

/* Each of the words has a bar on either side. */
static bool is_among(const char* start, size_t length, const char* words) {
  char barred[WORD_SIZE + 2];
  snprintf(barred, sizeof barred, "|%.*s|", (int)length, start);
  return strstr(words, barred) != NULL;
}

#define GRID_WORDS                                                                                 \
  "|grid|mesh|coord|coords|coordinate|coordinates|axis|axes|pos|position|positions|"

char uslip_axis_in_name(const char* path) {
  static const char before[] = "||dim|cell|node" GRID_WORDS;
  static const char after[] = "||c|s|v|f|b|cc|arr|array|vals|values|center|centers|centre|centres|"
                              "edge|edges|face|faces|node|nodes|dim|m|km|cm|mm" GRID_WORDS;
  char word[WORD_SIZE];
  make_plain(last_name(path), word);
  for (const char* letter = word; *(letter += strcspn(letter, "xyz")); ++letter) {
    const bool is_numbered = letter[0] == 'x' && letter[1] >= '1' && letter[1] <= '3';
    const char* rest = letter + 1 + (is_numbered || letter[1] == letter[0]);
    if (is_among(word, (size_t)(letter - word), before) && is_among(rest, strlen(rest), after)) {
      return (char)(is_numbered ? 'x' + letter[1] - '1' : letter[0]);
    }
  }
  return 0;
}

bool uslip_names_curved_axis(const char* path) {
  char word[WORD_SIZE];
  make_plain(last_name(path), word);
  return is_among(word, strlen(word),
                  "|r|rad|radius|th|theta|ph|phi|lat|latitude|colat|colatitude|lon|longitude|");
}

/* The length of the path of the deepest group that holds both, with its slash. */
static int shared_length(const char* path, const char* other) {
  int shared = 0;
  for (int n = 0; path[n] && path[n] == other[n]; ++n) {
    shared = path[n] == '/' ? n + 1 : shared;
  }
  return shared;
}

/* Below that group: 2 if it lies in no other, 1 if in one for the grid, and otherwise 0. */
static int directness(const char* path, const char* field_path) {
  const char* rest = path + shared_length(path, field_path);
  char group[WORD_SIZE];
  make_plain(rest, group);
  return !strchr(rest, '/') ? 2 : is_among(group, strlen(group), GRID_WORDS);
}

int uslip_nearness(const char* path, const char* field_path) {
  return 3 * shared_length(path, field_path) + directness(path, field_path);
}

bool uslip_is_near(const char* path, const char* field_path) {
  return directness(path, field_path) > 0;
}

/* NaN if we do not know it. Letter case counts only between Mm and mm. */
static double metres_in(const char* unit) {
  static const struct {
    const char* words;
    double metres;
  } lengths[] = {{"|m|meter|meters|metre|metres|", 1},
                 {"|mm|millimeter|millimeters|millimetre|millimetres|", 1e-3},
                 {"|cm|centimeter|centimeters|centimetre|centimetres|", 1e-2},
                 {"|km|kilometer|kilometers|kilometre|kilometres|", 1e3},
                 {"|megameter|megameters|megametre|megametres|", 1e6},
                 {"|solrad|rsun|rsol|solarradius|solarradii|", 6.957e8},
                 {"|au|", 1.495978707e11}};
  char word[WORD_SIZE];
  make_plain(unit, word);
  if (strchr(unit, '/')) {
    return NAN;
  }
  if (strcmp(word, "mm") == 0 && strchr(unit, 'M')) {
    return 1e6;
  }
  for (size_t n = 0; n < sizeof lengths / sizeof *lengths; ++n) {
    if (is_among(word, strlen(word), lengths[n].words)) {
      return lengths[n].metres;
    }
  }
  return NAN;
}

double uslip_unit_ratio(const char* unit, const char* other) {
  if (!unit || !other || !*unit || !*other) {
    return 1;
  }
  const double ratio = metres_in(unit) / metres_in(other);
  const char* rest = uslip_after_words(unit, other);
  return isnan(ratio) && (strcmp(unit, other) == 0 || (rest && !*rest)) ? 1 : ratio;
}
