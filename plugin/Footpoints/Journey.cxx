#include "Journey.h"

#include "Arrays.h"
#include "Meshes.h"

#include <vtkIntArray.h>
#include <vtkNew.h>

#include <algorithm>
#include <cmath>

namespace uslip {

Journey::Journey(std::vector<double> times, double startTime) : Times(std::move(times)) {
  for (std::size_t step = 1; step < this->Times.size(); ++step) {
    if (startTime > (this->Times[step - 1] + this->Times[step]) / 2) {
      this->Start = static_cast<int>(step);
    }
  }
}

double Journey::Clamp(double time) const {
  return this->Times.size() == 1
             ? time
             : std::min(std::max(time, this->Times.front()), this->Times.back());
}

int Journey::LastStepBefore(double time) const {
  const int direction = this->Direction(time);
  int step = this->Start;
  while (step + direction >= 0 && step + direction < static_cast<int>(this->Times.size()) &&
         direction * (time - this->Times[step + direction]) >= 0) {
    step += direction;
  }
  return step;
}

int Journey::NextStep(double time) const {
  if (this->Places.empty()) {
    return this->Start;
  }
  const int direction = this->Direction(time);
  const int last = this->LastStepBefore(time);
  int step = this->Start;
  while (step != last && this->Places.count(step + direction) > 0) {
    step += direction;
  }
  if (this->Walls.count(step) == 0) {
    return step;
  }
  const bool arrived = this->Times.size() == 1 || this->Clamp(time) == this->Times[step];
  return arrived || (step == last && this->Walls.count(step + direction) > 0) ? NoStep
                                                                              : step + direction;
}

void Journey::TakeSeeds(const uslip_wall* wall, const std::vector<vtkDataSet*>& seeds) {
  Footpoints placed;
  for (vtkDataSet* leaf : seeds) {
    for (vtkIdType id = 0; id < leaf->GetNumberOfPoints(); ++id) {
      placed.push_back(uslip_place_footpoint(wall, leaf->GetPoint(id)));
    }
  }
  this->SeedData = vtkSmartPointer<vtkPointData>::New();
  if (seeds.size() == 1) {
    this->SeedData->DeepCopy(seeds[0]->GetPointData());
  }
  this->Places[this->Start] = std::move(placed);
}

Journey::Footpoints Journey::Carry(Call& call, int from, int towards, double time) const {
  Footpoints footpoints = this->Places.at(from);
  const uslip_flow flows[2] = {{this->Walls.at(from).get(), this->Times[from]},
                               {this->Walls.at(towards).get(), this->Times[towards]}};
  call.Check(uslip_advect_footpoints(call.Context(), flows, this->Times[from], time,
                                     footpoints.data(), footpoints.size()));
  return footpoints;
}

void Journey::Supply(Call& call, int step, const Wall& velocity,
                     const std::vector<vtkDataSet*>& seeds) {
  this->Walls.erase(this->Walls.begin(), this->Walls.lower_bound(step - 1));
  this->Walls.erase(this->Walls.upper_bound(step + 1), this->Walls.end());
  this->Walls[step] = velocity;
  if (this->Places.empty()) {
    this->TakeSeeds(velocity.get(), seeds);
  }
  const int before = step > this->Start ? step - 1 : step + 1;
  if (this->Places.count(step) == 0 && this->Walls.count(before) > 0) {
    Footpoints carried = this->Carry(call, before, step, this->Times[step]);
    this->Places[step] = std::move(carried);
  }
}

std::vector<double> Journey::Write(Call& call, double time, vtkPolyData* output) const {
  time = this->Clamp(time);
  const int last = this->LastStepBefore(time);
  const bool oneFlow = this->Times.size() == 1 || time == this->Times[last];
  const Footpoints now =
      this->Carry(call, last, oneFlow ? last : last + this->Direction(time), time);
  const Footpoints& first = this->Places.at(this->Start);

  const ArrayPointer positions = NewArray(call, "Points", USLIP_FLOAT64, 3, now.size());
  const ArrayPointer displacements = NewArray(call, "Displacement", USLIP_FLOAT64, 3, now.size());
  vtkNew<vtkIntArray> states;
  states->SetName("FootpointState");
  std::vector<double> counts(USLIP_MET_BAD_DATA + 1);
  for (std::size_t n = 0; n < now.size(); ++n) {
    double position[3];
    uslip_wrap_footpoint(this->Walls.at(last).get(), &now[n], position);
    positions->SetTuple(n, position);
    for (int c = 0; c < 3; ++c) {
      displacements->SetComponent(n, c, now[n].position[c] - first[n].position[c]);
    }
    states->InsertNextValue(now[n].state);
    ++counts[now[n].state];
  }
  SetVertices(output, positions);
  output->GetPointData()->ShallowCopy(this->SeedData);
  output->GetPointData()->AddArray(displacements);
  output->GetPointData()->AddArray(states);
  return counts;
}

} // namespace uslip
