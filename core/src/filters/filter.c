/* The public calls on a filter, which hand over to its type. */
#include "filters/filter.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static uslip_status set_up(uslip_context* context, uslip_filter* filter) {
  const uslip_filter_type* type = filter->type;
  filter->state = uslip_pool_take_zeroed(context, &filter->pool, 1, type->state_size);
  USLIP_NEED(filter->state);
  return uslip_properties_create(context, &filter->pool, type->name, type->properties,
                                 USLIP_MOST_PROPERTY_LISTS, &filter->properties);
}

uslip_status uslip_filter_create(uslip_context* context, const uslip_filter_type* type,
                                 uslip_filter** filter) {
  *filter = NULL;
  if (!type) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "There is no such filter. Check its name.");
  }
  uslip_pool pool = {0};
  uslip_filter* made = uslip_pool_take_zeroed(context, &pool, 1, sizeof *made);
  USLIP_NEED(made);
  made->pool = pool;
  made->type = type;
  const uslip_status status = set_up(context, made);
  if (status == USLIP_OK) {
    *filter = made;
  } else {
    uslip_filter_destroy(made);
  }
  return status;
}

void uslip_filter_destroy(uslip_filter* filter) {
  if (!filter) {
    return;
  }
  if (filter->state && filter->type->release_state) {
    filter->type->release_state(filter->state);
  }
  uslip_slabs_release(&filter->slabs);
  uslip_pool_release(&filter->output_pool);
  uslip_pool_release(&filter->pool);
}

int uslip_filter_input_count(const uslip_filter* filter) {
  return filter->type->input_count;
}

int uslip_filter_output_count(const uslip_filter* filter) {
  return 1 + filter->type->extra_output_count;
}

uslip_status uslip_filter_set_numbers(uslip_context* context, uslip_filter* filter,
                                      const char* property, const double* values, int count) {
  return uslip_set_numbers(context, &filter->properties, property, values, count);
}

uslip_status uslip_filter_set_text(uslip_context* context, uslip_filter* filter,
                                   const char* property, const char* text) {
  return uslip_set_text(context, &filter->properties, property, text);
}

uslip_status uslip_filter_choose_array(uslip_context* context, uslip_filter* filter,
                                       const char* property, const char* name,
                                       uslip_location location) {
  return uslip_set_choice(context, &filter->properties, property, name, location);
}

void uslip_outline_poly_data(uslip_context* context, uslip_filter* filter,
                             uslip_outline* outlines) {
  (void)context;
  for (int port = 0; port < uslip_filter_output_count(filter); ++port) {
    outlines[port] = (uslip_outline){
        .copy_of = USLIP_NO_PORT, .kind = USLIP_POLY_DATA, .points_of = USLIP_NO_PORT};
  }
}

void uslip_filter_outline(uslip_context* context, uslip_filter* filter, uslip_outline* outlines) {
  uslip_outline_poly_data(context, filter, outlines);
  if (filter->type->outline) {
    filter->type->outline(context, filter, outlines);
  } else {
    outlines->copy_of = 0;
    outlines->kind = USLIP_SAME_MESH;
  }
}

uslip_status uslip_filter_schedule(uslip_context* context, uslip_filter* filter,
                                   const uslip_times* inputs, uslip_times* outputs) {
  filter->unfinished = false;
  filter->remembers_warnings = filter->type->next_time != NULL;
  filter->first_remembered = filter->warnings_given;
  *outputs = (uslip_times){.range = {NAN, NAN}};
  for (int port = 0; port < filter->type->input_count && isnan(outputs->range[0]); ++port) {
    *outputs = inputs[port];
  }
  if (filter->type->next_time && filter->type->input_count > 0) {
    filter->time_check = uslip_time_check_for(inputs);
  }
  return filter->type->schedule ? filter->type->schedule(context, filter, inputs, outputs)
                                : USLIP_OK;
}

double uslip_filter_next_time(uslip_filter* filter, double wanted) {
  uslip_time_check* check = &filter->time_check;
  if (filter->unfinished && check->stage != USLIP_FIRST_REQUEST) {
    return uslip_repeated_time(check);
  }
  check->stage = USLIP_FIRST_REQUEST;
  check->asked = filter->type->next_time ? filter->type->next_time(filter, wanted) : wanted;
  return check->asked;
}

bool uslip_filter_is_unfinished(const uslip_filter* filter) {
  return filter->unfinished;
}

const uslip_dataset* uslip_filter_output(const uslip_filter* filter, int port) {
  return port >= 0 && port < uslip_filter_output_count(filter) ? &filter->outputs[port] : NULL;
}

bool uslip_has_warned(const uslip_run* run, const char* words) {
  const uslip_filter* filter = run->filter;
  const int first = filter->remembers_warnings ? filter->first_remembered : filter->warnings_taken;
  bool found = false;
  for (int n = first; n < filter->warnings_given && !found; ++n) {
    found = strstr(filter->warnings[n % USLIP_MOST_WARNINGS], words) != NULL;
  }
  return found;
}

void uslip_warn(const uslip_run* run, const char* format, ...) {
  uslip_filter* filter = run->filter;
  if (run->processes->rank > 0) {
    return;
  }
  char text[USLIP_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  if (uslip_has_warned(run, text)) {
    return;
  }
  /* A caller that takes none loses the oldest. */
  filter->warnings_taken += filter->warnings_given - filter->warnings_taken == USLIP_MOST_WARNINGS;
  memcpy(filter->warnings[filter->warnings_given++ % USLIP_MOST_WARNINGS], text, strlen(text) + 1);
}

void uslip_add_sentence(uslip_sentences* sentences, const char* format, ...) {
  size_t used = strlen(sentences->text);
  if (used > 0 && used + 1 < sizeof sentences->text) {
    sentences->text[used++] = ' ';
  }
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(sentences->text + used, sizeof sentences->text - used, format, arguments);
  va_end(arguments);
}

void uslip_warn_in_sentences(const uslip_run* run, const uslip_sentences* sentences) {
  if (sentences->text[0]) {
    uslip_warn(run, "%s", sentences->text);
  }
}

const char* uslip_filter_take_warning(uslip_filter* filter) {
  return filter->warnings_taken < filter->warnings_given
             ? filter->warnings[filter->warnings_taken++ % USLIP_MOST_WARNINGS]
             : NULL;
}
