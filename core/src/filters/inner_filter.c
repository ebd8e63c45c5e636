#include "filters/inner_filter.h"

#include <string.h>

static void take_if_known(uslip_properties* properties, const uslip_property* given) {
  for (int n = 0; n < properties->count; ++n) {
    if (strcmp(properties->items[n].name, given->name) == 0) {
      properties->items[n] = *given;
    }
  }
}

uslip_status uslip_run_inner_filter(uslip_run* run, const uslip_filter_type* type,
                                    const uslip_property* settings, const uslip_dataset* inputs,
                                    uslip_filter** inner) {
  USLIP_TRY(uslip_together(run, uslip_filter_create(run->context, type, inner)));
  for (int n = 0; n < run->properties->count; ++n) {
    take_if_known(&(*inner)->properties, &run->properties->items[n]);
  }
  for (const uslip_property* setting = settings; setting && setting->name; ++setting) {
    take_if_known(&(*inner)->properties, setting);
  }
  (*inner)->only_draws = true;
  uslip_request request = *run->request;
  request.inputs = inputs;
  return uslip_filter_run(run->context, *inner, &request);
}

void uslip_take_findings(const uslip_run* run, uslip_filter* inner, const char* preface,
                         uslip_sentences* findings) {
  for (const char* warning = NULL; (warning = uslip_filter_take_warning(inner));) {
    if (!uslip_has_warned(run, warning)) {
      uslip_add_sentence(findings, "%s%s", preface, warning);
    }
  }
}
