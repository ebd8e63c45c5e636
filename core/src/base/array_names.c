#include "base/array_names.h"

#include <string.h>

enum {
  LONGEST_PLAIN_NAME = 64
};

/* Whether the text matches the groups from here to the end of one pattern. */
static bool matches_groups(const char* text, const char* groups) {
  if (*groups == '\0' || *groups == ';') {
    return *text == '\0';
  }
  const char* end = groups + strcspn(groups, " ;");
  const char* later_groups = end + (*end == ' ');
  if (*groups == '*') {
    return matches_groups(text, later_groups) || (*text && matches_groups(text + 1, groups));
  }
  for (const char* word = groups; word <= end;) {
    const size_t length = strcspn(word, "| ;");
    if (strncmp(text, word, length) == 0 && matches_groups(text + length, later_groups)) {
      return true;
    }
    word += length + 1;
  }
  return false;
}

bool uslip_name_matches(const char* name, const char* pattern) {
  char plain[LONGEST_PLAIN_NAME + 1] = {0};
  for (int n = 0, kept = 0; n < LONGEST_PLAIN_NAME && name[n]; ++n) {
    /* Not tolower, which follows the user's language. */
    const int letter = name[n] >= 'A' && name[n] <= 'Z' ? name[n] - 'A' + 'a' : name[n];
    if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9')) {
      plain[kept++] = (char)letter;
    }
  }
  const char* next = strchr(pattern, ';');
  return matches_groups(plain, pattern) || (next && uslip_name_matches(name, next + 1));
}
