#include "support/check.h"

#include <stdio.h>

/* See tests/skips. A program that is run by hand has no file for the notes. */
void note_skipped_case(const char* name, const char* reason) {
  print_message("%s: %s\n", name, reason);
  const char* path = getenv("USLIP_SKIP_NOTES");
  if (path) {
    FILE* notes = fopen(path, "a");
    check_that(notes, "cannot write %s", path);
    fprintf(notes, "%s: %s\n", name, reason);
    fclose(notes);
  }
}

bool lacks_library(const char* file, const uslip_context* context) {
  const bool lacks = strstr(context->message, "USlip was built without");
  if (lacks) {
    note_skipped_case(file, "this build lacks the library that reads it");
  }
  return lacks;
}
