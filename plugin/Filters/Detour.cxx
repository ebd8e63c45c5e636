#include "Detour.h"

#include "Consumers.h"

#include <vtkMultiProcessController.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace convert {
namespace {

using Algorithms = std::set<vtkAlgorithm*>;

void AddUpstream(vtkAlgorithm* algorithm, const vtkAlgorithm* avoided, Algorithms& found) {
  for (int port = 0; port < algorithm->GetNumberOfInputPorts(); ++port) {
    for (int n = 0; n < algorithm->GetNumberOfInputConnections(port); ++n) {
      vtkAlgorithm* source = algorithm->GetInputAlgorithm(port, n);
      if (source && source != avoided && found.insert(source).second) {
        AddUpstream(source, avoided, found);
      }
    }
  }
}

// False if some part of the pipeline cannot be seen.
bool AddDownstream(vtkAlgorithm* algorithm, Algorithms& found) {
  std::vector<vtkAlgorithm*> consumers;
  for (int port = 0; port < algorithm->GetNumberOfOutputPorts(); ++port) {
    if (!ListConsumers(algorithm->GetOutputInformation(port), consumers)) {
      return false;
    }
  }
  return std::all_of(consumers.begin(), consumers.end(), [&](vtkAlgorithm* consumer) {
    return !found.insert(consumer).second || AddDownstream(consumer, found);
  });
}

bool Branches(vtkAlgorithm* algorithm) {
  int count = 0;
  for (int port = 0; port < algorithm->GetNumberOfOutputPorts(); ++port) {
    count += CountConsumers(algorithm->GetOutputInformation(port));
  }
  return count > 1;
}

// In doubt, any branch counts. Ranks must agree, and a filter may live longer on one than another.
bool IsBypassed(vtkAlgorithm* algorithm) {
  Algorithms sources;
  Algorithms consumers;
  Algorithms theirSources;
  AddUpstream(algorithm, nullptr, sources);
  auto* ranks = vtkMultiProcessController::GetGlobalController();
  if ((ranks && ranks->GetNumberOfProcesses() > 1) || !AddDownstream(algorithm, consumers)) {
    return std::any_of(sources.begin(), sources.end(), Branches);
  }
  for (vtkAlgorithm* consumer : consumers) {
    AddUpstream(consumer, algorithm, theirSources);
  }
  return std::any_of(sources.begin(), sources.end(),
                     [&](vtkAlgorithm* source) { return theirSources.count(source) > 0; });
}

} // namespace

double Detour::NextTime(vtkAlgorithm* algorithm, uslip_filter* filter, double wanted) {
  if (this->Stage == Returning) {
    return wanted;
  }
  const double time = uslip_filter_next_time(filter, wanted);
  this->AskedOtherTime = !std::isnan(wanted) && time != wanted;
  if (this->Stage != Away && !uslip_filter_is_unfinished(filter)) {
    this->Stage = this->AskedOtherTime && IsBypassed(algorithm) ? Leaving : Home;
  }
  return this->Stage == Leaving ? wanted : time;
}

bool Detour::Pass(vtkInformationVector* outputs) {
  for (std::size_t port = 0; port < this->Results.size(); ++port) {
    vtkDataObject::GetData(outputs, static_cast<int>(port))->ShallowCopy(this->Results[port]);
  }
  this->Results.clear();
  this->Stage = this->Stage == Leaving ? Away : Home;
  return this->Stage == Away;
}

bool Detour::Finish(vtkAlgorithm* algorithm, vtkInformationVector* outputs) {
  this->Stage = this->AskedOtherTime && IsBypassed(algorithm) ? Returning : Home;
  for (int port = 0; this->Stage == Returning && port < algorithm->GetNumberOfOutputPorts();
       ++port) {
    vtkDataObject* output = vtkDataObject::GetData(outputs, port);
    this->Results.push_back(vtkSmartPointer<vtkDataObject>::Take(output->NewInstance()));
    this->Results.back()->ShallowCopy(output);
  }
  return this->Stage == Returning;
}

} // namespace convert
