#include "Boxes.h"

#include <vtkCellData.h>
#include <vtkCompositeDataIterator.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkNew.h>
#include <vtkPointData.h>

#include <cmath>

namespace uslip {
namespace {

using Axes = std::array<std::vector<double>, 3>;

Axes EdgesOf(vtkDataSet* box, const int64_t size[3]) {
  Axes axes;
  vtkIdType stride = 1;
  for (int axis = 0; axis < 3; ++axis) {
    for (int64_t i = 0; i < size[axis]; ++i) {
      axes[axis].push_back(box->GetPoint(i * stride)[axis]);
    }
    stride *= size[axis];
  }
  return axes;
}

// A mesh that has no points of its own can fail only by being rotated, which its last point shows.
bool IsBox(vtkDataSet* grid, const Axes& axes) {
  const vtkIdType count = grid->GetNumberOfPoints();
  for (vtkIdType id = grid->IsA("vtkPointSet") ? 0 : count - 1; id < count; ++id) {
    const double* point = grid->GetPoint(id);
    vtkIdType rest = id;
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<double>& values = axes[axis];
      const vtkIdType size = values.size();
      if (std::abs(point[axis] - values[rest % size]) >
          1e-6 * (std::abs(values.front()) + std::abs(values.back()))) {
        return false;
      }
      rest /= size;
    }
  }
  return true;
}

void Bend(Call& call, const uslip_box_meaning& meaning, vtkDataSet* box, vtkStructuredGrid* bent) {
  Extent extent{};
  const bool structured = GetExtent(box, extent);
  const int64_t size[3] = {extent[1] - extent[0] + 1, extent[3] - extent[2] + 1,
                           extent[5] - extent[4] + 1};
  const bool whole = structured && size[0] * size[1] * size[2] == box->GetNumberOfPoints();
  Axes axes = whole ? EdgesOf(box, size) : Axes();
  if (!whole || !IsBox(box, axes)) {
    throw Error("The input is not a structured box with its edges along x, y and z. If it is a "
                "curved mesh already, set Coordinates to Real Space and choose the Basis.");
  }
  double* const values[3] = {axes[0].data(), axes[1].data(), axes[2].data()};
  uslip_lattice lattice;
  call.Check(uslip_interpret_box(call.Context(), &meaning, size, values, &lattice));
  SetMesh(call, bent, lattice, extent);
  bent->GetPointData()->ShallowCopy(box->GetPointData());
  bent->GetCellData()->ShallowCopy(box->GetCellData());
  bent->GetFieldData()->ShallowCopy(box->GetFieldData());
}

} // namespace

vtkSmartPointer<vtkDataObject> NewBentObject(vtkDataObject* input) {
  if (!vtkCompositeDataSet::SafeDownCast(input)) {
    return vtkSmartPointer<vtkStructuredGrid>::New();
  }
  // VTK's AMR types hold nothing but boxes.
  return vtkSmartPointer<vtkDataObject>::Take(
      input->IsA("vtkDataObjectTree") ? input->NewInstance() : vtkMultiBlockDataSet::New());
}

void BendBoxes(Call& call, const uslip_box_meaning& meaning, vtkDataObject* input,
               vtkDataObject* output) {
  auto* from = vtkCompositeDataSet::SafeDownCast(input);
  auto* to = vtkCompositeDataSet::SafeDownCast(output);
  if (!from) {
    for (vtkDataSet* box : Leaves(input)) {
      Bend(call, meaning, box, vtkStructuredGrid::SafeDownCast(output));
    }
    return;
  }
  auto* list = from->IsA("vtkDataObjectTree") ? nullptr : vtkMultiBlockDataSet::SafeDownCast(to);
  if (!list) {
    to->CopyStructure(from);
  }
  to->GetFieldData()->ShallowCopy(from->GetFieldData());
  const auto at = vtkSmartPointer<vtkCompositeDataIterator>::Take(from->NewIterator());
  at->SkipEmptyNodesOff(); // other ranks' blocks keep their places
  for (at->InitTraversal(); !at->IsDoneWithTraversal(); at->GoToNextItem()) {
    vtkSmartPointer<vtkStructuredGrid> bent;
    for (vtkDataSet* box : Leaves(at->GetCurrentDataObject())) {
      bent = vtkSmartPointer<vtkStructuredGrid>::New();
      Bend(call, meaning, box, bent);
    }
    if (list) {
      list->SetBlock(list->GetNumberOfBlocks(), bent);
    } else {
      to->SetDataSet(at, bent);
    }
  }
}

} // namespace uslip
