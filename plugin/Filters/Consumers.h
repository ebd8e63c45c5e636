// The filters that take an output. VTK lists them, but does not take one off the list when it is
// destroyed. So the list may hold dead pointers, and nothing else may read it.
#ifndef USlipConsumers_h
#define USlipConsumers_h

#include <vtkAlgorithm.h>
#include <vtkInformation.h>

#include <vector>

namespace convert {

/// This includes those that have been destroyed.
int CountConsumers(vtkInformation* output);

/// False, with nothing listed, if any has been destroyed.
bool ListConsumers(vtkInformation* output, std::vector<vtkAlgorithm*>& consumers);

} // namespace convert

#endif
