// Finding the magnetic field among a grid's arrays.
#ifndef USlipFieldSearch_h
#define USlipFieldSearch_h

#include "Grids.h"

namespace uslip {

using Choices = std::vector<ArrayChoice>;

/// The point and cell arrays that have this many components.
Choices ArraysWith(vtkDataSet* grid, int components);
/// Those whose names match a regular expression, taking letters and digits only, in lower case.
Choices Named(const Choices& arrays, const std::string& pattern);
/// Their names, for a message.
std::string List(const Choices& arrays);

/// The chosen array, wherever it lies, or without a choice the one that must be B. Throws if there
/// is none, or more than one that might be.
ArrayChoice FindMagneticField(vtkDataSet* grid, const ArrayChoice& choice);

} // namespace uslip

#endif
