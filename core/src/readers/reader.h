/* The layer `readers` makes filters of the file formats in `io`. This is the part that they share:
 * it finds the series, keeps its outline, and names the file in each message. A kind of file turns
 * one file into a data set. A new format of snapshots needs only a line in catalogue.c. */
#ifndef USLIP_READERS_READER_H
#define USLIP_READERS_READER_H

#include "filters/filter.h"
#include "io/format.h"
#include "readers/time_series.h"
#include "uslip/reader.h"

typedef struct uslip_reader_type uslip_reader_type;

/* One file, as one reader sees it. */
typedef struct {
  const uslip_reader_type* type;
  const uslip_properties* properties;
  const char* path;
  /* The rest is set by opening it, and lasts until it is closed. */
  void* handle;
  uslip_outline outline;
  const uslip_variable* variables; /* those that the user may switch off */
  int variable_count;
  const char* warning; /* null, empty, or something that the user should be told */
} uslip_reader_file;

/* Messages leave it to reader.c to name the file. */
typedef struct {
  bool (*recognises)(uslip_context* context, uslip_reader_file* file);
  /* Optional. It is called for every file of a series, so it should be quick. The series outlives
   * a change of properties, so the time must not depend on them. */
  uslip_status (*read_time)(uslip_context* context, const uslip_reader_file* file, double* time);
  uslip_status (*open)(uslip_context* context, uslip_reader_file* file);
  /* Writes the requested extent or piece of an open file to the run's output. */
  uslip_status (*read)(uslip_run* run, const uslip_reader_file* file);
  void (*close)(void* handle); /* which may be null */
} uslip_file_kind;

extern const uslip_file_kind uslip_snapshot_files;
extern const uslip_file_kind uslip_magnetogram_files;
extern const uslip_file_kind uslip_seed_files;

struct uslip_reader_type {
  uslip_filter_type filter; /* first, so that a pointer to either is one to the other */
  const uslip_file_kind* kind;
  /* The rest is for snapshots. */
  const uslip_format_reader* format;
  bool has_blocks;       /* the output is a collection, even of one block */
  bool shares_extension; /* so it is offered only for files that its format recognises */
};

/* What a reader keeps between runs. */
typedef struct {
  uslip_names named_files;
  uslip_time_series series;
  bool series_is_current;
  bool sought_siblings;
  bool followed_names;

  uslip_outline outline;    /* holds for the whole series */
  const char* outline_path; /* the file that gave it; null if none could */
  int64_t outline_changes;  /* of the properties, when it was made; -1 if it was not */
  uslip_names offered_arrays;

  bool has_selection;
  uslip_names selected_arrays;
  int piece;
  int piece_count; /* 0 stands for 1 */

  char last_warning[USLIP_MESSAGE_SIZE];
  char last_error[USLIP_MESSAGE_SIZE];
  char withheld_error[USLIP_MESSAGE_SIZE];
} uslip_reader;

void uslip_release_reader(void* state);
void uslip_outline_reader(uslip_context* context, uslip_filter* filter, uslip_outline* outline);
uslip_status uslip_schedule_reader(uslip_context* context, uslip_filter* filter,
                                   const uslip_times* inputs, uslip_times* outputs);
uslip_status uslip_run_reader(uslip_run* run);

/* The filter type of a reader with this name and these lists of properties. */
#define USLIP_READER(reader_name, ...)                                                             \
  {                                                                                                \
    .name = (reader_name), .properties = {__VA_ARGS__}, .state_size = sizeof(uslip_reader),        \
    .release_state = uslip_release_reader, .outline = uslip_outline_reader,                        \
    .schedule = uslip_schedule_reader, .run = uslip_run_reader,                                    \
  }

/* The `recognises` of a kind of file that has no cheaper test. */
bool uslip_file_opens(uslip_context* context, uslip_reader_file* file);

bool uslip_is_selected(const uslip_run* run, const char* array);

#endif
