#include "Consumers.h"

#include <vtkExecutive.h>
#include <vtkInformationExecutivePortVectorKey.h>

namespace convert {

int CountConsumers(vtkInformation* output) {
  return vtkExecutive::CONSUMERS()->Length(output);
}

// The producer holds one reference to the output's information, and so does each living consumer.
bool ListConsumers(vtkInformation* output, std::vector<vtkAlgorithm*>& consumers) {
  const int count = CountConsumers(output);
  if (output->GetReferenceCount() != 1 + count) {
    return false;
  }
  for (int n = 0; n < count; ++n) {
    if (auto* consumer = vtkExecutive::CONSUMERS()->GetExecutives(output)[n]->GetAlgorithm()) {
      consumers.push_back(consumer);
    }
  }
  return true;
}

} // namespace convert
