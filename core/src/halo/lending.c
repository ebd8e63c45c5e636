/* Every process numbers the lent arrays alike. A question starts with how many of them it is about,
 * and their numbers, unless it asks for the grids or for the list. */
#include "halo/lending.h"

#include "base/status.h"
#include "halo/exchange.h"

#include <string.h>

enum {
  ASKS_FOR_LIST = USLIP_ASKS_FOR_GRIDS - 1
};

typedef struct {
  uslip_domain* domain; /* whose pool holds all this */
  uslip_field* fields;
  uslip_field* asked; /* room for those of one question */
  int count;
  int room;
  uslip_parcel list;
} loans;

static uslip_gather reading(const uslip_domain* domain, const uslip_field* fields, int count) {
  return (uslip_gather){domain, USLIP_FROM_NEAREST_LEVEL, 2, fields, count};
}

/* Null unless the domain is lent. */
static loans* loans_of(const uslip_domain* domain) {
  const uslip_service* service = uslip_service_of(&domain->processes);
  return service && service->subject == domain ? service->answerer.data : NULL;
}

bool uslip_is_lent(const uslip_domain* domain) {
  return loans_of(domain) != NULL;
}

const uslip_processes* uslip_lenders(const uslip_domain* domain) {
  static const uslip_processes alone = {.count = 1};
  return uslip_is_lent(domain) ? &domain->processes : &alone;
}

static int64_t answer(void* data, uslip_parcel question, double* values) {
  const loans* lent = data;
  const int count = (int)question.values[0];
  if (count == USLIP_ASKS_FOR_GRIDS) {
    return uslip_answer_with_grids(lent->domain, question, values);
  }
  if (count == ASKS_FOR_LIST) {
    if (values) {
      memcpy(values, lent->list.values, lent->list.count * sizeof *values);
    }
    return lent->list.count;
  }
  for (int f = 0; f < count; ++f) {
    lent->asked[f] = lent->fields[(int)question.values[1 + f]];
  }
  uslip_gather gather = reading(lent->domain, lent->asked, count);
  const uslip_parcel requests = {question.values + 1 + count, question.count - 1 - count};
  return uslip_answer_requests(&gather, requests, values);
}

static uslip_status make_room(uslip_context* context, loans* lent, const uslip_input** arrays) {
  uslip_pool* pool = &lent->domain->pool;
  if (lent->domain->local_count == 0) { /* an empty list has no address of its own to be known by */
    USLIP_NEED(*arrays = uslip_pool_take_zeroed(context, pool, 1, sizeof **arrays));
  }
  if (lent->count == lent->room) {
    const int room = 2 * lent->room + 16;
    uslip_field* larger = uslip_pool_take(context, pool, 2 * room, sizeof *larger);
    USLIP_NEED(larger);
    for (int f = 0; f < lent->count; ++f) {
      larger[f] = lent->fields[f];
    }
    *lent = (loans){lent->domain, larger, larger + room, lent->count, room, lent->list};
  }
  return USLIP_OK;
}

uslip_status uslip_lend(uslip_context* context, const uslip_domain* domain, int components,
                        const uslip_input** arrays) {
  loans* lent = loans_of(domain);
  if (lent) {
    USLIP_TRY(uslip_agree(context, &domain->processes, make_room(context, lent, arrays)));
    lent->fields[lent->count++] = (uslip_field){*arrays, components};
  }
  return USLIP_OK;
}

uslip_status uslip_lend_list(uslip_context* context, const uslip_domain* domain,
                             uslip_parcel list) {
  loans* lent = loans_of(domain);
  if (lent && !lent->list.values) {
    double* copy = uslip_pool_take(context, &lent->domain->pool, list.count, sizeof *copy);
    USLIP_NEED(copy);
    lent->list = (uslip_parcel){memcpy(copy, list.values, list.count * sizeof *copy), list.count};
  }
  return USLIP_OK;
}

uslip_status uslip_borrow_list(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                               int owner, uslip_parcel* list) {
  USLIP_NEED(list->values = uslip_pool_take(context, pool, list->count, sizeof(double)));
  uslip_inquiry* inquiries = uslip_allocate(context, domain->processes.count, sizeof *inquiries);
  USLIP_NEED(inquiries);
  memset(inquiries, 0, domain->processes.count * sizeof *inquiries);
  double question = ASKS_FOR_LIST;
  inquiries[owner] = (uslip_inquiry){{&question, 1}, *list};
  const uslip_status status = uslip_ask(context, &domain->processes, inquiries);
  uslip_free(inquiries);
  return status;
}

uslip_status uslip_lend_domain(uslip_context* context, uslip_domain* domain) {
  loans* lent = uslip_pool_take(context, &domain->pool, 1, sizeof *lent);
  USLIP_TRY(uslip_agree(context, &domain->processes, lent ? USLIP_OK : USLIP_OUT_OF_MEMORY));
  USLIP_NEED(lent);
  *lent = (loans){.domain = domain};
  uslip_service* service = uslip_service_of(&domain->processes);
  *service = (uslip_service){service->plain, .subject = domain, .answerer = {answer, lent},
                             .aside = {.threads = 1, .instructions = context->instructions}};
  USLIP_TRY(domain->b ? uslip_lend(context, domain, 3, (const uslip_input**)&domain->b) : USLIP_OK);
  return domain->points ? uslip_lend(context, domain, 3, (const uslip_input**)&domain->points)
                        : USLIP_OK;
}

static uslip_status write_preface(uslip_context* context, uslip_pool* pool,
                                  const uslip_gather* gather, uslip_parcel* preface) {
  const loans* lent = loans_of(gather->domain);
  preface->count = 1 + gather->field_count;
  USLIP_NEED(preface->values = uslip_pool_take(context, pool, preface->count, sizeof(double)));
  preface->values[0] = gather->field_count;
  for (int f = 0; f < gather->field_count; ++f) {
    int number = lent->count - 1;
    while (number >= 0 && lent->fields[number].arrays != gather->fields[f].arrays) {
      --number;
    }
    if (number < 0 || gather->field_count > lent->room) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "An array is needed from another rank, which does not offer it. Run on "
                        "one rank, or raise USLIP_GATHER_LIMIT.");
    }
    preface->values[1 + f] = number;
  }
  return USLIP_OK;
}

static uslip_status ask_for_patches(uslip_context* context, uslip_pool* pool,
                                    const uslip_gather* gather, uslip_patch* patches,
                                    int64_t count) {
  if (!uslip_is_lent(gather->domain)) {
    return USLIP_OK;
  }
  uslip_parcel preface;
  USLIP_TRY(write_preface(context, pool, gather, &preface));
  uslip_inquiry* inquiries = NULL;
  USLIP_TRY(uslip_write_requests(context, pool, gather, patches, count, preface, &inquiries));
  USLIP_TRY(uslip_deferred_failure(context, &gather->domain->processes));
  return inquiries ? uslip_ask(context, &gather->domain->processes, inquiries) : USLIP_OK;
}

uslip_status uslip_read_patches(uslip_context* context, uslip_pool* pool,
                                const uslip_domain* domain, const uslip_field* fields,
                                int field_count, uslip_patch* patches, int64_t count,
                                double** values) {
  const uslip_gather gather = reading(domain, fields, field_count);
  int64_t samples = 0;
  for (int64_t n = 0; n < count; ++n) {
    samples += uslip_patch_samples(&patches[n]);
  }
  double* next = *values =
      uslip_pool_take(context, pool, samples * uslip_gathered_components(&gather), sizeof *next);
  USLIP_NEED(next);
  uslip_output* arrays = uslip_pool_take(context, pool, field_count, sizeof *arrays);
  USLIP_NEED(arrays);
  USLIP_TRY(ask_for_patches(context, pool, &gather, patches, count));
  for (int64_t n = 0; n < count; ++n) {
    for (int f = 0; f < field_count; ++f) {
      arrays[f] = (uslip_output){next, USLIP_FLOAT64};
      next += uslip_patch_samples(&patches[n]) * fields[f].components;
    }
    USLIP_TRY(uslip_fill_patch(context, &gather, &patches[n], arrays, NULL));
  }
  return USLIP_OK;
}

uslip_status uslip_domain_read_window(uslip_context* context, const uslip_domain* domain,
                                      int64_t block, const uslip_range window[3],
                                      const uslip_input* arrays, int components, double* values) {
  const uslip_field field = {arrays, components};
  const uslip_gather gather = reading(domain, &field, 1);
  uslip_patch patch = uslip_window_patch(domain, block, window);
  uslip_pool pool = {0};
  uslip_status status = ask_for_patches(context, &pool, &gather, &patch, 1);
  if (status == USLIP_OK) {
    status =
        uslip_fill_patch(context, &gather, &patch, &(uslip_output){values, USLIP_FLOAT64}, NULL);
  }
  uslip_pool_release(&pool);
  return status;
}
