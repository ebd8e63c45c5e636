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
#include <cmath>
#include <cstring>

namespace convert {
namespace {

struct Step {
  vtkAlgorithm* Algorithm;
  vtkDataObject* Output;
  vtkDataObject* MainInput = nullptr; // of Append Attributes, if the path takes another
};

using Path = std::vector<Step>; // the nearest comes first

// Inputs that part and join again can make very many.
constexpr std::size_t MostPaths = 256;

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

// After Extract Block, we cannot tell which inputs of a group are left.
int ConnectionsToFollow(const Path& path, vtkAlgorithm* algorithm, int port) {
  const int count =
      port < algorithm->GetNumberOfInputPorts() ? algorithm->GetNumberOfInputConnections(port) : 0;
  const bool picks = std::any_of(path.begin(), path.end(), [](Step step) {
    return std::strstr(step.Algorithm->GetClassName(), "ExtractBlock");
  });
  return picks && !algorithm->IsA("vtkMergeArrays") ? std::min(count, 1) : count;
}

// Adds each way in which the path goes on from an input. The main one comes first.
void FindPaths(vtkAlgorithm* algorithm, int port, Path& path, std::vector<Path>& paths) {
  const int count = ConnectionsToFollow(path, algorithm, port);
  if (count == 0) {
    paths.push_back(path);
  }
  for (int n = 0; n < count && paths.size() < MostPaths; ++n) {
    const int first = ConnectionOfRecord(algorithm, port);
    const int connection = (first + n) % count;
    if (algorithm->IsA("vtkMergeArrays")) {
      path.back().MainInput = n > 0 ? InputOf(algorithm, port, first) : nullptr;
    }
    vtkAlgorithm* earlier = algorithm->GetInputAlgorithm(port, connection);
    path.push_back({earlier, InputOf(algorithm, port, connection)});
    FindPaths(earlier, PortOfArrays(earlier), path, paths);
    path.pop_back();
  }
}

// From a probe on, the field data is that of the mesh, until one of our filters writes its own.
vtkDataObject* NearestWithRecord(const Path& steps) {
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

// Or mirrors.
bool Turns(vtkAlgorithm* algorithm) {
  std::array<double, 9> motion = {1, 0, 0, 0, 1, 0, 0, 0, 1};
  IncludeMotion(algorithm, motion);
  bool turns = false;
  for (std::size_t c = 0; c < 3; ++c) {
    turns |= motion[4 * c] <
             (1 - 1e-6) * std::hypot(motion[c], std::hypot(motion[3 + c], motion[6 + c]));
  }
  return turns;
}

std::vector<double> TimesOf(vtkInformation* port) {
  const double* times = port->Get(vtkStreamingDemandDrivenPipeline::TIME_STEPS());
  return {times, times + port->Length(vtkStreamingDemandDrivenPipeline::TIME_STEPS())};
}

std::array<double, 3> FirstTimes(const Path& steps) {
  const auto has = [&steps](const char* kind) {
    return std::any_of(steps.begin(), steps.end(),
                       [kind](Step step) { return step.Algorithm->IsA(kind); });
  };
  if (has("vtkTemporalShiftScale") ||
      !(has("vtkExtractTimeSteps") || has("vtkTemporalInterpolator"))) {
    return {};
  }
  const std::vector<double> times = TimesOf(steps.back().Algorithm->GetOutputInformation(0));
  if (times.empty()) {
    return {};
  }
  return {times.front(), times.back(), static_cast<double>(times.size())};
}

bool MakesNewSteps(Step step) {
  if (!step.Algorithm->IsA("vtkTemporalInterpolator")) {
    return false;
  }
  const std::vector<double> given = TimesOf(step.Algorithm->GetInputInformation(0, 0));
  const std::vector<double> made = TimesOf(step.Algorithm->GetOutputInformation(0));
  return given.size() > 1 && std::any_of(made.begin(), made.end(), [&given](double time) {
           const double rounding = 1e-6 * (given.back() - given.front());
           const auto next = std::lower_bound(given.begin(), given.end(), time - rounding);
           return next != given.end() && *next > time + rounding;
         });
}

std::string Describe(const Path& steps) {
  std::string text;
  for (std::size_t n = 0; n < steps.size(); ++n) {
    text += DescribeStep(steps[n].Algorithm->GetClassName(),
                         n + 1 < steps.size() ? steps[n + 1].Output : nullptr, steps[n].Output,
                         steps[n].MainInput, Turns(steps[n].Algorithm));
  }
  return text;
}

// A path that turns aside brings arrays, but no mesh.
void FollowMesh(const Path& steps, Upstream& found) {
  std::array<double, 9> motion = {1, 0, 0, 0, 1, 0, 0, 0, 1};
  vtkDataObject* withLostMarks = nullptr;
  bool isWhole = false;
  for (std::size_t n = 0; n < steps.size() && !isWhole; ++n) {
    const auto [maker, output, mainInput] = steps[n];
    if (mainInput) {
      return;
    }
    if (IsOrigin(maker)) {
      isWhole = true;
    } else if (n + 1 == steps.size()) {
      isWhole = AnyArray(output, HasOurLabel);
    } else {
      IncludeMotion(maker, motion);
      withLostMarks = DropsMarks(steps[n + 1].Output, output) ? steps[n + 1].Output : withLostMarks;
    }
  }
  found.MotionIsWhole = isWhole && (found.Motions.empty() || found.MotionIsWhole != 0);
  found.Motions.insert(found.Motions.end(), motion.begin(), motion.end());
  found.WithLostMarks = found.WithLostMarks ? found.WithLostMarks : withLostMarks;
}

} // namespace

Upstream LookUpstream(vtkAlgorithm* algorithm, int port) {
  std::vector<Path> paths;
  Path start;
  FindPaths(algorithm, port, start, paths);
  const Path& steps = paths.front();
  Upstream found;
  if (!steps.empty()) {
    found.Start = steps.back().Output;
    found.StartsAtFileSeries = steps.back().Algorithm->IsA("vtkFileSeriesReader");
  }
  found.FirstTimes = FirstTimes(steps);
  found.HasNewSteps = std::any_of(steps.begin(), steps.end(), MakesNewSteps);
  found.WithRecord = NearestWithRecord(steps);
  for (const Path& path : paths) {
    found.Steps += (&path == &steps ? "" : "\n") + Describe(path);
    FollowMesh(path, found);
  }
  return found;
}

} // namespace convert
