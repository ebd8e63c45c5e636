#include "vtkUSlipTracingFilter.h"

#include "Requests.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkUSlipTracingFilter::vtkUSlipTracingFilter() {
  this->SetNumberOfInputPorts(2);
  const uslip_trace_limits limits = uslip_default_trace_limits();
  this->Tolerance = limits.tolerance;
  this->MaximumLength = limits.maximum_length;
  this->MaximumSteps = static_cast<int>(limits.maximum_steps);
}

int vtkUSlipTracingFilter::RequestInformation(vtkInformation*, vtkInformationVector** inputs,
                                              vtkInformationVector* outputs) {
  vtkInformation* output = outputs->GetInformationObject(0);
  uslip::ForgetInputMesh(output);
  if (!output->Has(Pipeline::TIME_RANGE())) {
    output->CopyEntry(inputs[1]->GetInformationObject(0), Pipeline::TIME_RANGE());
    output->CopyEntry(inputs[1]->GetInformationObject(0), Pipeline::TIME_STEPS());
  }
  return 1;
}

// Lines go anywhere, whatever part of the output is asked for.
int vtkUSlipTracingFilter::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                               vtkInformationVector*) {
  for (int port = 0; port < 2; ++port) {
    uslip::AskForWholeMesh(inputs[port]->GetInformationObject(0));
  }
  return 1;
}

const uslip::Tracer& vtkUSlipTracingFilter::GetTracer(uslip::Call& call, const uslip::Ranks& ranks,
                                                      vtkDataObject* input, bool samplesArrays) {
  const uslip::GridSettings settings = this->GetGridSettings();
  const bool current = this->LastTracer && this->LastTracer->IsCurrent(ranks, input, settings);
  if (ranks.Reduce({current ? 1.0 : 0.0}, vtkCommunicator::MIN_OP)[0] == 0) {
    this->LastTracer.reset(); // first, to free its memory
    this->LastTracer.reset(new uslip::Tracer(call, ranks, input, settings, samplesArrays));
  }
  return *this->LastTracer;
}

uslip_trace_limits vtkUSlipTracingFilter::GetLimits() const {
  return {this->Tolerance, this->MaximumLength, this->MaximumSteps};
}

bool vtkUSlipTracingFilter::WantsTransportedSlip(const uslip::Tracer& tracer) const {
  if (this->ComputeTransportedSlip && !tracer.HasSigma()) {
    throw uslip::Error("Compute Transported Slip needs the array 'Sigma' beside the magnetic "
                       "field. Apply USlip first.");
  }
  return this->ComputeTransportedSlip;
}

void vtkUSlipTracingFilter::WarnOfUnfinishedLines(const uslip::Call& call,
                                                  const uslip::Ranks& ranks,
                                                  vtkFieldData* results) {
  static const char* const reasons[] = {
      " ran into a null", " met bad data (B is not finite, or a block is missing)",
      " reached the Maximum Length (closed loops always do)", " ran out of steps (Maximum Steps)",
      " had a seed outside the grid"};
  const int reasonCount = USLIP_SEED_OUTSIDE - USLIP_AT_NULL + 1;
  vtkDataArray* backwardEnds = results->GetArray("BackwardEnd");
  const auto* backward = static_cast<const int*>(backwardEnds->GetVoidPointer(0));
  const auto* forward = static_cast<const int*>(results->GetArray("ForwardEnd")->GetVoidPointer(0));
  std::vector<double> counts(reasonCount);
  const vtkIdType lineCount = backwardEnds->GetNumberOfTuples();
  for (vtkIdType i = 0; i < lineCount; ++i) {
    const int end = forward[i] >= USLIP_AT_NULL ? forward[i] : backward[i];
    if (end >= USLIP_AT_NULL) {
      ++counts[end - USLIP_AT_NULL];
    }
  }
  counts.push_back(lineCount);
  counts = ranks.Reduce(counts, vtkCommunicator::SUM_OP);
  const auto text = [](double count) { return std::to_string(static_cast<long long>(count)); };
  std::string list;
  double unfinished = 0;
  for (int i = 0; i < reasonCount; ++i) {
    list += counts[i] > 0 ? (list.empty() ? "" : ", ") + text(counts[i]) + reasons[i] : "";
    unfinished += counts[i];
  }
  if (unfinished > 0 && ranks.Rank() == 0) {
    call.Warn(text(unfinished) + " of " + text(counts.back()) +
              " field lines did not reach a wall: " + list +
              ". The arrays BackwardEnd and ForwardEnd say which.");
  }
}
