#include "FromVTK.h"

#include <uslip/upstream.h>

#include <vtkCellData.h>
#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <new>

namespace convert {
namespace {

uslip_value_type TypeOf(vtkDataArray* array) {
  if (array->GetDataType() == VTK_DOUBLE || array->GetDataType() == VTK_FLOAT) {
    return array->GetDataType() == VTK_FLOAT ? USLIP_VALUES_FLOAT32 : USLIP_VALUES_FLOAT64;
  }
  const bool isSigned = array->GetDataTypeMin() < 0;
  switch (array->GetDataTypeSize()) {
  case 1:
    return isSigned ? USLIP_VALUES_INT8 : USLIP_VALUES_UINT8;
  case 2:
    return isSigned ? USLIP_VALUES_INT16 : USLIP_VALUES_UINT16;
  case 4:
    return isSigned ? USLIP_VALUES_INT32 : USLIP_VALUES_UINT32;
  default:
    return isSigned ? USLIP_VALUES_INT64 : USLIP_VALUES_UINT64;
  }
}

vtkSmartPointer<vtkDataArray> NewArray(int type, int components, vtkIdType tuples) {
  auto array = vtkSmartPointer<vtkDataArray>::Take(vtkDataArray::CreateDataArray(type));
  array->SetNumberOfComponents(components);
  if (!array->SetNumberOfValues(components * tuples)) {
    throw std::bad_alloc();
  }
  return array;
}

vtkSmartPointer<vtkDataArray> ContiguousCopy(vtkDataArray* array) {
  const int type = array->GetDataType() == VTK_BIT ? VTK_UNSIGNED_CHAR : array->GetDataType();
  auto copy = NewArray(type, array->GetNumberOfComponents(), array->GetNumberOfTuples());
  copy->InsertTuples(0, array->GetNumberOfTuples(), 0, array);
  return copy;
}

uslip_role RoleOf(vtkFieldData* arrays, vtkDataArray* array) {
  auto* attributes = vtkDataSetAttributes::SafeDownCast(arrays);
  if (attributes && attributes->GetScalars() == array) {
    return USLIP_ACTIVE_SCALARS;
  }
  return attributes && attributes->GetVectors() == array ? USLIP_ACTIVE_VECTORS : USLIP_NO_ROLE;
}

vtkDataArray* CellTypes(vtkUnstructuredGrid* mesh) {
#if VTK_MAJOR_VERSION * 100 + VTK_MINOR_VERSION >= 906
  return mesh->GetCellTypes();
#else
  return mesh->GetCellTypesArray();
#endif
}

bool IsAboutTime(vtkDataArray* array) {
  const std::string name = array->GetName() ? array->GetName() : "";
  const std::string word = "time";
  const auto found =
      std::search(name.begin(), name.end(), word.begin(), word.end(), [](char letter, char lower) {
        return letter == lower || letter == lower - 'a' + 'A';
      });
  return name == USLIP_GAP_ARRAY || (array->GetNumberOfValues() == 1 && found != name.end());
}

void SetExtent(uslip_leaf& leaf, uslip_mesh_kind kind, const int* extent) {
  leaf.kind = kind;
  std::copy_n(extent, 6, leaf.extent);
}

} // namespace

std::vector<vtkDataSet*> Leaves(vtkDataObject* data) {
  auto* composite = vtkCompositeDataSet::SafeDownCast(data);
  std::vector<vtkDataSet*> leaves;
  const auto consider = [&leaves](vtkDataObject* object) {
    auto* leaf = vtkDataSet::SafeDownCast(object);
    if (leaf && leaf->GetNumberOfPoints() > 0) {
      leaves.push_back(leaf);
    }
  };
  if (!composite) {
    consider(data);
    return leaves;
  }
  const auto at = vtkSmartPointer<vtkCompositeDataIterator>::Take(composite->NewIterator());
  for (at->InitTraversal(); !at->IsDoneWithTraversal(); at->GoToNextItem()) {
    consider(at->GetCurrentDataObject());
  }
  return leaves;
}

const char* LabelOf(vtkDataArray* array) {
  return array->HasInformation() ? array->GetInformation()->Get(vtkDataArray::UNITS_LABEL())
                                 : nullptr;
}

Description::Description(vtkDataObject* data, const Upstream& upstream) : Past(upstream) {
  this->Described.time = NAN;
  if (!data) {
    return;
  }
  this->NoteInVersion(data->GetMTime());
  for (vtkDataSet* leaf : Leaves(data)) {
    this->LeafList.push_back(this->DescribeLeaf(leaf));
  }
  this->Described.leaves = this->LeafList.data();
  this->Described.leaf_count = static_cast<int64_t>(this->LeafList.size());
  this->Lists.emplace_back();
  this->AddArrays(data->GetFieldData(), USLIP_IN_FIELD_DATA);
  this->Described.fields = this->NewestList();
  this->Lists.emplace_back();
  this->AddPast();
  this->Described.upstream_fields = this->NewestList();
  if (data->GetInformation()->Has(vtkDataObject::DATA_TIME_STEP())) {
    this->Described.time = data->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP());
  }
}

void Description::AddPast() {
  const Upstream& past = this->Past;
  this->AddArrays(past.WithRecord ? past.WithRecord->GetFieldData() : nullptr, USLIP_IN_FIELD_DATA);
  this->AddNumbers(USLIP_MOTION_ARRAY, past.Motions.data(), static_cast<int>(past.Motions.size()),
                   USLIP_IN_FIELD_DATA);
  this->AddNumbers(USLIP_WHOLE_MOTION_ARRAY, &past.MotionIsWhole, 1, USLIP_IN_FIELD_DATA);
  if (vtkFieldData* fields = past.Start ? past.Start->GetFieldData() : nullptr) {
    for (int index = 0; index < fields->GetNumberOfArrays(); ++index) {
      if (vtkDataArray* array = fields->GetArray(index); array && IsAboutTime(array)) {
        this->Add(array->GetName(), array, USLIP_IN_FIELD_DATA);
      }
    }
  }
  this->AddNumbers(USLIP_FILE_SERIES_ARRAY, &past.StartsAtFileSeries, 1, USLIP_IN_FIELD_DATA);
  this->AddNumbers(USLIP_NEW_STEPS_ARRAY, &past.HasNewSteps, 1, USLIP_IN_FIELD_DATA);
  if (past.FirstTimes[2] > 0) {
    this->AddNumbers(USLIP_FIRST_TIMES_ARRAY, past.FirstTimes.data(), 3, USLIP_IN_FIELD_DATA);
  }
  this->Lists.back().push_back({USLIP_STEPS_ARRAY, USLIP_IN_FIELD_DATA, USLIP_VALUES_UINT8,
                                USLIP_NO_ROLE, 1, static_cast<int64_t>(past.Steps.size()),
                                past.Steps.data()});
  for (vtkDataSet* leaf : Leaves(past.WithLostMarks)) {
    for (const char* name : MarkArrays) {
      this->Add(name, leaf->GetPointData()->GetArray(name), USLIP_ON_POINTS);
      this->Add(name, leaf->GetCellData()->GetArray(name), USLIP_ON_CELLS);
    }
  }
}

// The version is a hash of every time of modification and every address.
void Description::NoteInVersion(std::uint64_t value) {
  const std::uint64_t oddMultiplier = 0x9e3779b97f4a7c15;
  const std::uint64_t mixed = (this->Described.version ^ value) * oddMultiplier;
  this->Described.version = mixed ^ (mixed >> 29);
}

uslip_named_arrays Description::NewestList() {
  return {this->Lists.back().data(), static_cast<int>(this->Lists.back().size())};
}

uslip_leaf Description::DescribeLeaf(vtkDataSet* leaf) {
  this->NoteInVersion(leaf->GetMTime());
  uslip_leaf described{};
  described.point_count = leaf->GetNumberOfPoints();
  described.cell_count = leaf->GetNumberOfCells();
  this->Lists.emplace_back();
  this->AddMesh(leaf, described);
  this->AddArrays(leaf->GetPointData(), USLIP_ON_POINTS);
  this->AddArrays(leaf->GetCellData(), USLIP_ON_CELLS);
  this->AddArrays(leaf->GetFieldData(), USLIP_IN_FIELD_DATA);
  described.arrays = this->NewestList();
  return described;
}

void Description::AddMesh(vtkDataSet* leaf, uslip_leaf& described) {
  std::fill_n(described.bounds, 6, NAN);
  if (auto* image = vtkImageData::SafeDownCast(leaf)) {
    SetExtent(described, USLIP_IMAGE, image->GetExtent());
    this->AddNumbers("Origin", image->GetOrigin(), 3);
    this->AddNumbers("Spacing", image->GetSpacing(), 3);
    this->AddNumbers("Direction", image->GetDirectionMatrix()->GetData(), 9);
    leaf->GetBounds(described.bounds);
  } else if (auto* box = vtkRectilinearGrid::SafeDownCast(leaf)) {
    SetExtent(described, USLIP_RECTILINEAR_GRID, box->GetExtent());
    this->Add("X", box->GetXCoordinates());
    this->Add("Y", box->GetYCoordinates());
    this->Add("Z", box->GetZCoordinates());
  } else if (auto* grid = vtkStructuredGrid::SafeDownCast(leaf)) {
    SetExtent(described, USLIP_STRUCTURED_GRID, grid->GetExtent());
    this->AddPoints(leaf);
    grid->GetPoints()->GetBounds(described.bounds); // which VTK remembers
  } else if (auto* surface = vtkPolyData::SafeDownCast(leaf)) {
    described.kind = USLIP_POLY_DATA;
    this->AddPoints(leaf);
    this->AddCells("Vertex", surface->GetVerts());
    this->AddCells("Line", surface->GetLines());
    this->AddCells("Polygon", surface->GetPolys());
    this->AddCells("Strip", surface->GetStrips());
  } else {
    described.kind = USLIP_UNSTRUCTURED_GRID;
    this->AddPoints(leaf);
    if (auto* mesh = vtkUnstructuredGrid::SafeDownCast(leaf)) {
      this->AddCells("Cell", mesh->GetCells());
      this->Add("CellTypes", CellTypes(mesh));
    }
  }
}

void Description::AddPoints(vtkDataSet* leaf) {
  if (auto* listed = vtkPointSet::SafeDownCast(leaf)) {
    this->Add("Points", listed->GetPoints()->GetData());
    return;
  }
  const vtkSmartPointer<vtkDataArray> points = NewArray(VTK_DOUBLE, 3, leaf->GetNumberOfPoints());
  for (vtkIdType id = 0; id < points->GetNumberOfTuples(); ++id) {
    points->SetTuple(id, leaf->GetPoint(id));
  }
  this->Copies.push_back(points);
  this->Add("Points", points);
}

void Description::AddCells(const std::string& kind, vtkCellArray* cells) {
  if (cells && cells->GetNumberOfCells() > 0) {
    this->Names.push_back(kind + "Offsets");
    this->Add(this->Names.back().c_str(), cells->GetOffsetsArray());
    this->Names.push_back(kind + "Connectivity");
    this->Add(this->Names.back().c_str(), cells->GetConnectivityArray());
  }
}

void Description::AddArrays(vtkFieldData* arrays, uslip_location location) {
  for (int index = 0; arrays && index < arrays->GetNumberOfArrays(); ++index) {
    vtkDataArray* array = arrays->GetArray(index);
    if (array && array->GetName()) {
      this->Add(array->GetName(), array, location);
      this->Lists.back().back().role = RoleOf(arrays, array);
      this->AddLabel(array);
    }
  }
}

void Description::AddLabel(vtkDataArray* array) {
  if (const char* label = LabelOf(array)) {
    this->Lists.back().push_back({array->GetName(), USLIP_IN_LABEL, USLIP_VALUES_UINT8,
                                  USLIP_NO_ROLE, 1, static_cast<int64_t>(std::strlen(label) + 1),
                                  label});
  }
}

void Description::Add(const char* name, vtkDataArray* array, uslip_location location) {
  if (!array) {
    return;
  }
  this->NoteInVersion(array->GetMTime());
  if (!array->HasStandardMemoryLayout() || array->GetDataType() == VTK_BIT) {
    this->Copies.push_back(ContiguousCopy(array));
    array = this->Copies.back();
  }
  const void* values = array->GetVoidPointer(0);
  this->NoteInVersion(reinterpret_cast<std::uintptr_t>(values));
  this->Lists.back().push_back({name, location, TypeOf(array), USLIP_NO_ROLE,
                                array->GetNumberOfComponents(), array->GetNumberOfTuples(),
                                values});
}

void Description::AddNumbers(const char* name, const double* values, int count,
                             uslip_location location) {
  this->Lists.back().push_back(
      {name, location, USLIP_VALUES_FLOAT64, USLIP_NO_ROLE, 1, count, values});
}

} // namespace convert
