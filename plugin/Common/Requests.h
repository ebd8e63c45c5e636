// Pipeline requests for filters whose output is not on their input's mesh.
#ifndef USlipRequests_h
#define USlipRequests_h

#include <vtkCompositeDataPipeline.h>
#include <vtkInformation.h>

namespace uslip {

/// For RequestInformation: the pipeline has described the output as if it were the input.
inline void ForgetInputMesh(vtkInformation* output) {
  output->Remove(vtkCompositeDataPipeline::WHOLE_EXTENT());
  output->Remove(vtkCompositeDataPipeline::COMPOSITE_DATA_META_DATA());
}

/// For RequestUpdateExtent: this rank's piece of the whole input, whatever is asked of the output.
inline void AskForWholeMesh(vtkInformation* input) {
  using Pipeline = vtkCompositeDataPipeline;
  if (input->Has(Pipeline::WHOLE_EXTENT())) {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  input->Set(Pipeline::EXACT_EXTENT(), 0);
}

} // namespace uslip

#endif
