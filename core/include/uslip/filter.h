/* The product's filters, whole: each finds its arrays, computes, names its results and words its
 * warnings. A front end only converts data sets and passes on properties, which have the names and
 * meanings of those in the manual.
 *
 * A pipeline asks for the outline, then for the schedule, and then runs the filter. A caller with
 * one snapshot may just run it. No function here takes or gives a struct by value, for ctypes. */
#ifndef USLIP_FILTER_H
#define USLIP_FILTER_H

#include "uslip/dataset.h"
#include "uslip/domain.h"

USLIP_BEGIN_C

enum {
  USLIP_MOST_PORTS = 4,
  USLIP_NO_PORT = -1
};

typedef struct uslip_filter_type uslip_filter_type;
typedef struct uslip_filter uslip_filter;

/* By a name such as "USlip" or "USlipFieldLines". Null if there is none. */
USLIP_API const uslip_filter_type* uslip_find_filter(const char* name);

/* The filter starts with its default properties. It serves one call at a time. */
USLIP_API uslip_status uslip_filter_create(uslip_context* context, const uslip_filter_type* type,
                                           uslip_filter** filter);
USLIP_API void uslip_filter_destroy(uslip_filter* filter);

USLIP_API int uslip_filter_input_count(const uslip_filter* filter);
USLIP_API int uslip_filter_output_count(const uslip_filter* filter);

/* Switches and choices from a list are numbers too. */
USLIP_API uslip_status uslip_filter_set_numbers(uslip_context* context, uslip_filter* filter,
                                                const char* property, const double* values,
                                                int count);
USLIP_API uslip_status uslip_filter_set_text(uslip_context* context, uslip_filter* filter,
                                             const char* property, const char* text);
/* The location only settles which is meant if points and cells both have an array of that name.
 * The names "", "None" and "Automatic" choose no array. */
USLIP_API uslip_status uslip_filter_choose_array(uslip_context* context, uslip_filter* filter,
                                                 const char* property, const char* name,
                                                 uslip_location location);

/* What one output will be, as far as the properties tell. */
typedef struct {
  /* The input that it copies, or USLIP_NO_PORT. A copy has one leaf for each of the input's, and
   * lists only what changes: its new arrays, and with null data those to remove. */
  int copy_of;
  uslip_mesh_kind kind; /* of its leaves */
  bool has_blocks;      /* it is no copy, and may have several leaves */
  /* Of a single image or grid that is no copy. Any part of it can be asked for. */
  int64_t whole_extent[6];
  double origin[3]; /* these two are for an image */
  double spacing[3];
  /* The input whose points it has moved, or USLIP_NO_PORT. Point arrays that hold no numbers never
   * reach the core, so the front end passes them on. */
  int points_of;
} uslip_outline;

/* Writes one outline for each output. A fault in the properties is left for the run to report. */
USLIP_API void uslip_filter_outline(uslip_context* context, uslip_filter* filter,
                                    uslip_outline* outlines);

typedef struct {
  const double* steps; /* ascending */
  int64_t step_count;
  double range[2]; /* NaN if nothing varies in time */
} uslip_times;

/* Gives the outputs' times from those of each input. Call it whenever a property or anything
 * upstream has changed, but not when only the time has: it forgets what earlier runs have read. */
USLIP_API uslip_status uslip_filter_schedule(uslip_context* context, uslip_filter* filter,
                                             const uslip_times* inputs, uslip_times* outputs);

/* The time at which the next run needs its inputs, on the way to outputs at the time `wanted`. NaN
 * stands for no time in particular. */
USLIP_API double uslip_filter_next_time(uslip_filter* filter, double wanted);

/* Field data of this name holds, as bytes, the reason why a process has none of an input. A filter
 * refuses such an input, unless no process has any of it. */
#define USLIP_UNREAD_PIECE "USlipUnreadPiece"

typedef struct {
  /* One for each input; borrowed, and never written. A process that had no memory to describe them
   * gives null, and then all fail together. */
  const uslip_dataset* inputs;
  double time;               /* that of the outputs, or NaN */
  const int64_t* extent;     /* the part of the outline's whole extent to make; null for all */
  uslip_processes processes; /* those that share the inputs, each with some of the leaves */
} uslip_request;

/* After a failure, only the first process has the message. An empty message means that there is
 * nothing to report: an input is empty, and whatever emptied it has said why. */
USLIP_API uslip_status uslip_filter_run(uslip_context* context, uslip_filter* filter,
                                        const uslip_request* request);

/* Whether the last run only took in one time of several. If so, ask for the next and run again. */
USLIP_API bool uslip_filter_is_unfinished(const uslip_filter* filter);

/* Of the last run, if it succeeded. Lasts until the next. */
USLIP_API const uslip_dataset* uslip_filter_output(const uslip_filter* filter, int port);

/* Takes the oldest warning that has not been taken, or gives null. It lasts until the next call. */
USLIP_API const char* uslip_filter_take_warning(uslip_filter* filter);

USLIP_END_C

#endif
