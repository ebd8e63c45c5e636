#include "Upstream.h"

#include "Steps.h"

#include <uslip/upstream.h>

#include <vtkInformation.h>
#include <vtkLinearTransform.h>
#include <vtkMatrix3x3.h>
#include <vtkMatrix4x4.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkTransformFilter.h>

#include <algorithm>
#include <cstring>

namespace convert {
namespace {

struct Step {
  vtkAlgorithm* Algorithm;
  vtkDataObject* Output;
};

// A probe has its arrays from its second input.
int PortOfArrays(vtkAlgorithm* algorithm) {
  return algorithm->IsA("vtkResampleWithDataSet") || algorithm->IsA("vtkProbeFilter") ||
                 algorithm->IsA("vtkPointInterpolator")
             ? 1
             : 0;
}

bool HasRecord(vtkDataObject* data) {
  return data && data->GetFieldData() && data->GetFieldData()->HasArray("USlipFormatVersion");
}

vtkDataObject* InputOf(vtkAlgorithm* algorithm, int port, int connection) {
  return vtkDataObject::GetData(algorithm->GetInputInformation(port, connection));
}

// Append Attributes may drop the record of any input but the first.
int ConnectionOfRecord(vtkAlgorithm* algorithm, int port) {
  const int count =
      algorithm->IsA("vtkMergeArrays") ? algorithm->GetNumberOfInputConnections(port) : 0;
  for (int connection = 0; connection < count; ++connection) {
    if (HasRecord(InputOf(algorithm, port, connection))) {
      return connection;
    }
  }
  return 0;
}

bool IsOrigin(vtkAlgorithm* algorithm) {
  return algorithm->IsA("vtkUSlipFilter") && !algorithm->IsA("vtkUSlipRebuildGrid");
}

// The nearest comes first.
std::vector<Step> StepsBefore(vtkAlgorithm* algorithm, int port) {
  std::vector<Step> steps;
  while (port < algorithm->GetNumberOfInputPorts() &&
         algorithm->GetNumberOfInputConnections(port) > 0) {
    const int connection = ConnectionOfRecord(algorithm, port);
    steps.push_back(
        {algorithm->GetInputAlgorithm(port, connection), InputOf(algorithm, port, connection)});
    algorithm = steps.back().Algorithm;
    port = PortOfArrays(algorithm);
  }
  return steps;
}

// From a probe on, the field data is that of the mesh, until one of our filters writes its own.
vtkDataObject* NearestWithRecord(const std::vector<Step>& steps) {
  vtkDataObject* nearest = nullptr;
  bool isForeign = false;
  for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
    isForeign = (isForeign || PortOfArrays(step->Algorithm) == 1) && !IsOrigin(step->Algorithm);
    nearest = !isForeign && HasRecord(step->Output) ? step->Output : nearest;
  }
  return nearest;
}

template <typename Test> bool AnyArray(vtkDataObject* data, Test test) {
  for (vtkDataSet* leaf : Leaves(data)) {
    for (const int kind : {vtkDataObject::POINT, vtkDataObject::CELL}) {
      vtkFieldData* arrays = leaf->GetAttributesAsFieldData(kind);
      for (int index = 0; index < arrays->GetNumberOfArrays(); ++index) {
        if (vtkDataArray* array = arrays->GetArray(index); array && test(array)) {
          return true;
        }
      }
    }
  }
  return false;
}

bool HasOurLabel(vtkDataArray* array) {
  const char* label = LabelOf(array);
  return label && std::strstr(label, USLIP_LABEL_MARK);
}

bool HoldsMarks(vtkDataArray* array) {
  return array->GetName() &&
         std::any_of(std::begin(MarkArrays), std::end(MarkArrays), [array](const char* name) {
           return std::strcmp(array->GetName(), name) == 0;
         });
}

bool DropsMarks(vtkDataObject* input, vtkDataObject* output) {
  return input && output && AnyArray(input, HoldsMarks) && !AnyArray(output, HoldsMarks) &&
         input->GetNumberOfElements(vtkDataObject::POINT) ==
             output->GetNumberOfElements(vtkDataObject::POINT);
}

void IncludeMotion(vtkAlgorithm* earlier, std::array<double, 9>& motion) {
  auto* filter = vtkTransformFilter::SafeDownCast(earlier);
  if (auto* linear = filter ? vtkLinearTransform::SafeDownCast(filter->GetTransform()) : nullptr) {
    double matrix[9];
    for (int n = 0; n < 9; ++n) {
      matrix[n] = linear->GetMatrix()->GetElement(n / 3, n % 3);
    }
    vtkMatrix3x3::Multiply3x3(motion.data(), matrix, motion.data());
  }
}

std::array<double, 3> FirstTimes(const std::vector<Step>& steps) {
  const auto has = [&steps](const char* kind) {
    return std::any_of(steps.begin(), steps.end(),
                       [kind](Step step) { return step.Algorithm->IsA(kind); });
  };
  if (has("vtkTemporalShiftScale") ||
      !(has("vtkExtractTimeSteps") || has("vtkTemporalInterpolator"))) {
    return {};
  }
  vtkInformation* start = steps.back().Algorithm->GetOutputInformation(0);
  const int count = start->Length(vtkStreamingDemandDrivenPipeline::TIME_STEPS());
  const double* times = start->Get(vtkStreamingDemandDrivenPipeline::TIME_STEPS());
  if (count == 0) {
    return {};
  }
  return {times[0], times[count - 1], static_cast<double>(count)};
}

} // namespace

Upstream LookUpstream(vtkAlgorithm* algorithm, int port) {
  const std::vector<Step> steps = StepsBefore(algorithm, port);
  Upstream found;
  found.Start = steps.empty() ? nullptr : steps.back().Output;
  found.FirstTimes = FirstTimes(steps);
  found.WithRecord = NearestWithRecord(steps);
  for (std::size_t n = 0; n < steps.size(); ++n) {
    found.Steps +=
        DescribeStep(steps[n].Algorithm->GetClassName(),
                     n + 1 < steps.size() ? steps[n + 1].Output : nullptr, steps[n].Output);
  }
  for (std::size_t n = 0; n < steps.size() && found.MotionIsWhole == 0; ++n) {
    const auto [maker, output] = steps[n];
    if (IsOrigin(maker)) {
      found.MotionIsWhole = 1;
    } else if (n + 1 == steps.size()) {
      found.MotionIsWhole = AnyArray(output, HasOurLabel);
    } else {
      IncludeMotion(maker, found.Motion);
      if (DropsMarks(steps[n + 1].Output, output)) {
        found.WithLostMarks = steps[n + 1].Output;
      }
    }
  }
  return found;
}

} // namespace convert
