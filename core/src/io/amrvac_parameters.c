/* A parameter file is a set of Fortran namelists. It is cut into words, and a word before an equals
 * sign is a key that takes the words after it as its values. Unknown keys are passed over. */
#include "io/amrvac_parameters.h"

#include "io/text.h"

typedef struct {
  uslip_context* context;
  uslip_amrvac_parameters* parameters;
  bool in_list; /* between &name and the slash; all else is comment */
  bool has_lists;
  const char* key; /* null before a list's first */
  int axis;        /* that the next value is for */
} namelist;

static bool key_is(const namelist* list, const char* name) {
  const char* rest = uslip_after_words(list->key, name);
  return rest && (*rest == '\0' || *rest == '(');
}

static bool is_true(const char* value) {
  return uslip_after_words(value + (*value == '.'), "t");
}

static uslip_status not_understood(const namelist* list, const char* value) {
  return USLIP_REFUSE(list->context, "It gives '%.40s' the value '%.40s', which is not understood.",
                      list->key, value);
}

static uslip_status set_stretch_kind(const namelist* list, const char* value,
                                     uslip_stretch_kind* kind) {
  *kind = uslip_after_words(value, "uni")    ? USLIP_STRETCHED_UPWARDS
          : uslip_after_words(value, "symm") ? USLIP_STRETCHED_BOTH_WAYS
                                             : USLIP_UNSTRETCHED;
  const bool is_known = *kind != USLIP_UNSTRETCHED || uslip_after_words(value, "none");
  return is_known ? USLIP_OK : not_understood(list, value);
}

static uslip_status set_number(const namelist* list, const char* value, double* number) {
  const char* rest = value;
  return uslip_parse_number(&rest, number) && !*rest ? USLIP_OK : not_understood(list, value);
}

static uslip_status set_next_axis(namelist* list, const char* value) {
  if (list->axis < 0 || list->axis > 2) {
    return not_understood(list, value);
  }
  uslip_stretch* stretch = &list->parameters->stretch[list->axis++];
  if (key_is(list, "stretch_dim")) {
    return set_stretch_kind(list, value, &stretch->kind);
  }
  return set_number(list, value,
                    key_is(list, "qstretch_baselevel") ? &stretch->ratio : &stretch->blocks);
}

static const char* unquoted(char* word) {
  if (*word != '\'' && *word != '"') {
    return word;
  }
  char* closing = strchr(word + 1, *word);
  if (closing) {
    *closing = '\0';
  }
  return word + 1;
}

/* 2*'uni' stands for two values. */
static uslip_status set_axes(namelist* list, char* word) {
  const bool repeats = uslip_is_digit(word[0]) && word[1] == '*';
  const int count = repeats ? word[0] - '0' : 1;
  const char* value = unquoted(word + (repeats ? 2 : 0));
  for (int i = 0; i < count; ++i) {
    USLIP_TRY(set_next_axis(list, value));
  }
  return USLIP_OK;
}

static uslip_status take_value(namelist* list, char* word) {
  uslip_amrvac_parameters* parameters = list->parameters;
  if (key_is(list, "stretch_dim") || key_is(list, "qstretch_baselevel") ||
      key_is(list, "nstretchedblocks_baselevel")) {
    return set_axes(list, word);
  }
  if (key_is(list, "base_filename")) {
    parameters->base_name = uslip_base_name(unquoted(word));
  } else if (key_is(list, "B0field")) {
    parameters->splits_field = is_true(word);
  } else if (uslip_after_words(list->key, "has_equi_rho")) {
    parameters->splits_density |= is_true(word);
  } else if (key_is(list, "mhd_semirelativistic")) {
    parameters->relativistic = is_true(word);
  }
  return USLIP_OK;
}

/* The values of key(2) and of key(2:3) start at the second axis. */
static void take_key(namelist* list, const char* word) {
  const char* bracket = strchr(word, '(');
  const char* index = bracket ? uslip_skip_blanks(bracket + 1) : "";
  list->key = word;
  list->axis = uslip_is_digit(*index) ? *index - '1' : 0;
}

/* Quotes and brackets hold a word together. */
static char* end_of_word(char* word) {
  char closing = '\0';
  for (; *word && (closing || !strchr(" ,=/!", *word)); ++word) {
    if (closing) {
      closing = (char)(*word == closing ? '\0' : closing);
    } else if (strchr("'\"(", *word)) {
      closing = (char)(*word == '(' ? ')' : *word);
    }
  }
  return word;
}

static uslip_status take_word(namelist* list, char* word, bool is_key) {
  if (*word == '&') {
    list->in_list = !uslip_after_words(word + 1, "end");
    list->has_lists = true;
    list->key = NULL;
  } else if (is_key) {
    take_key(list, word);
  } else if (*word && list->key) {
    return take_value(list, word);
  }
  return USLIP_OK;
}

static uslip_status take_line(namelist* list, char* line) {
  char* word = line + strspn(line, " ");
  while (*word && (list->in_list || *word == '&')) {
    char* end = end_of_word(word);
    char* mark = end + strspn(end, " ");
    const char sign = *mark;
    *end = '\0';
    USLIP_TRY(take_word(list, word, sign == '='));
    list->in_list = list->in_list && sign != '/';
    if (sign == '\0' || sign == '!') {
      break;
    }
    word = strchr(",=/", sign) ? mark + 1 + strspn(mark + 1, " ") : mark;
  }
  return USLIP_OK;
}

uslip_status uslip_amrvac_read_parameters(uslip_context* context, uslip_pool* pool,
                                          const char* path, uslip_amrvac_parameters* parameters) {
  uslip_text text;
  USLIP_TRY(uslip_text_load_path(context, pool, path, &text));
  *parameters = (uslip_amrvac_parameters){.base_name = "data"};
  namelist list = {.context = context, .parameters = parameters};
  for (char* line; (line = uslip_text_next_line(&text));) {
    USLIP_TRY(take_line(&list, line));
  }
  return list.has_lists ? USLIP_OK : USLIP_REFUSE(context, "It has no list such as &meshlist.");
}
