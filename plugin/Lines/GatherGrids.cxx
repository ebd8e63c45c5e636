// VTK can send whole data sets, but it does so as legacy files, which are slow and end at 2 GB.
// Here each rank announces what it has, all make room, and then the arrays go as plain bytes.
#include "GatherGrids.h"

#include <vtkCellData.h>
#include <vtkDataObjectTypes.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkMultiProcessStream.h>
#include <vtkNew.h>
#include <vtkPointData.h>

#include <algorithm>

namespace uslip {
namespace {

using GridPointer = vtkSmartPointer<vtkDataSet>;

// One grid, taken apart.
struct Parts {
  int Type = VTK_IMAGE_DATA;
  Extent Indices{};
  std::array<double, 15> Placement{}; // of image data: origin, spacing and direction
  bool OnCells = false;
  std::vector<ArrayPointer> Arrays; // first those that make up the mesh
};

std::vector<vtkDataArray*> MeshArrays(vtkDataSet* grid) {
  if (auto* box = vtkRectilinearGrid::SafeDownCast(grid)) {
    return {box->GetXCoordinates(), box->GetYCoordinates(), box->GetZCoordinates()};
  }
  if (auto* curved = vtkStructuredGrid::SafeDownCast(grid)) {
    return {curved->GetPoints()->GetData()};
  }
  return {};
}

Parts TakeApart(Call& call, const Grids& grids, vtkDataSet* grid,
                const std::function<bool(const std::string&)>& wanted) {
  Parts parts;
  GetExtent(grid, parts.Indices);
  parts.OnCells = grids.MagneticField().OnCells;
  if (auto* image = vtkImageData::SafeDownCast(grid)) {
    image->GetOrigin(&parts.Placement[0]);
    image->GetSpacing(&parts.Placement[3]);
    std::copy_n(image->GetDirectionMatrix()->GetData(), 9, &parts.Placement[6]);
  } else {
    parts.Type = vtkStructuredGrid::SafeDownCast(grid) ? VTK_STRUCTURED_GRID : VTK_RECTILINEAR_GRID;
  }
  for (vtkDataArray* array : MeshArrays(grid)) {
    parts.Arrays.push_back(Contiguous(call, array));
  }
  for (const std::string& name : NumericArrayNames(grids.Attributes(grid))) {
    if (wanted(name)) {
      parts.Arrays.push_back(Contiguous(call, grids.Attributes(grid)->GetArray(name.c_str())));
    }
  }
  return parts;
}

GridPointer Assemble(const Parts& parts) {
  GridPointer grid =
      GridPointer::Take(vtkDataSet::SafeDownCast(vtkDataObjectTypes::NewDataObject(parts.Type)));
  Extent extent = parts.Indices;
  auto array = parts.Arrays.begin();
  if (auto* image = vtkImageData::SafeDownCast(grid)) {
    image->SetExtent(extent.data());
    image->SetOrigin(&parts.Placement[0]);
    image->SetSpacing(&parts.Placement[3]);
    image->SetDirectionMatrix(&parts.Placement[6]);
  } else if (auto* box = vtkRectilinearGrid::SafeDownCast(grid)) {
    box->SetExtent(extent.data());
    box->SetXCoordinates(*array++);
    box->SetYCoordinates(*array++);
    box->SetZCoordinates(*array++);
  } else if (auto* curved = vtkStructuredGrid::SafeDownCast(grid)) {
    vtkNew<vtkPoints> points;
    points->SetData(*array++);
    curved->SetExtent(extent.data());
    curved->SetPoints(points);
  }
  for (; array != parts.Arrays.end(); ++array) {
    grid->GetAttributes(parts.OnCells ? vtkDataObject::CELL : vtkDataObject::POINT)
        ->AddArray(*array);
  }
  return grid;
}

void Describe(const Parts& parts, vtkMultiProcessStream& stream) {
  stream << parts.Type << parts.OnCells << static_cast<int>(parts.Arrays.size());
  for (const int index : parts.Indices) {
    stream << index;
  }
  for (const double value : parts.Placement) {
    stream << value;
  }
  for (const ArrayPointer& array : parts.Arrays) {
    stream << std::string(array->GetName() ? array->GetName() : "")
           << static_cast<int>(AsInput(array).type) << array->GetNumberOfComponents()
           << static_cast<vtkTypeInt64>(array->GetNumberOfTuples());
  }
}

Parts MakeRoomFor(Call& call, vtkMultiProcessStream& stream) {
  Parts parts;
  int arrayCount = 0;
  stream >> parts.Type >> parts.OnCells >> arrayCount;
  for (int& index : parts.Indices) {
    stream >> index;
  }
  for (double& value : parts.Placement) {
    stream >> value;
  }
  for (int i = 0; i < arrayCount; ++i) {
    std::string name;
    int type = 0;
    int components = 0;
    vtkTypeInt64 tuples = 0;
    stream >> name >> type >> components >> tuples;
    parts.Arrays.push_back(NewArray(call, name, static_cast<uslip_type>(type), components, tuples));
  }
  return parts;
}

double BytesIn(const std::vector<Parts>& grids) {
  double bytes = 0;
  for (const Parts& parts : grids) {
    for (const ArrayPointer& array : parts.Arrays) {
      bytes += static_cast<double>(array->GetNumberOfValues()) * array->GetDataTypeSize();
    }
  }
  return bytes;
}

void BroadcastValues(const Ranks& ranks, int source, vtkDataArray* array) {
  const vtkIdType longestMessage = 1 << 30;
  const vtkIdType bytes = array->GetNumberOfValues() * array->GetDataTypeSize();
  for (vtkIdType sent = 0; sent < bytes; sent += longestMessage) {
    ranks.GetController()->Broadcast(static_cast<char*>(AsOutput(array).data) + sent,
                                     std::min(longestMessage, bytes - sent), source);
  }
}

// The grids of the source rank.
std::vector<Parts> Broadcast(Call& call, const Ranks& ranks, int source,
                             const std::vector<Parts>& own) {
  const bool sends = source == ranks.Rank();
  vtkMultiProcessStream stream;
  for (std::size_t i = 0; sends && i < own.size(); ++i) {
    Describe(own[i], stream);
  }
  int count = static_cast<int>(own.size());
  ranks.GetController()->Broadcast(&count, 1, source);
  ranks.GetController()->Broadcast(stream, source);
  std::vector<Parts> grids;
  ranks.Together([&] {
    for (int i = 0; i < count; ++i) {
      grids.push_back(sends ? own[i] : MakeRoomFor(call, stream));
    }
  });
  for (const Parts& parts : grids) {
    for (const ArrayPointer& array : parts.Arrays) {
      BroadcastValues(ranks, source, array);
    }
  }
  return grids;
}

} // namespace

std::vector<std::string> NumericArrayNames(vtkDataSetAttributes* attributes) {
  std::vector<std::string> names;
  for (int i = 0; i < attributes->GetNumberOfArrays(); ++i) {
    vtkDataArray* array = attributes->GetArray(i);
    if (array && array->GetName() && *array->GetName() && array != attributes->GetGhostArray()) {
      names.emplace_back(array->GetName());
    }
  }
  return names;
}

vtkSmartPointer<vtkDataObject> GatherGrids(Call& call, const Ranks& ranks, const Grids& own,
                                           const std::function<bool(const std::string&)>& wanted) {
  std::vector<Parts> ownParts;
  ranks.Together([&] {
    for (vtkDataSet* grid : own.Blocks()) {
      ownParts.push_back(TakeApart(call, own, grid, wanted));
    }
  });
  const double ownBytes = BytesIn(ownParts);
  const double allBytes = ranks.Reduce({ownBytes}, vtkCommunicator::SUM_OP)[0];
  ranks.Together([&] {
    call.Check(uslip_require_memory(call.Context(), allBytes - ownBytes,
                                    "The copy of the whole grid that each rank traces through"));
  });
  auto whole = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  for (int source = 0; source < ranks.Count(); ++source) {
    for (const Parts& parts : Broadcast(call, ranks, source, ownParts)) {
      whole->SetBlock(whole->GetNumberOfBlocks(), Assemble(parts));
    }
  }
  WriteRecord(whole, own.GetRecord(), own.GetBounds());
  return whole;
}

} // namespace uslip
