/* One run of a filter, from its request to its outputs. */
#include "filters/dataset.h"
#include "filters/stacks.h"

#include <math.h>

static void clear_outputs(uslip_filter* filter) {
  filter->unfinished = false;
  uslip_pool_release(&filter->output_pool);
  for (int port = 0; port < USLIP_MOST_PORTS; ++port) {
    filter->outputs[port] = (uslip_dataset){.time = NAN};
  }
}

/* If no process has any of the input, then the first one's reader has said why. */
static uslip_status require_every_piece(uslip_run* run, const uslip_dataset* input) {
  const uslip_named_array* reason =
      uslip_find_array(&input->fields, USLIP_UNREAD_PIECE, USLIP_IN_FIELD_DATA);
  if (!uslip_any_process(run->processes, reason) ||
      !uslip_any_process(run->processes, input->leaf_count > 0)) {
    return USLIP_OK;
  }
  return uslip_together(
      run, reason ? USLIP_FAIL(run->context, USLIP_BAD_FILE,
                               "Rank %d lacks its piece of the input. Every rank must see the same "
                               "file. %.*s",
                               run->processes->rank, (int)uslip_array_bytes(reason),
                               (const char*)reason->data)
                  : USLIP_OK);
}

static uslip_status run_on_inputs(uslip_run* run) {
  if (uslip_any_process(run->processes, !run->inputs)) {
    return USLIP_FAIL(run->context, USLIP_OUT_OF_MEMORY,
                      "Out of memory while reading the input. Close other programs, or use a "
                      "smaller grid or fewer seeds.");
  }
  for (int port = 0; port < run->filter->type->input_count; ++port) {
    USLIP_TRY(require_every_piece(run, &run->inputs[port]));
  }
  uslip_filter* filter = run->filter;
  if (filter->type->next_time &&
      uslip_must_ask_again(&filter->time_check, run->processes, run->inputs->time)) {
    filter->unfinished = true;
    return USLIP_OK;
  }
  uslip_outline outlines[USLIP_MOST_PORTS];
  uslip_filter_outline(run->context, filter, outlines);
  const bool stands_alone = filter->type->input_count == 1 && !filter->type->next_time;
  return uslip_run_on_layers(run, stands_alone && outlines->copy_of == 0);
}

uslip_status uslip_filter_run(uslip_context* context, uslip_filter* filter,
                              const uslip_request* request) {
  uslip_processes processes = request->processes;
  USLIP_TRY(uslip_check_processes(context, &processes));
  processes = uslip_with_service(&filter->service, processes);
  const int threads = context->threads; /* a run on a lent domain keeps to one */
  uslip_run run = {.context = context,
                   .filter = filter,
                   .properties = &filter->properties,
                   .request = request,
                   .inputs = request->inputs,
                   .processes = &processes,
                   .outputs = filter->outputs,
                   .state = filter->state};
  clear_outputs(filter);
  uslip_slabs_recycle(&filter->slabs);
  const uslip_status status = uslip_together(
      &run, filter->type->input_count > 0 ? run_on_inputs(&run) : filter->type->run(&run));
  context->threads = threads;
  uslip_pool_release(&run.scratch);
  uslip_slabs_drop_spares(&filter->slabs);
  if (status != USLIP_OK) {
    clear_outputs(filter);
    uslip_slabs_release(&filter->slabs);
  }
  if (processes.rank > 0) {
    context->message[0] = '\0';
  }
  return status;
}
