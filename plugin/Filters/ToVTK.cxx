#include "ToVTK.h"

#include "FromVTK.h"

#include <vtkCellData.h>
#include <vtkCompositeDataIterator.h>
#include <vtkDataObjectTypes.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkNew.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace convert {
namespace {

using ArrayPointer = vtkSmartPointer<vtkDataArray>;
using ObjectPointer = vtkSmartPointer<vtkDataObject>;

ArrayPointer Adopt(const uslip_named_array& given) {
  const int wide = sizeof(vtkIdType) == 8 ? VTK_ID_TYPE : VTK_LONG_LONG;
  const int types[] = {VTK_DOUBLE,
                       VTK_FLOAT,
                       VTK_SIGNED_CHAR,
                       VTK_UNSIGNED_CHAR,
                       VTK_SHORT,
                       VTK_UNSIGNED_SHORT,
                       VTK_INT,
                       VTK_UNSIGNED_INT,
                       wide,
                       VTK_UNSIGNED_LONG_LONG};
  // VTK's probes fail on a mask of any other type than their own.
  const bool isMask =
      given.type == USLIP_VALUES_INT8 && std::string(given.name) == "vtkValidPointMask";
  ArrayPointer array =
      ArrayPointer::Take(vtkDataArray::CreateDataArray(isMask ? VTK_CHAR : types[given.type]));
  array->SetName(given.name);
  array->SetNumberOfComponents(given.components);
  uslip_keep_values(given.data);
  array->SetVoidArray(const_cast<void*>(given.data), given.tuples * given.components, 0,
                      vtkDataArray::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(uslip_release_values);
  return array;
}

// Null if the leaf has no such array.
ArrayPointer MeshArray(const uslip_leaf& leaf, const std::string& name) {
  for (int n = 0; n < leaf.arrays.count; ++n) {
    if (leaf.arrays.items[n].location == USLIP_IN_MESH && name == leaf.arrays.items[n].name) {
      return Adopt(leaf.arrays.items[n]);
    }
  }
  return nullptr;
}

vtkSmartPointer<vtkCellArray> Cells(const uslip_leaf& leaf, const std::string& kind) {
  const ArrayPointer offsets = MeshArray(leaf, kind + "Offsets");
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  if (offsets) {
    cells->SetData(offsets, MeshArray(leaf, kind + "Connectivity"));
  }
  return cells;
}

const double* Numbers(const ArrayPointer& array) {
  return static_cast<const double*>(array->GetVoidPointer(0));
}

void SetMesh(const uslip_leaf& leaf, vtkDataObject* mesh) {
  int extent[6];
  std::copy_n(leaf.extent, 6, extent);
  if (auto* listed = vtkPointSet::SafeDownCast(mesh)) {
    vtkNew<vtkPoints> points;
    points->SetData(MeshArray(leaf, "Points"));
    listed->SetPoints(points);
  }
  if (auto* image = vtkImageData::SafeDownCast(mesh)) {
    image->SetExtent(extent);
    image->SetOrigin(Numbers(MeshArray(leaf, "Origin")));
    image->SetSpacing(Numbers(MeshArray(leaf, "Spacing")));
  } else if (auto* box = vtkRectilinearGrid::SafeDownCast(mesh)) {
    box->SetExtent(extent);
    box->SetXCoordinates(MeshArray(leaf, "X"));
    box->SetYCoordinates(MeshArray(leaf, "Y"));
    box->SetZCoordinates(MeshArray(leaf, "Z"));
  } else if (auto* grid = vtkStructuredGrid::SafeDownCast(mesh)) {
    grid->SetExtent(extent);
  } else if (auto* surface = vtkPolyData::SafeDownCast(mesh)) {
    surface->SetVerts(Cells(leaf, "Vertex"));
    surface->SetLines(Cells(leaf, "Line"));
    surface->SetPolys(Cells(leaf, "Polygon"));
    surface->SetStrips(Cells(leaf, "Strip"));
  }
}

vtkFieldData* ArraysAt(vtkDataObject* data, uslip_location location) {
  const int kinds[] = {vtkDataObject::POINT, vtkDataObject::CELL, vtkDataObject::FIELD};
  return data->GetAttributesAsFieldData(kinds[location]);
}

// Only a new array is ever labelled: the last of that name that is listed before the label.
void Label(const uslip_named_array& label, vtkDataObject* data) {
  const uslip_named_array* array = &label - 1;
  while (!array->data || array->location > USLIP_IN_FIELD_DATA ||
         std::strcmp(array->name, label.name) != 0) {
    --array;
  }
  ArraysAt(data, array->location)
      ->GetArray(label.name)
      ->GetInformation()
      ->Set(vtkDataArray::UNITS_LABEL(), static_cast<const char*>(label.data));
}

void ChangeArrays(const uslip_named_arrays& changes, vtkDataObject* data) {
  for (int n = 0; n < changes.count; ++n) {
    const uslip_named_array& given = changes.items[n];
    if (given.location == USLIP_IN_LABEL) {
      Label(given, data);
    }
    if (given.location > USLIP_IN_FIELD_DATA) {
      continue;
    }
    vtkFieldData* arrays = ArraysAt(data, given.location);
    if (!given.data) {
      arrays->RemoveArray(given.name);
      continue;
    }
    const int index = arrays->AddArray(Adopt(given));
    if (given.role != USLIP_NO_ROLE) {
      const int roles[] = {-1, vtkDataSetAttributes::SCALARS, vtkDataSetAttributes::VECTORS,
                           vtkDataSetAttributes::NORMALS};
      vtkDataSetAttributes::SafeDownCast(arrays)->SetActiveAttribute(index, roles[given.role]);
    }
  }
}

ObjectPointer NewMesh(uslip_mesh_kind kind) {
  const int types[] = {VTK_POLY_DATA,       VTK_IMAGE_DATA, VTK_RECTILINEAR_GRID,
                       VTK_STRUCTURED_GRID, VTK_POLY_DATA,  VTK_UNSTRUCTURED_GRID};
  return ObjectPointer::Take(vtkDataObjectTypes::NewDataObject(types[kind]));
}

void FillLeaf(const uslip_leaf& leaf, vtkDataObject* data) {
  if (leaf.kind != USLIP_SAME_MESH) {
    SetMesh(leaf, data);
  }
  ChangeArrays(leaf.arrays, data);
}

// Takes the next leaf's changes, unless the original is one that the core never saw.
void FillCopy(const uslip_outline& outline, vtkDataObject* original, const uslip_leaf*& next,
              vtkDataObject* copy) {
  const bool described = !Leaves(original).empty();
  if (outline.kind == USLIP_SAME_MESH) {
    copy->ShallowCopy(original);
  } else if (described) {
    copy->GetAttributes(vtkDataObject::POINT)
        ->ShallowCopy(original->GetAttributes(vtkDataObject::POINT));
    copy->GetAttributes(vtkDataObject::CELL)
        ->ShallowCopy(original->GetAttributes(vtkDataObject::CELL));
    copy->GetFieldData()->ShallowCopy(original->GetFieldData());
  }
  if (described) {
    FillLeaf(*next++, copy);
  }
}

ObjectPointer NewCopy(const uslip_outline& outline, vtkDataObject* original) {
  return outline.kind == USLIP_SAME_MESH ? ObjectPointer::Take(original->NewInstance())
                                         : NewMesh(outline.kind);
}

// VTK's AMR types hold nothing but boxes, so with new meshes they become a plain list of blocks.
// Their base has had the second name since VTK 9.6.
bool BecomesList(const uslip_outline& outline, vtkDataObject* input) {
  return outline.kind != USLIP_SAME_MESH && input &&
         (input->IsA("vtkUniformGridAMR") || input->IsA("vtkAMRDataObject"));
}

// A composite's own ShallowCopy shares the leaves in some versions of VTK, so it is not used.
void FillComposite(const uslip_outline& outline, const uslip_leaf* next, vtkCompositeDataSet* from,
                   vtkCompositeDataSet* to) {
  auto* list = BecomesList(outline, from) ? vtkMultiBlockDataSet::SafeDownCast(to) : nullptr;
  if (!list) {
    to->CopyStructure(from);
  }
  to->GetFieldData()->ShallowCopy(from->GetFieldData());
  const auto at = vtkSmartPointer<vtkCompositeDataIterator>::Take(from->NewIterator());
  at->SetSkipEmptyNodes(!list); // in a list, other ranks' blocks keep their places
  for (at->InitTraversal(); !at->IsDoneWithTraversal(); at->GoToNextItem()) {
    ObjectPointer copy;
    if (vtkDataObject* original = at->GetCurrentDataObject()) {
      copy = NewCopy(outline, original);
      FillCopy(outline, original, next, copy);
    }
    if (list) {
      list->SetBlock(list->GetNumberOfBlocks(), copy);
    } else {
      to->SetDataSet(at, copy);
    }
  }
}

void FillBlocks(const uslip_dataset& result, vtkPartitionedDataSet* blocks) {
  blocks->SetNumberOfPartitions(result.leaf_count);
  for (int64_t n = 0; n < result.leaf_count; ++n) {
    const ObjectPointer block = NewMesh(result.leaves[n].kind);
    FillLeaf(result.leaves[n], block);
    blocks->SetPartition(n, block);
  }
}

void PassTexts(vtkDataObject* input, vtkDataSet* output) {
  const std::vector<vtkDataSet*> leaves = Leaves(input);
  if (leaves.size() != 1 || leaves[0]->GetNumberOfPoints() != output->GetNumberOfPoints()) {
    return;
  }
  vtkPointData* arrays = leaves[0]->GetPointData();
  for (int index = 0; index < arrays->GetNumberOfArrays(); ++index) {
    if (!arrays->GetArray(index)) {
      output->GetPointData()->AddArray(arrays->GetAbstractArray(index));
    }
  }
}

} // namespace

ObjectPointer NewOutput(const uslip_outline& outline, const std::vector<vtkDataObject*>& inputs) {
  if (outline.has_blocks) {
    return vtkSmartPointer<vtkPartitionedDataSet>::New();
  }
  if (outline.copy_of == USLIP_NO_PORT) {
    return NewMesh(outline.kind);
  }
  vtkDataObject* input = inputs[outline.copy_of];
  if (BecomesList(outline, input)) {
    return vtkSmartPointer<vtkMultiBlockDataSet>::New();
  }
  if (vtkCompositeDataSet::SafeDownCast(input)) {
    return ObjectPointer::Take(input->NewInstance());
  }
  return input ? NewCopy(outline, input) : nullptr;
}

void FillOutput(const uslip_outline& outline, const uslip_dataset& result,
                const std::vector<vtkDataObject*>& inputs, vtkDataObject* output) {
  vtkDataObject* original = outline.copy_of == USLIP_NO_PORT ? nullptr : inputs[outline.copy_of];
  const uslip_leaf* next = result.leaves;
  if (auto* composite = vtkCompositeDataSet::SafeDownCast(original)) {
    FillComposite(outline, next, composite, vtkCompositeDataSet::SafeDownCast(output));
  } else if (original) {
    FillCopy(outline, original, next, output);
  } else if (outline.has_blocks) {
    FillBlocks(result, vtkPartitionedDataSet::SafeDownCast(output));
  } else if (result.leaf_count > 0) {
    FillLeaf(*next, output);
  }
  if (outline.points_of != USLIP_NO_PORT) {
    PassTexts(inputs[outline.points_of], vtkDataSet::SafeDownCast(output));
  }
  ChangeArrays(result.fields, output);
  if (!std::isnan(result.time)) {
    output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), result.time);
  }
}

} // namespace convert
