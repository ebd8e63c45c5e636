/* The one list of which array gets which colours, and the ranges of the scales. */
#include "uslip/colours.h"

#include "uslip/connectivity.h"
#include "uslip/nulls.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  double value;
  uint32_t colour; /* 0xRRGGBB */
  const char* label;
} category;

typedef struct {
  const char* name; /* a star at its end stands for anything */
  uslip_colour_scale scale;
  double least_top;           /* the scale reaches at least this far */
  const category* categories; /* the last has no label */
} rule;

enum {
  STOPS = 5,
  BLUE = 0x2f6db5,
  RED = 0xc8372d,
  PALE = 0xe8e6e1,
  YELLOW = 0xf2c230,
  GREY = 0x9a9a9a
};

static const uint32_t RISING[STOPS] = {0x2447b8, 0x8a3fc9, 0xe8487f, 0xff9a3c, 0xffe135};
static const uint32_t DIVERGING[STOPS] = {0x1a4c8f, 0x6ba5cf, 0xf4f3f0, 0xe88f6f, 0xa11c2b};

static const category CONNECTIVITIES[] = {{USLIP_UNKNOWN_CONNECTIVITY, GREY, "unknown"},
                                          {USLIP_CLOSED, RED, "closed"},
                                          {USLIP_OPEN, BLUE, "open"},
                                          {USLIP_DISCONNECTED, YELLOW, "disconnected"},
                                          {.label = NULL}};
static const category CHANGES[] = {{USLIP_UNKNOWN_CHANGE, GREY, "unknown"},
                                   {USLIP_NO_CHANGE, PALE, "none"},
                                   {USLIP_HAS_OPENED, BLUE, "opened"},
                                   {USLIP_HAS_CLOSED, RED, "closed"},
                                   {.label = NULL}};
static const category STATES[] = {{USLIP_CARRIED, PALE, "carried"},
                                  {USLIP_LEFT_THE_GRID, BLUE, "at a wall"},
                                  {USLIP_MET_BAD_DATA, RED, "at bad data"},
                                  {.label = NULL}};
static const category POLARITIES[] = {
    {-1, BLUE, "negative"}, {0, PALE, "not open"}, {1, RED, "positive"}, {.label = NULL}};
static const category SIGNS[] = {
    {-1, BLUE, "negative"}, {0, PALE, "neither"}, {1, RED, "positive"}, {.label = NULL}};
static const category KINDS[] = {{USLIP_X_POINT, RED, "X point"},
                                 {USLIP_SOURCE_OR_SINK, PALE, "neither"},
                                 {USLIP_O_POINT, BLUE, "O point"},
                                 {.label = NULL}};
static const category FLAGS[] = {{0, PALE, "no"}, {1, RED, "yes"}, {.label = NULL}};
static const category ENDS[] = {{USLIP_NOT_FOLLOWED, PALE, "not followed"},
                                {USLIP_FIRST_LOW_WALL, 0xf0a58f, "low x or r"},
                                {USLIP_FIRST_HIGH_WALL, RED, "high x or r"},
                                {USLIP_SECOND_LOW_WALL, 0xa5d796, "low y or theta"},
                                {USLIP_SECOND_HIGH_WALL, 0x2e8b46, "high y or theta"},
                                {USLIP_THIRD_LOW_WALL, 0x9cc3e6, "low z or phi"},
                                {USLIP_THIRD_HIGH_WALL, BLUE, "high z or phi"},
                                {USLIP_INNER_SPHERE, YELLOW, "inner sphere"},
                                {USLIP_AT_NULL, 0x8a3fc9, "null"},
                                {USLIP_AT_BAD_DATA, 0x202020, "bad data"},
                                {USLIP_OUT_OF_LENGTH, 0xff8a1e, "out of length"},
                                {USLIP_OUT_OF_STEPS, 0x8b5a2b, "out of steps"},
                                {USLIP_SEED_OUTSIDE, GREY, "seed outside"},
                                {.label = NULL}};

/* Q is never below 2. Its scales reach 100, so that a smooth mapping looks plain. */
static const rule RULES[] = {{"Sigma*", USLIP_LOGARITHMIC_SCALE, 0, NULL},
                             {"VSlip*", USLIP_LOGARITHMIC_SCALE, 0, NULL},
                             {"FootSlip*", USLIP_LOGARITHMIC_SCALE, 0, NULL},
                             {"StaggeredCurlB", USLIP_LOGARITHMIC_SCALE, 0, NULL},
                             {"CurlB", USLIP_LOGARITHMIC_SCALE, 0, NULL},
                             {"CurrentDensity", USLIP_LOGARITHMIC_SCALE, 0, NULL},
                             {"Q", USLIP_LOGARITHMIC_SCALE, 100, NULL},
                             {"QPerp", USLIP_LOGARITHMIC_SCALE, 100, NULL},
                             {"SLogQ*", USLIP_CENTRED_SCALE, 2, NULL},
                             {"Alpha", USLIP_CENTRED_SCALE, 0, NULL},
                             {"Lambda", USLIP_LOGARITHMIC_SCALE, 0, NULL},
                             {"Omega1", USLIP_CENTRED_SCALE, 0, NULL},
                             {"Omega2", USLIP_CENTRED_SCALE, 0, NULL},
                             {"Twist", USLIP_CENTRED_SCALE, 0, NULL},
                             {"Voltage", USLIP_CENTRED_SCALE, 0, NULL},
                             {"Flux", USLIP_CENTRED_SCALE, 0, NULL},
                             {"Connectivity", USLIP_CATEGORIES, 0, CONNECTIVITIES},
                             {"ConnectivityChange", USLIP_CATEGORIES, 0, CHANGES},
                             {"FootpointState", USLIP_CATEGORIES, 0, STATES},
                             {"Polarity", USLIP_CATEGORIES, 0, POLARITIES},
                             {"Sign", USLIP_CATEGORIES, 0, SIGNS},
                             {"Kind", USLIP_CATEGORIES, 0, KINDS},
                             {"Spiral", USLIP_CATEGORIES, 0, FLAGS},
                             {"Separatrix", USLIP_CATEGORIES, 0, FLAGS},
                             {"BackwardEnd", USLIP_CATEGORIES, 0, ENDS},
                             {"ForwardEnd", USLIP_CATEGORIES, 0, ENDS}};

static const rule* rule_for(const char* array) {
  for (size_t n = 0; array && n < sizeof RULES / sizeof *RULES; ++n) {
    const size_t fixed = strcspn(RULES[n].name, "*");
    if (strncmp(array, RULES[n].name, fixed) == 0 && (RULES[n].name[fixed] || !array[fixed])) {
      return &RULES[n];
    }
  }
  return NULL;
}

bool uslip_has_colours(const char* array) {
  return rule_for(array) != NULL;
}

static void unpack(uint32_t colour, double rgb[3]) {
  for (int c = 0; c < 3; ++c) {
    rgb[c] = (colour >> (16 - 8 * c) & 0xff) / 255.0;
  }
}

static void add_colour(uslip_colours* colours, category added) {
  colours->values[colours->count] = added.value;
  colours->labels[colours->count] = added.label;
  unpack(added.colour, colours->rgb[colours->count++]);
}

static int ascending(const void* a, const void* b) {
  return (*(const double*)a > *(const double*)b) - (*(const double*)a < *(const double*)b);
}

/* The sizes that one value in `rarity` falls below and exceeds, leaving out 0 and whatever is not
 * finite. Both are 1 if that leaves none. */
static void find_usual_sizes(double* values, int64_t count, int rarity, double sizes[2]) {
  int64_t kept = 0;
  for (int64_t n = 0; n < count; ++n) {
    const double size = fabs(values[n]);
    if (size > 1e-300 && size < 1e300) {
      values[kept++] = size;
    }
  }
  sizes[0] = sizes[1] = 1;
  if (kept > 0) {
    qsort(values, kept, sizeof *values, ascending);
    sizes[0] = values[kept / rarity];
    sizes[1] = values[kept - 1 - kept / rarity];
  }
}

/* A logarithmic scale spans between one and four powers of ten. A centred one takes on colour soon
 * after 0, so that the sign shows. The ridges of Q are meant to go off its scale. */
static void add_scale(const rule* chosen, double* values, int64_t count, uslip_colours* colours) {
  static const double centred[STOPS] = {-1, -0.3, 0, 0.3, 1};
  const bool has_ridges = chosen->least_top > 0;
  double sizes[2];
  find_usual_sizes(values, count, has_ridges ? 10 : 100, sizes);
  const double top = fmax(sizes[1], chosen->least_top);
  const double span = fmin(fmax(top / sizes[0], 10), 1e4);
  for (int n = 0; n < STOPS; ++n) {
    const double share = (double)n / (STOPS - 1);
    add_colour(colours, colours->scale == USLIP_CENTRED_SCALE
                            ? (category){top * centred[n], DIVERGING[n], NULL}
                            : (category){top * pow(span, share - 1), RISING[n], NULL});
  }
}

bool uslip_choose_colours(const char* array, bool is_component, double* values, int64_t count,
                          uslip_colours* colours) {
  const rule* chosen = rule_for(array);
  if (!chosen) {
    return false;
  }
  *colours = (uslip_colours){.scale = chosen->scale};
  unpack(GREY, colours->nan_rgb);
  if (chosen->categories) {
    for (const category* next = chosen->categories; next->label; ++next) {
      add_colour(colours, *next);
    }
  } else {
    colours->scale = is_component ? USLIP_CENTRED_SCALE : chosen->scale;
    add_scale(chosen, values, count, colours);
  }
  return true;
}
