// Boxes whose axes stand for spherical or cylindrical coordinates, bent into real space.
#ifndef USlipBoxes_h
#define USlipBoxes_h

#include "Meshes.h"

#include <uslip/prepare.h>

#include <vtkSmartPointer.h>

namespace uslip {

/// An empty object that can hold the input once its boxes are structured grids.
vtkSmartPointer<vtkDataObject> NewBentObject(vtkDataObject* input);

/// Fills such an object. The arrays are shared with the input.
void BendBoxes(Call& call, const uslip_box_meaning& meaning, vtkDataObject* input,
               vtkDataObject* output);

} // namespace uslip

#endif
