#include "vtkUSlipAdvectFootpoints.h"

#include "FieldSearch.h"
#include "Requests.h"

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

#include <cmath>

vtkStandardNewMacro(vtkUSlipAdvectFootpoints);

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

uslip::ArrayChoice FindVelocity(vtkDataSet* grid, const uslip::ArrayChoice& choice) {
  const uslip::Choices vectors = uslip::ArraysWith(grid, 3);
  for (const uslip::ArrayChoice& vector : vectors) {
    if (vector.Name == choice.Name) {
      return uslip::FindMagneticField(grid, choice);
    }
  }
  const uslip::Choices likely = uslip::Named(vectors, "[uv]|vel|velocity");
  if (choice.Name.empty() && likely.size() == 1) {
    return likely[0];
  }
  throw uslip::Error("The input has no vector '" + (choice.Name.empty() ? "V" : choice.Name) +
                     "' to be the Velocity. " +
                     (vectors.empty() ? "Load one, or join three scalars with USlip Prepare Field."
                                      : "Load it, or choose from " + uslip::List(vectors) + "."));
}

void WarnOfStopped(const uslip::Call& call, const std::vector<double>& counts) {
  const auto text = [](double count) { return std::to_string(static_cast<long long>(count)); };
  if (counts[USLIP_LEFT_THE_GRID] + counts[USLIP_MET_BAD_DATA] > 0) {
    call.Warn(
        "Some footpoints have stopped following the flow: " + text(counts[USLIP_LEFT_THE_GRID]) +
        " are outside the grid or at a wall (is it periodic?), and " +
        text(counts[USLIP_MET_BAD_DATA]) +
        " met a velocity that is not finite. The array FootpointState says which.");
  }
}

} // namespace

vtkSmartPointer<vtkDataObject> vtkUSlipAdvectFootpoints::NewOutput(vtkInformationVector**) {
  return vtkSmartPointer<vtkPolyData>::New();
}

// This runs whenever a property or anything upstream changes, but not when only the time does.
int vtkUSlipAdvectFootpoints::RequestInformation(vtkInformation*, vtkInformationVector** inputs,
                                                 vtkInformationVector* outputs) {
  vtkInformation* input = inputs[0]->GetInformationObject(0);
  vtkInformation* output = outputs->GetInformationObject(0);
  uslip::ForgetInputMesh(output);
  const double* steps = input->Get(Pipeline::TIME_STEPS());
  std::vector<double> times(steps, steps + input->Length(Pipeline::TIME_STEPS()));
  if (times.size() < 2) {
    times.resize(1, this->StartTime);
    const double range[2] = {times[0], times[0] + this->SteadyDuration};
    output->Remove(Pipeline::TIME_STEPS());
    output->Set(Pipeline::TIME_RANGE(), range, 2);
  }
  this->Journey = uslip::Journey(times, this->StartTime);
  this->Unfinished = false;
  return 1;
}

// Both inputs are asked for the same time, and the last pass for the target, because they may share
// a source with each other or with a filter downstream.
int vtkUSlipAdvectFootpoints::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                                  vtkInformationVector* outputs) {
  vtkInformation* output = outputs->GetInformationObject(0);
  if (!this->Unfinished) {
    const bool timed = output->Has(Pipeline::UPDATE_TIME_STEP());
    this->Target = timed ? output->Get(Pipeline::UPDATE_TIME_STEP()) : NAN;
  }
  const int step =
      std::isnan(this->Target) ? uslip::Journey::NoStep : this->Journey.NextStep(this->Target);
  this->Asked = step == uslip::Journey::NoStep ? this->Target : this->Journey.TimeOf(step);
  for (int port = 0; port < 2; ++port) {
    vtkInformation* input = inputs[port]->GetInformationObject(0);
    uslip::AskForWholeMesh(input);
    input->Remove(Pipeline::UPDATE_TIME_STEP());
    if (!std::isnan(this->Asked)) {
      input->Set(Pipeline::UPDATE_TIME_STEP(), this->Asked);
    }
  }
  return 1;
}

int vtkUSlipAdvectFootpoints::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                          vtkInformationVector* outputs) {
  this->Unfinished = false;
  this->Superclass::RequestData(request, inputs, outputs);
  request->Remove(Pipeline::CONTINUE_EXECUTING());
  if (this->Unfinished) {
    request->Set(Pipeline::CONTINUE_EXECUTING(), 1);
  }
  return 1;
}

void vtkUSlipAdvectFootpoints::ReadStep(uslip::Call& call, const uslip::Ranks& ranks,
                                        vtkInformationVector** inputs) {
  const int step = this->Journey.NextStep(this->Target);
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  const std::vector<vtkDataSet*> leaves = uslip::Leaves(input);
  uslip::GridSettings settings = this->GetGridSettings();
  settings.WallOnly = true;
  ranks.Together([&] {
    if (!leaves.empty()) {
      settings.MagneticField = FindVelocity(leaves[0], settings.MagneticField);
    }
  });
  const uslip::Grids grids(call, ranks, input, settings);
  try {
    ranks.Together([&] {
      uslip_wall* wall = nullptr;
      call.Check(uslip_wall_create(call.Context(), grids.Domain(), nullptr, 3, &wall));
      this->Journey.Supply(call, step, {wall, uslip_wall_destroy},
                           uslip::Leaves(vtkDataObject::GetData(inputs[1])));
    });
  } catch (const std::exception&) {
    this->Journey.Forget(); // or the ranks would disagree on how far they have come
    throw;
  }
}

void vtkUSlipAdvectFootpoints::Execute(uslip::Call& call, const uslip::Ranks& ranks,
                                       vtkInformationVector** inputs, vtkDataObject* output) {
  if (std::isnan(this->Target)) {
    // Asked for no time, follow the input's own, which a rank with no data may not know.
    vtkInformation* data = vtkDataObject::GetData(inputs[0])->GetInformation();
    const bool timed = data->Has(vtkDataObject::DATA_TIME_STEP());
    const double own = timed ? data->Get(vtkDataObject::DATA_TIME_STEP()) : -INFINITY;
    const double time = ranks.Reduce({own}, vtkCommunicator::MAX_OP)[0];
    this->Target = std::isfinite(time) ? time : this->StartTime;
  } else if (this->Journey.NextStep(this->Target) != uslip::Journey::NoStep) {
    this->ReadStep(call, ranks, inputs);
  }
  if (!std::isfinite(this->Target) || !std::isfinite(this->StartTime)) {
    throw uslip::Error(ranks.Rank() == 0 ? "The time and the Start Time must be finite." : "");
  }
  if (this->Asked != this->Target ||
      this->Journey.NextStep(this->Target) != uslip::Journey::NoStep) {
    this->Unfinished = true;
    return;
  }
  std::vector<double> counts;
  ranks.Together(
      [&] { counts = this->Journey.Write(call, this->Target, vtkPolyData::SafeDownCast(output)); });
  output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), this->Target);
  counts = ranks.Reduce(counts, vtkCommunicator::SUM_OP);
  if (ranks.Rank() == 0 && counts != this->LastCounts) {
    WarnOfStopped(call, counts);
  }
  this->LastCounts = counts;
}
