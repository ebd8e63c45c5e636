// Finding the magnetic field among a grid's arrays.
#ifndef USlipFieldSearch_h
#define USlipFieldSearch_h

#include "Grids.h"

namespace uslip {

/// The chosen array, wherever it lies, or without a choice the one that must be B. Throws if there
/// is none, or more than one that might be.
ArrayChoice FindMagneticField(vtkDataSet* grid, const ArrayChoice& choice);

} // namespace uslip

#endif
