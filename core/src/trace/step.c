/* The state anywhere within a step, from the slopes that the step has already found. */
#include "trace/step.h"

/* The pair's continuous extension of order 4. The state at a share t of the step is the start plus
 * the length times the slopes, each weighted by t (c0 + t (c1 + t (c2 + t c3))). */
static const double extension[USLIP_STAGES][4] = {
    {1, -8048581381.0 / 2820520608, 8663915743.0 / 2820520608, -12715105075.0 / 11282082432},
    {0, 0, 0, 0},
    {0, 131558114200.0 / 32700410799, -68118460800.0 / 10900136933, 87487479700.0 / 32700410799},
    {0, -1754552775.0 / 470086768, 14199869525.0 / 1410260304, -10690763975.0 / 1880347072},
    {0, 127303824393.0 / 49829197408, -318862633887.0 / 49829197408, 701980252875.0 / 199316789632},
    {0, -282668133.0 / 205662961, 2019193451.0 / 616988883, -1453857185.0 / 822651844},
    {0, 40617522.0 / 29380423, -110615467.0 / 29380423, 69997945.0 / 29380423}};

static inline __attribute__((always_inline)) void extend(const uslip_step* step, double t,
                                                         int count, double* state) {
  double weights[USLIP_STAGES];
  for (int s = 0; s < USLIP_STAGES; ++s) {
    const double* c = extension[s];
    weights[s] = step->length * t * (c[0] + t * (c[1] + t * (c[2] + t * c[3])));
  }
  for (int i = 0; i < count; ++i) {
    double change = 0;
    for (int s = 0; s < USLIP_STAGES; ++s) {
      change += weights[s] * step->slopes[(s * USLIP_MOST_STATE + i) * step->stride];
    }
    state[i] = step->start[i * step->stride] + change;
  }
}

void uslip_state_within(const uslip_step* step, double t, int count, double* state) {
  if (count == 3) { /* the search for a wall asks often for the position, so it is compiled apart */
    extend(step, t, 3, state);
  } else {
    extend(step, t, count, state);
  }
}
