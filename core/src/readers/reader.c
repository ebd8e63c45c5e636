#include "readers/reader.h"

#include "filters/output.h"
#include "filters/steps.h"

#include <math.h>
#include <stdio.h>

static const uslip_outline EMPTY_GRID = {.copy_of = USLIP_NO_PORT,
                                         .kind = USLIP_STRUCTURED_GRID,
                                         .whole_extent = {0, -1, 0, -1, 0, -1},
                                         .points_of = USLIP_NO_PORT};

static uslip_reader_file file_at(const uslip_filter* filter, const char* path) {
  return (uslip_reader_file){.type = (const uslip_reader_type*)filter->type,
                             .properties = &filter->properties,
                             .path = path,
                             .outline = EMPTY_GRID};
}

void uslip_release_reader(void* state) {
  uslip_reader* reader = state;
  uslip_time_series_clear(&reader->series);
  uslip_names_clear(&reader->named_files);
  uslip_names_clear(&reader->offered_arrays);
  uslip_names_clear(&reader->selected_arrays);
}

bool uslip_file_opens(uslip_context* context, uslip_reader_file* file) {
  const bool opens = file->type->kind->open(context, file) == USLIP_OK;
  file->type->kind->close(file->handle);
  return opens;
}

bool uslip_reader_recognises(const uslip_filter* reader, const char* path) {
  uslip_context context = {0};
  uslip_reader_file file = file_at(reader, path);
  return path && file.type->kind->recognises(&context, &file);
}

uslip_status uslip_reader_add_file(uslip_context* context, uslip_filter* reader, const char* path) {
  uslip_reader* state = reader->state;
  state->series_is_current = false;
  return path && path[0] ? uslip_names_add(context, &state->named_files, path) : USLIP_OK;
}

void uslip_reader_clear_files(uslip_filter* reader) {
  uslip_reader* state = reader->state;
  state->series_is_current = false;
  uslip_names_clear(&state->named_files);
}

const char* uslip_reader_array_name(const uslip_filter* reader, int index) {
  const uslip_names* offered = &((const uslip_reader*)reader->state)->offered_arrays;
  return index >= 0 && index < offered->count ? offered->items[index] : NULL;
}

uslip_status uslip_reader_select_array(uslip_context* context, uslip_filter* reader,
                                       const char* name) {
  uslip_reader* state = reader->state;
  state->has_selection = true;
  return uslip_names_add(context, &state->selected_arrays, name);
}

void uslip_reader_clear_selection(uslip_filter* reader) {
  uslip_reader* state = reader->state;
  state->has_selection = true;
  uslip_names_clear(&state->selected_arrays);
}

void uslip_reader_set_piece(uslip_filter* reader, int piece, int piece_count) {
  uslip_reader* state = reader->state;
  state->piece = piece;
  state->piece_count = piece_count;
}

const char* uslip_reader_withheld_error(const uslip_filter* reader) {
  const uslip_reader* state = reader->state;
  return state->withheld_error[0] ? state->withheld_error : NULL;
}

bool uslip_is_selected(const uslip_run* run, const char* array) {
  const uslip_reader* reader = run->state;
  return !reader->has_selection || uslip_names_include(&reader->selected_arrays, array);
}

/* The series */

static uslip_status read_time(uslip_context* context, const void* filter, const char* path,
                              double* time) {
  const uslip_reader_file file = file_at(filter, path);
  *time = NAN;
  return file.type->kind->read_time ? file.type->kind->read_time(context, &file, time) : USLIP_OK;
}

static void warn_of_omissions(uslip_filter* filter) {
  const uslip_time_series* series = &((const uslip_reader*)filter->state)->series;
  const uslip_processes alone = {.count = 1};
  const uslip_run before_any = {.filter = filter, .processes = &alone};
  if (series->omitted_count == 1) {
    uslip_warn(&before_any, "The time series leaves out %s", series->first_omission);
  } else if (series->omitted_count > 1) {
    uslip_warn(&before_any, "The time series leaves out %" PRId64 " files. The first is %s",
               series->omitted_count, series->first_omission);
  }
}

static uslip_status update_series(uslip_context* context, uslip_filter* filter) {
  uslip_reader* reader = filter->state;
  const bool seeks_siblings = uslip_is_on(&filter->properties, "FindSeries");
  const bool follows_names = uslip_is_on(&filter->properties, "TimesFromNames");
  if (reader->series_is_current && reader->sought_siblings == seeks_siblings &&
      reader->followed_names == follows_names) {
    return USLIP_OK;
  }
  reader->series_is_current = false;
  reader->outline_path = NULL;
  USLIP_TRY(uslip_time_series_find(context, &reader->named_files, seeks_siblings,
                                   (uslip_clock){read_time, filter, follows_names},
                                   &reader->series));
  reader->series_is_current = true;
  reader->sought_siblings = seeks_siblings;
  reader->followed_names = follows_names;
  reader->outline_changes = -1;
  reader->last_warning[0] = '\0';
  warn_of_omissions(filter);
  return USLIP_OK;
}

uslip_status uslip_schedule_reader(uslip_context* context, uslip_filter* filter,
                                   const uslip_times* inputs, uslip_times* outputs) {
  (void)inputs;
  uslip_reader* reader = filter->state;
  reader->last_error[0] = '\0';
  USLIP_TRY(update_series(context, filter));
  const double* times = reader->series.times;
  const int64_t count = reader->series.count;
  if (count > 0 && !isnan(times[0])) {
    *outputs = (uslip_times){times, count, {times[0], times[count - 1]}};
  }
  return USLIP_OK;
}

/* The outline */

static uslip_status take_outline(uslip_context* context, uslip_filter* filter, const char* path) {
  uslip_reader* reader = filter->state;
  uslip_reader_file file = file_at(filter, path);
  uslip_status status = file.type->kind->open(context, &file);
  uslip_names_clear(&reader->offered_arrays);
  for (int n = 0; status == USLIP_OK && n < file.variable_count; ++n) {
    status = uslip_names_add(context, &reader->offered_arrays, file.variables[n].name);
  }
  file.type->kind->close(file.handle);
  if (status == USLIP_OK) {
    reader->outline = file.outline;
    reader->outline_path = path;
  }
  return status;
}

/* From the named file, or else from the first that can be read. Faults are reported later, by the
 * step that has them. */
static void update_outline(uslip_context* context, uslip_filter* filter) {
  uslip_reader* reader = filter->state;
  const uslip_time_series* series = &reader->series;
  reader->outline_path = NULL;
  reader->outline_changes = filter->properties.changes;
  if (series->count > 0) {
    take_outline(context, filter, series->paths[series->named]);
  }
  for (int64_t n = 0; n < series->count && !reader->outline_path; ++n) {
    if (n != series->named) {
      take_outline(context, filter, series->paths[n]);
    }
  }
}

void uslip_outline_reader(uslip_context* context, uslip_filter* filter, uslip_outline* outline) {
  uslip_reader* reader = filter->state;
  uslip_names_clear(&reader->offered_arrays);
  if (update_series(context, filter) == USLIP_OK) {
    update_outline(context, filter);
  }
  *outline = reader->outline_path ? reader->outline : EMPTY_GRID;
}

/* A caller that has not asked for the outline takes whatever grid the file has. */
static uslip_status require_outline(const uslip_run* run, const uslip_outline* found) {
  uslip_context* context = run->context;
  const uslip_reader* reader = run->state;
  if (reader->outline_changes != run->properties->changes) {
    return USLIP_OK;
  }
  if (!reader->outline_path) {
    return USLIP_REFUSE(context,
                        "The file has changed since it was opened. Use File > Reload Files.");
  }
  const uslip_outline* expected = &reader->outline;
  if (found->kind != expected->kind ||
      memcmp(found->whole_extent, expected->whole_extent, sizeof found->whole_extent) != 0) {
    return USLIP_REFUSE(context,
                        "Its grid is not that of '%s', in the same series. Open it on its own.",
                        reader->outline_path);
  }
  return USLIP_OK;
}

/* The run */

/* Not twice running, even of different files: playing a series would repeat it at each step. */
static void warn_once(const uslip_run* run, const uslip_reader_file* file) {
  uslip_reader* reader = run->state;
  if (file->warning && file->warning[0] && strcmp(file->warning, reader->last_warning) != 0) {
    snprintf(reader->last_warning, sizeof reader->last_warning, "%s", file->warning);
    uslip_warn(run, "'%s': %s", file->path, file->warning);
  }
}

static bool blames_file(uslip_status status) {
  return status == USLIP_BAD_FILE || status == USLIP_BAD_INPUT;
}

/* Tries the first piece, or of a grid its first node. */
static uslip_status read_first_piece(const uslip_run* run, const uslip_reader_file* file) {
  uslip_reader* reader = run->state;
  const int64_t* whole = file->outline.whole_extent;
  const int64_t corner[6] = {whole[0], whole[0], whole[2], whole[2], whole[4], whole[4]};
  uslip_context context = {.threads = run->context->threads};
  uslip_request request = *run->request;
  request.extent = request.extent ? corner : NULL;
  uslip_dataset output = {.time = NAN};
  uslip_run trial = {&context,       run->filter, run->properties, &request, NULL,
                     run->processes, &output,     reader,          {0}};
  const int piece = reader->piece;
  reader->piece = 0;
  const uslip_status status = file->type->kind->read(&trial, file);
  reader->piece = piece;
  uslip_pool_release(&trial.scratch);
  return status;
}

/* `is_own` says whether a fault lies in this piece of the file, and spares the first. */
static uslip_status open_and_read(uslip_run* run, uslip_reader_file* file, bool* is_own) {
  const uslip_reader* reader = run->state;
  USLIP_TRY(file->type->kind->open(run->context, file));
  USLIP_TRY(require_outline(run, &file->outline));
  const uslip_status status = file->type->kind->read(run, file);
  if (status == USLIP_OK) {
    warn_once(run, file);
  } else if (blames_file(status) && reader->piece > 0) {
    *is_own = read_first_piece(run, file) != status;
  }
  return status;
}

/* An empty grid does not cover the extent that was asked for, so a pipeline asks again for every
 * filter and view. Once is enough to be told. */
static void blame_once(uslip_context* context, uslip_reader* reader, const char* path) {
  uslip_set_message(context, "'%s': %s", path, context->message);
  if (strcmp(context->message, reader->last_error) == 0) {
    context->message[0] = '\0';
  } else {
    memcpy(reader->last_error, context->message, sizeof reader->last_error);
  }
}

static uslip_status mark_untimed(uslip_run* run, const uslip_time_series* series) {
  USLIP_TRY(uslip_add_field_numbers(run, run->outputs, USLIP_UNTIMED_ARRAY, &(double){1}, 1));
  return series->has_gap
             ? uslip_add_field_numbers(run, run->outputs, USLIP_GAP_ARRAY, series->gap, 2)
             : USLIP_OK;
}

static uslip_status read_step(uslip_run* run, int64_t step, bool* is_own) {
  uslip_reader* reader = run->state;
  uslip_reader_file file = file_at(run->filter, reader->series.paths[step]);
  const uslip_status status = open_and_read(run, &file, is_own);
  file.type->kind->close(file.handle);
  run->outputs->time = reader->series.times[step];
  if (status == USLIP_OK || status == USLIP_CANCELLED) {
    reader->last_error[0] = '\0';
  } else {
    blame_once(run->context, reader, file.path);
  }
  return status == USLIP_OK && reader->series.is_untimed ? mark_untimed(run, &reader->series)
                                                         : status;
}

static uslip_status read_series(uslip_run* run, bool* is_own) {
  const uslip_reader* reader = run->state;
  USLIP_TRY(update_series(run->context, run->filter));
  if (reader->series.count == 0) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "There is no file to read. Set FileNames.");
  }
  return read_step(run, uslip_time_series_step(&reader->series, run->request->time), is_own);
}

/* Readers cannot consult each other, so each judges whether the first piece has the same fault. */
uslip_status uslip_run_reader(uslip_run* run) {
  uslip_reader* reader = run->state;
  char* message = run->context->message;
  bool is_own = false;
  const uslip_status status = read_series(run, &is_own);
  if (!blames_file(status) || is_own || reader->piece == 0) {
    reader->withheld_error[0] = '\0';
  } else if (message[0]) {
    memcpy(reader->withheld_error, message, sizeof reader->withheld_error);
    message[0] = '\0';
  }
  return status;
}
