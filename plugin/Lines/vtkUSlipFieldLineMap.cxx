#include "vtkUSlipFieldLineMap.h"

#include "Results.h"
#include "Seeds.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

vtkStandardNewMacro(vtkUSlipFieldLineMap);

namespace {

using namespace uslip;

struct Result {
  bool Wanted;
  const char* Name;
  int Components;
  uslip_type Type;
  uslip_output uslip_map_arrays::*Place;
};

// The values run through all the leaves.
void Distribute(Call& call, vtkDataArray* values, const std::vector<vtkDataSet*>& leaves) {
  vtkIdType first = 0;
  for (vtkDataSet* leaf : leaves) {
    const vtkIdType count = leaf->GetNumberOfPoints();
    ArrayPointer part = values;
    if (leaves.size() > 1) {
      part = NewArrayLike(call, values, count);
      part->InsertTuples(0, count, first, values);
    }
    leaf->GetPointData()->AddArray(part);
    first += count;
  }
}

} // namespace

vtkSmartPointer<vtkDataObject> vtkUSlipFieldLineMap::NewOutput(vtkInformationVector** inputs) {
  return this->Superclass::NewOutput(inputs + 1);
}

int vtkUSlipFieldLineMap::RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                                             vtkInformationVector* outputs) {
  this->Superclass::RequestInformation(request, inputs, outputs);
  vtkInformation* seeds = inputs[1]->GetInformationObject(0);
  vtkInformation* output = outputs->GetInformationObject(0);
  output->CopyEntry(seeds, vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
  output->CopyEntry(seeds, vtkDataObject::ORIGIN());
  output->CopyEntry(seeds, vtkDataObject::SPACING());
  output->CopyEntry(seeds, vtkDataObject::DIRECTION());
  return 1;
}

uslip_map_arrays vtkUSlipFieldLineMap::MakeRoom(Call& call, const Tracer& tracer, vtkIdType count,
                                                vtkFieldData* results) const {
  if ((this->ComputeTwist || this->ComputeVoltage) && !tracer.MissingArray().empty()) {
    throw Error("USlip used the array '" + tracer.MissingArray() +
                "', which the input no longer has. Pass it on, or switch off Compute Twist and "
                "Compute Voltage.");
  }
  using Arrays = uslip_map_arrays;
  const uslip_type real = tracer.Precision();
  const bool squashing = this->ComputeSquashingFactor;
  const Result choices[] = {
      {squashing, "Q", 1, real, &Arrays::q},
      {squashing, "QPerp", 1, real, &Arrays::q_perp},
      {squashing, "SLogQ", 1, real, &Arrays::signed_log_q},
      {squashing, "SLogQPerp", 1, real, &Arrays::signed_log_q_perp},
      {this->ComputeTwist, "Twist", 1, real, &Arrays::twist},
      {this->ComputeVoltage, "Voltage", 1, real, &Arrays::voltage},
      {true, "Length", 1, real, &Arrays::length},
      {this->ComputeSlip && tracer.HasSigma(), "VSlip", 3, real, &Arrays::v_slip},
      {this->ComputeSlip && tracer.HasSigmaAlpha(), "VSlipAlpha", 3, real, &Arrays::v_slip_alpha},
      {this->WantsTransportedSlip(tracer), "VSlipTransported", 3, real,
       &Arrays::v_slip_transported},
      {true, "BackwardFoot", 3, USLIP_FLOAT64, &Arrays::backward_foot},
      {true, "ForwardFoot", 3, USLIP_FLOAT64, &Arrays::forward_foot}};
  double bytesPerSeed = 3 * sizeof(int32_t);
  for (const Result& result : choices) {
    bytesPerSeed += result.Wanted * result.Components * (result.Type == USLIP_FLOAT32 ? 4 : 8);
  }
  const std::string subject = "A map of " + std::to_string(count) + " seeds";
  call.Check(uslip_require_memory(call.Context(), bytesPerSeed * count, subject.c_str()));
  Arrays arrays{};
  for (const Result& result : choices) {
    if (result.Wanted) {
      arrays.*result.Place =
          AddValues(call, results, result.Name, result.Type, result.Components, count);
    }
  }
  arrays.connectivity = AddCodes(call, results, "Connectivity", count);
  arrays.backward_end = AddCodes(call, results, "BackwardEnd", count);
  arrays.forward_end = AddCodes(call, results, "ForwardEnd", count);
  return arrays;
}

void vtkUSlipFieldLineMap::Execute(Call& call, const Ranks& ranks, vtkInformationVector** inputs,
                                   vtkDataObject* output) {
  const Tracer& tracer = this->GetTracer(call, ranks, vtkDataObject::GetData(inputs[0]), false);
  vtkDataObject* source = vtkDataObject::GetData(inputs[1]);
  const Seeds seeds(call, ranks, source, Seeds::KeepRepeats);
  vtkNew<vtkFieldData> results;
  std::vector<vtkDataSet*> leaves;
  ranks.Together([&] {
    const uslip_map_options options = {this->GetLimits(),
                                       static_cast<uslip_line_end>(this->Photosphere)};
    const uslip_map_arrays arrays = this->MakeRoom(call, tracer, seeds.Count(), results);
    call.Check(uslip_trace_map(call.Context(), tracer.Core(), &options, seeds.Points(),
                               seeds.Count(), &arrays));
    leaves = CopyLeaves(source, output);
  });
  for (int i = 0; i < results->GetNumberOfArrays(); ++i) {
    const ArrayPointer values = seeds.SendHome(call, results->GetArray(i));
    ranks.Together([&] { Distribute(call, values, leaves); });
  }
  for (vtkDataSet* leaf : leaves) {
    leaf->GetPointData()->SetActiveScalars(this->ComputeSquashingFactor ? "SLogQ" : "Connectivity");
  }
  WarnOfUnfinishedLines(call, ranks, results);
}
