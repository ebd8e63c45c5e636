// Giving every rank a copy of the grids of all.
#ifndef USlipGatherGrids_h
#define USlipGatherGrids_h

#include "Grids.h"

#include <vtkDataObject.h>

#include <functional>
#include <string>

namespace uslip {

/// All but the marks on ghosts.
std::vector<std::string> NumericArrayNames(vtkDataSetAttributes* attributes);

/// A composite of all ranks' grids, in the same order on each, with the record and those numeric
/// arrays beside B whose names are wanted. Every rank calls this.
vtkSmartPointer<vtkDataObject> GatherGrids(Call& call, const Ranks& ranks, const Grids& own,
                                           const std::function<bool(const std::string&)>& wanted);

} // namespace uslip

#endif
