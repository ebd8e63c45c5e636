/* A toy simulation that asks USlip for the slippage rate as it runs.
 *
 * The field B = (a sin z, 0, 1) diffuses in a periodic box, so a falls as exp(-eta t) and the
 * largest slippage rate is eta a / (1 + a^2). */
#include <uslip/uslip.h>

#include <math.h>
#include <stdio.h>

enum {
  NX = 8,
  NY = 8,
  NZ = 64,
  POINTS = NX * NY * NZ
};

static const double eta = 0.1;
static const double time_step = 0.01;
static const double spacing = 6.283185307179586 / NZ;

/* USlip reads the simulation's own array, in which x runs fastest and components are adjacent. */
static double b[POINTS][3];
static double axis[NZ];

static void set_up(void) {
  for (int k = 0; k < NZ; ++k) {
    axis[k] = k * spacing;
  }
  for (int point = 0; point < POINTS; ++point) {
    b[point][0] = 0.5 * sin(axis[point / (NX * NY)]);
    b[point][2] = 1;
  }
}

static void advance(void) {
  static double laplacian[POINTS];
  for (int point = 0; point < POINTS; ++point) {
    double above = b[(point + NX * NY) % POINTS][0];
    double below = b[(point + POINTS - NX * NY) % POINTS][0];
    laplacian[point] = (above - 2 * b[point][0] + below) / (spacing * spacing);
  }
  for (int point = 0; point < POINTS; ++point) {
    b[point][0] += time_step * eta * laplacian[point];
  }
}

static uslip_status report(uslip_context* context, const uslip_domain* domain, double time) {
  static double rate[POINTS];
  uslip_slippage_options options = uslip_default_slippage_options();
  options.scheme = USLIP_FOURTH_ORDER;
  options.units.resistivity = eta;
  uslip_slippage_arrays arrays = {.results[USLIP_SIGMA_MAGNITUDE] = {rate, USLIP_FLOAT64}};
  uslip_status status = uslip_compute_slippage(context, domain, &options, &arrays, NULL);
  if (status == USLIP_OK) {
    double largest = 0;
    for (int point = 0; point < POINTS; ++point) {
      largest = fmax(largest, rate[point]);
    }
    printf("t = %g: largest slippage rate %.5f\n", time, largest);
  }
  return status;
}

int main(void) {
  set_up();
  uslip_context context = {0};
  uslip_block block = {.size = {NX, NY, NZ}, .axes = {axis, axis, axis}, .b = {b, USLIP_FLOAT64}};
  uslip_domain_options options = {.periodic = {true, true, true},
                                  .period = {NX * spacing, NY * spacing, NZ * spacing}};
  /* The domain borrows `b`, so one serves the whole run. */
  uslip_domain* domain = NULL;
  uslip_status status = uslip_domain_create(&context, &block, 1, &options, &domain);
  for (int step = 0; step <= 1000 && status == USLIP_OK; ++step) {
    if (step % 250 == 0) {
      status = report(&context, domain, step * time_step);
    }
    advance();
  }
  uslip_domain_destroy(domain);
  if (status != USLIP_OK) {
    fprintf(stderr, "%s\n", context.message);
  }
  return status != USLIP_OK;
}
