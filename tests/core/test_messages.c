/* The patterns of messages between ranks, and questions in the middle of other work. */
#include "base/processes.h"
#include "support/check.h"
#include "support/ranks.h"

static const int COUNTS[] = {2, 4, 5, 8, 16, 17, 21};

typedef struct {
  uslip_processes plain;
  int messages;
  int64_t bytes;
  int mistakes;
  int tasks;
} record;

static void count_exchange(void* data, const void* const* send, const int64_t* send_bytes,
                           void* const* receive, const int64_t* receive_bytes) {
  record* own = data;
  for (int peer = 0; peer < own->plain.count; ++peer) {
    own->messages += send_bytes[peer] > 0;
    own->bytes += send_bytes[peer];
  }
  own->plain.exchange(own->plain.data, send, send_bytes, receive, receive_bytes);
}

static int64_t number_for(int from, int to) {
  return (from + 2 * to) % 3 == 0 ? 0 : 100 * from + to;
}

static uslip_status use_patterns(uslip_context* context, uslip_processes all, void* data) {
  record* own = (record*)data + all.rank;
  int64_t items[MOST_RANKS];
  for (int peer = 0; peer < all.count; ++peer) {
    items[peer] = number_for(all.rank, peer);
  }
  uslip_notify(&all, items);
  for (int peer = 0; peer < all.count; ++peer) {
    int sent = all.rank;
    uslip_broadcast(&all, peer, &sent, sizeof sent);
    own->mistakes += sent != peer || items[peer] != number_for(peer, all.rank) ||
                     !uslip_any_process(&all, all.rank == peer);
  }
  own->mistakes += 2 * uslip_sum_of_all(&all, all.rank) != all.count * (all.count - 1);
  uslip_pool pool = {0};
  void* odd_ranks = &all.rank;
  int64_t count = all.rank % 2;
  const uslip_status status = uslip_unite(context, &pool, &all, sizeof(int), &odd_ranks, &count);
  own->mistakes += count != all.count / 2;
  for (int n = 0; n < count; ++n) {
    own->mistakes += ((int*)odd_ranks)[n] != 2 * n + 1;
  }
  uslip_pool_release(&pool);
  return status;
}

/* Each question is a number, and its answer that number's sum with the rank that is asked. */
static int64_t add_rank(void* data, uslip_parcel question, double* answer) {
  if (answer) {
    *answer = *question.values + ((const record*)data)->plain.rank;
  }
  return 1;
}

static uslip_status count_task(uslip_context* context, void* data) {
  (void)context;
  ++((record*)data)->tasks;
  return USLIP_OK;
}

/* Rank n asks n times, and the last then calls for the task. */
static uslip_status ask_unevenly(uslip_context* context, uslip_processes plain, void* data) {
  record* own = (record*)data + plain.rank;
  *own = (record){.plain = plain};
  uslip_service service = {.answerer = {add_rank, own}, .task = {count_task, own}};
  const uslip_processes all = uslip_with_service(&service, plain);
  uslip_status status = USLIP_OK;
  for (int peer = 0; peer < all.rank && status == USLIP_OK; ++peer) {
    double question = 100 * all.rank;
    double answer = NAN;
    uslip_inquiry inquiries[MOST_RANKS] = {{{0}, {0}}};
    inquiries[peer] = (uslip_inquiry){{&question, 1}, {&answer, 1}};
    status = uslip_ask(context, &all, inquiries);
    own->mistakes += answer != question + peer;
  }
  if (status == USLIP_OK && all.rank == all.count - 1) {
    status = uslip_call_joint_task(context, &all);
  }
  return uslip_agree(context, &all, status);
}

static void check_on_each_count(rank_job job, int tasks) {
  for (size_t n = 0; n < sizeof COUNTS / sizeof *COUNTS; ++n) {
    uslip_context context = {0};
    record records[MOST_RANKS] = {{.messages = 0}};
    check_ok(&context, run_on_ranks(&context, COUNTS[n], job, records));
    for (int rank = 0; rank < COUNTS[n]; ++rank) {
      assert_int_equal(records[rank].mistakes, 0);
      assert_int_equal(records[rank].tasks, tasks);
    }
  }
}

TEST(each_pattern_reaches_every_rank) {
  check_on_each_count(use_patterns, 0);
}

TEST(ranks_may_ask_as_often_as_they_like) {
  check_on_each_count(ask_unevenly, 1);
}

TEST(a_fault_among_questions_is_reported_on_all) {
  record records[3];
  check_ranks_survive_faults(3, ask_unevenly, records);
}

static uslip_status agree_once(uslip_context* context, uslip_processes plain, void* data) {
  record* own = (record*)data + plain.rank;
  *own = (record){.plain = plain};
  const uslip_processes counted = {plain.rank, plain.count, count_exchange, own};
  return uslip_agree(context, &counted, USLIP_OK);
}

/* Three for each digit in base 4. */
TEST(a_yes_or_no_among_sixteen_takes_six_messages) {
  uslip_context context = {0};
  record records[16];
  check_ok(&context, run_on_ranks(&context, 16, agree_once, records));
  for (int rank = 0; rank < 16; ++rank) {
    assert_int_equal(records[rank].messages, 6);
  }
}

static uslip_status add_and_ask(uslip_context* context, uslip_processes plain, void* data) {
  record* own = (record*)data + plain.rank;
  *own = (record){.plain = plain};
  const uslip_processes counted = {plain.rank, plain.count, count_exchange, own};
  double question = uslip_sum_of_all(&counted, 1);
  double answer = NAN;
  uslip_inquiry inquiries[MOST_RANKS] = {{{0}, {0}}};
  inquiries[(plain.rank + 21) % plain.count] = (uslip_inquiry){{&question, 1}, {&answer, 1}};
  return uslip_trade(context, &counted, (uslip_answerer){add_rank, own}, inquiries);
}

TEST(a_sum_and_a_question_take_less_than_a_number_for_each_rank) {
  uslip_context context = {0};
  record records[64];
  check_ok(&context, run_on_ranks(&context, 64, add_and_ask, records));
  for (int rank = 0; rank < 64; ++rank) {
    check_at_most(records[rank].bytes, 63 * sizeof(double));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_pattern_reaches_every_rank),
      cmocka_unit_test(ranks_may_ask_as_often_as_they_like),
      cmocka_unit_test(a_fault_among_questions_is_reported_on_all),
      cmocka_unit_test(a_yes_or_no_among_sixteen_takes_six_messages),
      cmocka_unit_test(a_sum_and_a_question_take_less_than_a_number_for_each_rank),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
