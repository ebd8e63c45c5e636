// One step of a pipeline, in the words of uslip/upstream.h.
#ifndef USlipSteps_h
#define USlipSteps_h

#include <vtkDataObject.h>

#include <string>

namespace convert {

/// A whole line. The input and the output may be null.
/// `mainInput` is null unless the path turns aside here. `turns` is about the mesh.
std::string DescribeStep(const char* className, vtkDataObject* input, vtkDataObject* output,
                         vtkDataObject* mainInput, bool turns);

} // namespace convert

#endif
