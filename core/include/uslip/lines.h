/* Field lines as polylines, with the slippage rate integrated along them. */
#ifndef USLIP_LINES_H
#define USLIP_LINES_H

#include "uslip/tracer.h"

USLIP_BEGIN_C

typedef enum {
  USLIP_FORWARD = 0, /* along B */
  USLIP_BACKWARD = 1,
  USLIP_BOTH_WAYS = 2
} uslip_direction;

typedef struct {
  uslip_trace_limits limits;
  uslip_direction direction;
  bool transported_slip; /* needs Sigma */
  /* What the caller will allocate for each point, so that too large a request is refused early. */
  double bytes_per_point;
} uslip_line_options;

USLIP_API uslip_line_options uslip_default_line_options(void);

/* An array of the domain, to be interpolated at the lines' points. */
typedef struct {
  const uslip_input* blocks;
  int components; /* three are taken for a vector */
  uslip_output values;
} uslip_sampled_array;

/* Where to write the lines; whatever is null is left out. There is one line per seed, in the seeds'
 * order, and it runs along B. One that goes nowhere is two coincident points. */
typedef struct {
  /* Per point. Lengths and integrals start at the seed and have the sign of the direction along B.
   * All but the points are NaN for a seed outside the domain, as are integrals without a source. */
  uslip_output points;
  uslip_output arc_length;
  uslip_output v_slip;
  uslip_output v_slip_alpha;
  uslip_output v_slip_magnitude;
  uslip_output v_slip_transported;
  const uslip_sampled_array* sampled;
  int sampled_count;
  /* Per line. */
  int64_t* offsets; /* of each line's first point, and then the number of points */
  uslip_output length;
  int32_t* backward_end; /* a uslip_line_end */
  int32_t* forward_end;
} uslip_line_arrays;

typedef struct uslip_lines uslip_lines;

/* `seeds` holds x, y, z of each. The lines borrow the tracer until they are destroyed. */
USLIP_API uslip_status uslip_trace_lines(uslip_context* context, uslip_tracer* tracer,
                                         const uslip_line_options* options, uslip_input seeds,
                                         int64_t seed_count, uslip_lines** lines);
USLIP_API int64_t uslip_lines_point_count(const uslip_lines* lines);
USLIP_API uslip_status uslip_lines_write(uslip_context* context, const uslip_lines* lines,
                                         const uslip_line_arrays* arrays);
USLIP_API void uslip_lines_destroy(uslip_lines* lines);

USLIP_END_C

#endif
