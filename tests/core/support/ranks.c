/* An exchange is a meeting of all ranks. Each leaves its buffers in its own record and waits, and
 * the last to arrive copies every message. */
#include "support/ranks.h"

#include "support/check.h"

#include <pthread.h>

typedef struct world world;

typedef struct {
  world* all;
  pthread_t thread;
  fault planned;
  outcome result;
  const void* const* send;
  const int64_t* send_bytes;
  void* const* receive;
  const int64_t* receive_bytes;
} rank;

struct world {
  int count;
  rank_job job;
  void* data;
  rank* ranks;
  pthread_mutex_t lock; /* guards the rest */
  pthread_cond_t changed;
  long meetings; /* that are over */
  int waiting;
  int returned;
  const char* deadlock; /* its cause, or null */
};

static void deliver(world* all) {
  for (int from = 0; from < all->count; ++from) {
    for (int to = 0; to < all->count; ++to) {
      const int64_t bytes = all->ranks[from].send_bytes[to];
      if (bytes != all->ranks[to].receive_bytes[from]) {
        all->deadlock = "two ranks disagree on the size of a message";
      } else if (bytes > 0) {
        memcpy(all->ranks[to].receive[from], all->ranks[from].send[to], bytes);
      }
    }
  }
}

/* Ends the meeting if no other rank can come. The caller holds the lock. */
static void end_meeting_if_due(world* all) {
  if (all->waiting == 0 || all->waiting + all->returned < all->count) {
    return;
  }
  if (all->returned > 0) {
    all->deadlock = "a rank has returned while others wait for it";
  } else {
    deliver(all);
  }
  all->waiting = 0;
  ++all->meetings;
  pthread_cond_broadcast(&all->changed);
}

static void exchange(void* data, const void* const* send, const int64_t* send_bytes,
                     void* const* receive, const int64_t* receive_bytes) {
  rank* self = data;
  world* all = self->all;
  self->send = send;
  self->send_bytes = send_bytes;
  self->receive = receive;
  self->receive_bytes = receive_bytes;
  pthread_mutex_lock(&all->lock);
  const long meeting = all->meetings;
  ++all->waiting;
  end_meeting_if_due(all);
  while (all->meetings == meeting) {
    pthread_cond_wait(&all->changed, &all->lock);
  }
  const bool stuck = all->deadlock;
  pthread_mutex_unlock(&all->lock);
  if (stuck) {
    pthread_exit(NULL);
  }
}

static uslip_status run_job(uslip_context* context, void* data) {
  rank* self = data;
  const world* all = self->all;
  const uslip_processes processes = {(int)(self - all->ranks), all->count, exchange, self};
  return all->job(context, processes, all->data);
}

static void* run_rank(void* data) {
  rank* self = data;
  self->result = run_with_fault(run_job, self, 1, self->planned);
  pthread_mutex_lock(&self->all->lock);
  ++self->all->returned;
  end_meeting_if_due(self->all);
  pthread_mutex_unlock(&self->all->lock);
  return NULL;
}

static void check_agreement(const world* all, int victim) {
  const rank* first = &all->ranks[victim];
  check_that(!all->deadlock, "%s (fault %d at turn %ld on rank %d)", all->deadlock,
             first->planned.kind, first->planned.turn, victim);
  for (int r = 0; r < all->count; ++r) {
    const outcome* other = &all->ranks[r].result;
    const bool same_message = strcmp(other->context.message, first->result.context.message) == 0;
    check_that(other->status == first->result.status && (other->status == USLIP_OK || same_message),
               "rank %d gives %d '%s', but rank %d gives %d '%s'", r, other->status,
               other->context.message, victim, first->result.status, first->result.context.message);
  }
}

/* The outcome on the rank that has the fault. */
static outcome run_world(int count, rank_job job, void* data, int victim, fault planned) {
  check_at_most(count, MOST_RANKS);
  static rank ranks[MOST_RANKS]; /* too many for a small stack */
  memset(ranks, 0, count * sizeof *ranks);
  world all = {count,
               job,
               data,
               ranks,
               .lock = PTHREAD_MUTEX_INITIALIZER,
               .changed = PTHREAD_COND_INITIALIZER};
  all.ranks[victim].planned = planned;
  for (int r = 0; r < count; ++r) {
    all.ranks[r].all = &all;
    assert_int_equal(pthread_create(&all.ranks[r].thread, NULL, run_rank, &all.ranks[r]), 0);
  }
  for (int r = 0; r < count; ++r) {
    pthread_join(all.ranks[r].thread, NULL);
  }
  check_agreement(&all, victim);
  return all.ranks[victim].result;
}

uslip_status run_on_ranks(uslip_context* context, int count, rank_job job, void* data) {
  const outcome result = run_world(count, job, data, 0, (fault){USLIP_OK, 0});
  memcpy(context->message, result.context.message, sizeof context->message);
  return result.status;
}

static void strike_at_each_turn(int count, rank_job job, void* data, int victim,
                                uslip_status kind) {
  outcome result = {.struck = true};
  for (fault planned = {kind, 0}; result.struck; ++planned.turn) {
    result = run_world(count, job, data, victim, planned);
    check_outcome(&result, planned);
  }
}

void check_ranks_survive_faults(int count, rank_job job, void* data) {
  for (int victim = 0; victim < count; ++victim) {
    strike_at_each_turn(count, job, data, victim, USLIP_OUT_OF_MEMORY);
    strike_at_each_turn(count, job, data, victim, USLIP_CANCELLED);
  }
}
