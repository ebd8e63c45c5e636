#include "Requests.h"

#include "Consumers.h"

#include <vtkCompositeDataPipeline.h>
#include <vtkExtentTranslator.h>
#include <vtkInformationObjectBaseKey.h>
#include <vtkNew.h>

#include <algorithm>
#include <cmath>

namespace convert {
namespace {

using Pipeline = vtkCompositeDataPipeline;

void CopyMeshKeys(vtkInformation* from, vtkInformation* to) {
  to->CopyEntry(from, Pipeline::WHOLE_EXTENT());
  to->CopyEntry(from, Pipeline::COMPOSITE_DATA_META_DATA());
  to->CopyEntry(from, vtkDataObject::ORIGIN());
  to->CopyEntry(from, vtkDataObject::SPACING());
  to->CopyEntry(from, vtkDataObject::DIRECTION());
}

} // namespace

uslip_times TimesOf(vtkInformation* input) {
  uslip_times times = {
      input->Get(Pipeline::TIME_STEPS()), input->Length(Pipeline::TIME_STEPS()), {NAN, NAN}};
  if (input->Has(Pipeline::TIME_RANGE())) {
    input->Get(Pipeline::TIME_RANGE(), times.range);
  } else if (times.step_count > 0) {
    times.range[0] = times.steps[0];
    times.range[1] = times.steps[times.step_count - 1];
  }
  return times;
}

void PublishTimes(const uslip_times& times, vtkInformation* output) {
  output->Remove(Pipeline::TIME_STEPS());
  output->Remove(Pipeline::TIME_RANGE());
  if (times.step_count > 0) {
    output->Set(Pipeline::TIME_STEPS(), times.steps, static_cast<int>(times.step_count));
  }
  if (!std::isnan(times.range[0])) {
    output->Set(Pipeline::TIME_RANGE(), times.range, 2);
  }
}

// The pipeline has already described the output as if it were the first input.
void PublishMesh(const uslip_outline& outline, vtkInformation* original, vtkInformation* output) {
  if (original) {
    CopyMeshKeys(original, output);
    return;
  }
  output->Remove(Pipeline::WHOLE_EXTENT());
  output->Remove(Pipeline::COMPOSITE_DATA_META_DATA());
  output->Remove(vtkAlgorithm::CAN_PRODUCE_SUB_EXTENT());
  if (outline.has_blocks || outline.kind > USLIP_STRUCTURED_GRID) {
    return;
  }
  int extent[6];
  std::copy_n(outline.whole_extent, 6, extent);
  output->Set(Pipeline::WHOLE_EXTENT(), extent, 6);
  output->Set(vtkAlgorithm::CAN_PRODUCE_SUB_EXTENT(), 1);
  if (outline.kind == USLIP_IMAGE) {
    output->Set(vtkDataObject::ORIGIN(), outline.origin, 3);
    output->Set(vtkDataObject::SPACING(), outline.spacing, 3);
  }
}

double TimeAskedOf(vtkInformation* output) {
  return output->Has(Pipeline::UPDATE_TIME_STEP()) ? output->Get(Pipeline::UPDATE_TIME_STEP())
                                                   : NAN;
}

bool ExtentAskedOf(vtkInformation* output, int64_t extent[6]) {
  const bool asked =
      output->Has(vtkAlgorithm::CAN_PRODUCE_SUB_EXTENT()) && output->Has(Pipeline::UPDATE_EXTENT());
  if (asked) {
    std::copy_n(output->Get(Pipeline::UPDATE_EXTENT()), 6, extent);
  }
  return asked;
}

void AskForWholeMesh(vtkInformation* input, double time, bool share, bool copy) {
  if (!share) {
    input->Set(Pipeline::UPDATE_PIECE_NUMBER(), 0);
    input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), 1);
  }
  if (!share || !copy) {
    input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  }
  input->Remove(Pipeline::LOAD_REQUESTED_BLOCKS());
  input->Remove(Pipeline::UPDATE_COMPOSITE_INDICES());
  if (input->Has(Pipeline::WHOLE_EXTENT())) {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  input->Set(Pipeline::EXACT_EXTENT(), 0);
  input->Remove(Pipeline::UPDATE_TIME_STEP());
  if (!std::isnan(time)) {
    input->Set(Pipeline::UPDATE_TIME_STEP(), time);
  }
}

void KeepPiece(vtkInformation* output) {
  const int piece = Pipeline::GetUpdatePiece(output);
  const int pieces = Pipeline::GetUpdateNumberOfPieces(output);
  if (pieces <= 1 || output->Has(vtkAlgorithm::CAN_PRODUCE_SUB_EXTENT())) {
    return;
  }
  vtkDataObject* data = vtkDataObject::GetData(output);
  int* whole = data->GetExtentType() == VTK_3D_EXTENT
                   ? data->GetInformation()->Get(vtkDataObject::DATA_EXTENT())
                   : nullptr;
  int extent[6];
  vtkNew<vtkExtentTranslator> translator;
  if (whole && translator->PieceToExtentThreadSafe(piece, pieces, 0, whole, extent,
                                                   vtkExtentTranslator::BLOCK_MODE, 0)) {
    data->Crop(extent);
  } else if (whole || piece > 0) {
    data->Initialize();
  }
}

void ReleaseCopyOf(vtkInformation* output) {
  std::vector<vtkAlgorithm*> consumers;
  ListConsumers(output, consumers);
  for (vtkAlgorithm* consumer : consumers) {
    if (consumer->IsA("vtkPVPostFilter")) {
      if (vtkDataObject* copy = vtkDataObject::GetData(consumer->GetOutputInformation(0))) {
        copy->ReleaseData();
      }
    }
  }
}

} // namespace convert
