#include "Meshes.h"

#include "Arrays.h"

#include <vtkCellArray.h>
#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkFieldData.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPoints.h>

#include <algorithm>

namespace uslip {
namespace {

using Iterator = vtkSmartPointer<vtkCompositeDataIterator>;

vtkDataSet* WithPoints(vtkDataObject* data) {
  vtkDataSet* set = vtkDataSet::SafeDownCast(data);
  return set && set->GetNumberOfPoints() > 0 ? set : nullptr;
}

template <class Grid> bool GetExtentAs(vtkDataSet* data, Extent& extent) {
  Grid* grid = Grid::SafeDownCast(data);
  if (grid) {
    grid->GetExtent(extent.data());
  }
  return grid != nullptr;
}

ArrayPointer AxisArray(Call& call, const uslip_lattice& lattice, int axis) {
  const char* const names[] = {"x", "y", "z"};
  ArrayPointer array = NewArray(call, names[axis], USLIP_FLOAT64, 1, lattice.size[axis]);
  std::copy_n(lattice.values[axis], lattice.size[axis], static_cast<double*>(AsOutput(array).data));
  return array;
}

} // namespace

Extent WholeExtent(const uslip_lattice& lattice) {
  Extent extent{};
  for (int axis = 0; axis < 3; ++axis) {
    extent[2 * axis + 1] = static_cast<int>(lattice.size[axis] - 1);
  }
  return extent;
}

uslip_lattice Crop(const uslip_lattice& lattice, const Extent& extent) {
  uslip_lattice part = lattice;
  for (int axis = 0; axis < 3; ++axis) {
    part.values[axis] += extent[2 * axis];
    part.size[axis] = extent[2 * axis + 1] - extent[2 * axis] + 1;
  }
  return part;
}

void SetMesh(Call& call, vtkRectilinearGrid* grid, const uslip_lattice& lattice,
             const Extent& extent) {
  grid->SetExtent(Extent(extent).data());
  grid->SetXCoordinates(AxisArray(call, lattice, 0));
  grid->SetYCoordinates(AxisArray(call, lattice, 1));
  grid->SetZCoordinates(AxisArray(call, lattice, 2));
}

void SetMesh(Call& call, vtkStructuredGrid* grid, const uslip_lattice& lattice,
             const Extent& extent, uslip_type precision) {
  const ArrayPointer positions =
      NewArray(call, "Points", precision, 3, lattice.size[0] * lattice.size[1] * lattice.size[2]);
  call.Check(uslip_lattice_points(call.Context(), &lattice, AsOutput(positions)));
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  grid->SetExtent(Extent(extent).data());
  grid->SetPoints(points);
}

void SetVertices(vtkPolyData* data, vtkDataArray* positions) {
  vtkNew<vtkPoints> points;
  points->SetData(positions);
  vtkNew<vtkCellArray> vertices;
  for (vtkIdType id = 0; id < points->GetNumberOfPoints(); ++id) {
    vertices->InsertNextCell(1, &id);
  }
  data->SetPoints(points);
  data->SetVerts(vertices);
}

bool GetExtent(vtkDataSet* grid, Extent& extent) {
  return GetExtentAs<vtkStructuredGrid>(grid, extent) ||
         GetExtentAs<vtkRectilinearGrid>(grid, extent) || GetExtentAs<vtkImageData>(grid, extent);
}

std::vector<vtkDataSet*> Leaves(vtkDataObject* data) {
  std::vector<vtkDataSet*> leaves;
  if (auto* composite = vtkCompositeDataSet::SafeDownCast(data)) {
    Iterator at = Iterator::Take(composite->NewIterator());
    for (at->InitTraversal(); !at->IsDoneWithTraversal(); at->GoToNextItem()) {
      if (vtkDataSet* leaf = WithPoints(at->GetCurrentDataObject())) {
        leaves.push_back(leaf);
      }
    }
  } else if (vtkDataSet* leaf = WithPoints(data)) {
    leaves.push_back(leaf);
  }
  return leaves;
}

std::vector<vtkDataSet*> CopyLeaves(vtkDataObject* input, vtkDataObject* output) {
  auto* from = vtkCompositeDataSet::SafeDownCast(input);
  auto* to = vtkCompositeDataSet::SafeDownCast(output);
  if (!from || !to) {
    output->ShallowCopy(input);
    return Leaves(output);
  }
  // A composite's own ShallowCopy shares the leaves in some versions of VTK.
  to->CopyStructure(from);
  to->GetFieldData()->ShallowCopy(from->GetFieldData());
  std::vector<vtkDataSet*> leaves;
  Iterator at = Iterator::Take(from->NewIterator());
  for (at->InitTraversal(); !at->IsDoneWithTraversal(); at->GoToNextItem()) {
    vtkDataObject* original = at->GetCurrentDataObject();
    const auto copy = vtkSmartPointer<vtkDataObject>::Take(original->NewInstance());
    copy->ShallowCopy(original);
    to->SetDataSet(at, copy);
    if (vtkDataSet* leaf = WithPoints(copy)) {
      leaves.push_back(leaf);
    }
  }
  return leaves;
}

} // namespace uslip
