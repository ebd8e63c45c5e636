#include "Steps.h"

#include "FromVTK.h"

#include <vtkInformation.h>
#include <vtkMath.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace convert {
namespace {

constexpr int Probes = 200;

// Null unless the mesh is structured.
const int* ExtentOf(vtkDataSet* leaf) {
  return leaf->GetExtentType() == VTK_3D_EXTENT
             ? leaf->GetInformation()->Get(vtkDataObject::DATA_EXTENT())
             : nullptr;
}

bool IsSolid(vtkDataSet* leaf) {
  const int* extent = ExtentOf(leaf);
  return extent &&
         std::min({extent[1] - extent[0], extent[3] - extent[2], extent[5] - extent[4]}) >= 3;
}

// The input's point with the indices of one of the output's, or -1.
vtkIdType SamePoint(vtkDataSet* input, vtkDataSet* output, vtkIdType point) {
  const int* from = ExtentOf(input);
  const int* to = ExtentOf(output);
  if (!from || !to) {
    return point < input->GetNumberOfPoints() ? point : -1;
  }
  vtkIdType same = 0;
  vtkIdType stride = 1;
  for (int low = 0; low < 6; low += 2) {
    const vtkIdType size = std::max(to[low + 1] - to[low] + 1, 1);
    const vtkIdType index = to[low] + point % size;
    if (index < from[low] || index > from[low + 1]) {
      return -1;
    }
    same += stride * (index - from[low]);
    stride *= from[low + 1] - from[low] + 1;
    point /= size;
  }
  return same < input->GetNumberOfPoints() ? same : -1;
}

// It allows for rounding to float32.
bool StaysInPlace(vtkDataSet* input, vtkDataSet* output, vtkIdType point) {
  const vtkIdType same = SamePoint(input, output, point);
  if (same < 0) {
    return false;
  }
  double was[3];
  double is[3];
  input->GetPoint(same, was);
  output->GetPoint(point, is);
  return std::sqrt(vtkMath::Distance2BetweenPoints(is, was)) <= 1e-6 * vtkMath::Norm(was);
}

// The probes are scattered over the leaves and their points.
bool HasMoved(const std::vector<vtkDataSet*>& inputs, const std::vector<vtkDataSet*>& outputs) {
  const double goldenRatio = 1.6180339887498949;
  for (int probe = 0; probe < Probes && !inputs.empty() && inputs.size() == outputs.size();
       ++probe) {
    vtkDataSet* input = inputs[probe * inputs.size() / Probes];
    vtkDataSet* output = outputs[probe * inputs.size() / Probes];
    const auto point = static_cast<vtkIdType>(std::fmod(probe * goldenRatio, 1) *
                                              static_cast<double>(output->GetNumberOfPoints()));
    if (!StaysInPlace(input, output, point)) {
      return true;
    }
  }
  return false;
}

std::string NameArrays(vtkFieldData* arrays, const std::string& word) {
  std::string names;
  for (int index = 0; index < arrays->GetNumberOfArrays(); ++index) {
    const char* name = arrays->GetArrayName(index);
    if (name && std::strncmp(name, "vtk", 3) != 0) {
      names.append(word).append(name);
    }
  }
  return names;
}

std::string NameAllArrays(const std::vector<vtkDataSet*>& leaves, const std::string& start) {
  if (leaves.empty()) {
    return "";
  }
  return NameArrays(leaves[0]->GetAttributesAsFieldData(vtkDataObject::POINT), start + "points ") +
         NameArrays(leaves[0]->GetAttributesAsFieldData(vtkDataObject::CELL), start + "cells ");
}

// A filter passes on the very arrays that it leaves alone, and so does Transform with the vectors
// that it does not turn.
std::string NameChanges(const std::vector<vtkDataSet*>& inputs,
                        const std::vector<vtkDataSet*>& outputs, bool turns) {
  std::string names;
  if (inputs.empty() || outputs.empty()) {
    return names;
  }
  for (const int kind : {vtkDataObject::POINT, vtkDataObject::CELL}) {
    vtkFieldData* arrays = outputs[0]->GetAttributesAsFieldData(kind);
    for (int index = 0; index < arrays->GetNumberOfArrays(); ++index) {
      vtkDataArray* array = arrays->GetArray(index);
      const char* name = array ? array->GetName() : nullptr;
      vtkDataArray* was =
          name ? inputs[0]->GetAttributesAsFieldData(kind)->GetArray(name) : nullptr;
      if (was && was != array) {
        names.append("\tremade ").append(name);
      } else if (was && turns && array->GetNumberOfComponents() == 3) {
        names.append("\tunturned ").append(name);
      }
    }
  }
  return names;
}

} // namespace

std::string DescribeStep(const char* className, vtkDataObject* input, vtkDataObject* output,
                         vtkDataObject* mainInput, bool turns) {
  const std::vector<vtkDataSet*> leaves = Leaves(output);
  std::string line = className;
  line += std::any_of(leaves.begin(), leaves.end(), IsSolid) ? "\tsolid" : "";
  const bool onlyPasses = line.rfind("vtkPVPostFilter", 0) == 0; // it follows every filter
  line += !onlyPasses && HasMoved(Leaves(input), leaves) ? "\tmoved" : "";
  line += NameChanges(Leaves(input), leaves, turns);
  line += NameAllArrays(leaves, "\t");
  line += mainInput ? "\taside" + NameAllArrays(Leaves(mainInput), "\ttaken ") : "";
  return line + '\n';
}

} // namespace convert
