// Footpoints on their way through a time series. They always travel from one time step to the next,
// and are remembered at each, so the order in which times are asked for makes no difference.
#ifndef USlipJourney_h
#define USlipJourney_h

#include "Call.h"

#include <uslip/footpoints.h>

#include <vtkDataSet.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

#include <map>
#include <memory>
#include <vector>

namespace uslip {

class Journey {
public:
  using Wall = std::shared_ptr<uslip_wall>;
  static const int NoStep = -1;

  Journey() = default;
  /// Starts at the step nearest to `startTime`. With one step the flow is steady.
  Journey(std::vector<double> times, double startTime);

  double TimeOf(int step) const { return this->Times[step]; }
  /// The step whose velocity is needed next on the way to a time.
  int NextStep(double time) const;
  /// Takes that velocity. The seeds are used if this is the first step, and copied.
  void Supply(Call& call, int step, const Wall& velocity, const std::vector<vtkDataSet*>& seeds);
  /// Back to the start.
  void Forget() {
    this->Walls.clear();
    this->Places.clear();
  }
  /// Once no step is needed: writes the footpoints, and returns how many are in each state.
  std::vector<double> Write(Call& call, double time, vtkPolyData* output) const;

private:
  using Footpoints = std::vector<uslip_footpoint>;

  double Clamp(double time) const;
  int Direction(double time) const { return time < this->Times[this->Start] ? -1 : 1; }
  int LastStepBefore(double time) const;
  void TakeSeeds(const uslip_wall* wall, const std::vector<vtkDataSet*>& seeds);
  Footpoints Carry(Call& call, int from, int towards, double time) const;

  std::vector<double> Times;
  int Start = 0;
  std::map<int, Wall> Walls; // of the latest step and its neighbours
  std::map<int, Footpoints> Places;
  vtkSmartPointer<vtkPointData> SeedData;
};

} // namespace uslip

#endif
