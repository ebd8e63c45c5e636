// The core's outputs as VTK's data objects. Their values are shared, never copied.
#ifndef USlipToVTK_h
#define USlipToVTK_h

#include <uslip/filter.h>

#include <vtkDataObject.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace convert {

/// An empty object of the type that an output needs. Null if it copies an input that is missing.
vtkSmartPointer<vtkDataObject> NewOutput(const uslip_outline& outline,
                                         const std::vector<vtkDataObject*>& inputs);

/// Fills such an object.
void FillOutput(const uslip_outline& outline, const uslip_dataset& result,
                const std::vector<vtkDataObject*>& inputs, vtkDataObject* output);

} // namespace convert

#endif
