// Uninitialised arrays for what the tracer gives. Each function throws if its array does not fit.
#ifndef USlipResults_h
#define USlipResults_h

#include "Arrays.h"

#include <vtkFieldData.h>

namespace uslip {

/// With the name, type and components of another.
ArrayPointer NewArrayLike(Call& call, vtkDataArray* model, vtkIdType tuples);

ArrayPointer NewIntegerArray(Call& call, const std::string& name, int vtkType, vtkIdType count);

/// These add the array to `data`, and give the core's view of it.
uslip_output AddValues(Call& call, vtkFieldData* data, const std::string& name, uslip_type type,
                       int components, vtkIdType tuples);
int32_t* AddCodes(Call& call, vtkFieldData* data, const std::string& name, vtkIdType count);

} // namespace uslip

#endif
