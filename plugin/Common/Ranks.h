// The MPI ranks that share one execution. With one rank, every method is trivial.
#ifndef USlipRanks_h
#define USlipRanks_h

#include "Call.h"

#include <uslip/domain.h>

#include <vtkInformation.h>
#include <vtkMultiProcessController.h>

#include <functional>
#include <vector>

namespace uslip {

class Ranks {
public:
  /// This rank alone.
  Ranks() = default;
  /// All ranks if the pipeline asks for one piece from each, as pvserver and pvbatch do.
  explicit Ranks(vtkInformation* outputInformation);

  int Rank() const { return this->Controller ? this->Controller->GetLocalProcessId() : 0; }
  int Count() const { return this->Controller ? this->Controller->GetNumberOfProcesses() : 1; }
  /// Null for a rank alone.
  vtkMultiProcessController* GetController() const { return this->Controller; }

  // Every rank must call the methods below, in the same order. So that a rank that fails cannot
  // leave the others waiting, whatever might throw between two of them goes inside Together.

  /// Runs `work`. If it throws on any rank, throws on all, with the message on the first only.
  void Together(const std::function<void()>& work) const;

  /// Combines the ranks' values item by item, with vtkCommunicator::SUM_OP, MIN_OP or MAX_OP.
  std::vector<double> Reduce(const std::vector<double>& values, int operation) const;

  /// The same ranks, for the core.
  uslip_processes Processes() const;

private:
  vtkMultiProcessController* Controller = nullptr;
};

} // namespace uslip

#endif
