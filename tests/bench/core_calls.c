/* The core on one grid, and a loop that moves the same bytes with no arithmetic. */
#include "base/parallel.h"
#include "base/values.h"
#include "uslip/slippage.h"

#include <string.h>

#ifdef __x86_64__
#include <emmintrin.h>
#endif

enum {
  RESULTS = USLIP_SIGMA_ALPHA_MAGNITUDE + 1,
  RUN = 256, /* samples that are copied at a time */
  TASK = 1 << 16
};

USLIP_API void* uslip_bench_allocate(int64_t bytes);
USLIP_API int uslip_bench_core(const int64_t size[3], const double* const axes[3], const void* b,
                               int type, int scheme, void* const results[RESULTS]);
USLIP_API void uslip_bench_floor(int64_t samples, const double* b, double* const results[RESULTS]);

void* uslip_bench_allocate(int64_t bytes) {
  uslip_context context = {0};
  return uslip_allocate(&context, bytes, 1);
}

int uslip_bench_core(const int64_t size[3], const double* const axes[3], const void* b, int type,
                     int scheme, void* const results[RESULTS]) {
  uslip_context context = {0};
  const uslip_block block = {.size = {size[0], size[1], size[2]},
                             .axes = {axes[0], axes[1], axes[2]},
                             .b = {b, (uslip_type)type}};
  uslip_slippage_options options = uslip_default_slippage_options();
  options.scheme = (uslip_scheme)scheme;
  uslip_slippage_arrays arrays = {0};
  for (int n = 0; n < RESULTS; ++n) {
    arrays.results[n] = (uslip_output){results[n], (uslip_type)type};
  }
  uslip_domain* domain = NULL;
  uslip_status status = uslip_domain_create(&context, &block, 1, NULL, &domain);
  if (status == USLIP_OK) {
    status = uslip_compute_slippage(&context, domain, &options, &arrays, NULL);
  }
  uslip_domain_destroy(domain);
  return status;
}

typedef struct {
  const double* b;
  double* const* results;
} copy;

/* With streaming stores, which make the floor as low as we know how. */
static void copy_values(double* to, const double* from, int64_t count) {
#ifdef __x86_64__
  for (int64_t n = 0; n < count; n += 2) {
    _mm_stream_pd(to + n, _mm_loadu_pd(from + n));
  }
#else
  memcpy(to, from, count * sizeof(double));
#endif
}

static uslip_status copy_task(uslip_context* context, void* data, int64_t task, int worker) {
  (void)context, (void)worker;
  const copy* job = data;
  for (int64_t first = task * TASK; first < (task + 1) * TASK; first += RUN) {
    for (int n = 0; n < RESULTS; ++n) {
      const int components = uslip_quantity_components((uslip_quantity)n);
      copy_values(job->results[n] + components * first, job->b + 3 * first, components * RUN);
    }
  }
  return USLIP_OK;
}

/* `samples` is a multiple of TASK. */
void uslip_bench_floor(int64_t samples, const double* b, double* const results[RESULTS]) {
  uslip_context context = {0};
  uslip_parallel_for(&context, USLIP_WHOLE_CALL, samples / TASK, copy_task, &(copy){b, results});
}
