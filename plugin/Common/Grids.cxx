#include "Grids.h"

#include "FieldSearch.h"

#include <vtkCommunicator.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkMultiProcessStream.h>
#include <vtkPoints.h>

namespace uslip {
namespace {

bool IsRotatedImage(vtkDataSet* grid) {
  auto* image = vtkImageData::SafeDownCast(grid);
  return image && !image->GetDirectionMatrix()->IsIdentity();
}

std::vector<double> ImageAxis(vtkImageData* image, int axis) {
  const int* extent = image->GetExtent();
  std::vector<double> values;
  for (int index = extent[2 * axis]; index <= extent[2 * axis + 1]; ++index) {
    values.push_back(image->GetOrigin()[axis] + index * image->GetSpacing()[axis]);
  }
  return values;
}

std::vector<double> RectilinearAxis(vtkRectilinearGrid* grid, int axis) {
  vtkDataArray* const arrays[] = {grid->GetXCoordinates(), grid->GetYCoordinates(),
                                  grid->GetZCoordinates()};
  std::vector<double> values(grid->GetDimensions()[axis]);
  if (!arrays[axis] || arrays[axis]->GetNumberOfTuples() != grid->GetDimensions()[axis]) {
    throw Error(std::string("The ") + "xyz"[axis] +
                " coordinates do not match the grid's dimensions. Repair the file or script that "
                "made the grid.");
  }
  for (std::size_t index = 0; index < values.size(); ++index) {
    values[index] = arrays[axis]->GetComponent(index, 0);
  }
  return values;
}

ArrayPointer PointsOf(Call& call, vtkDataSet* grid, vtkIdType count) {
  if (auto* structured = vtkStructuredGrid::SafeDownCast(grid)) {
    if (structured->GetPoints()->GetNumberOfPoints() != count) {
      throw Error("The number of points does not match the grid's dimensions. Repair the file or "
                  "script that made the grid.");
    }
    return structured->GetPoints()->GetData();
  }
  ArrayPointer points = NewArray(call, "Points", USLIP_FLOAT64, 3, count);
  for (vtkIdType id = 0; id < count; ++id) {
    grid->GetPoint(id, static_cast<double*>(AsOutput(points).data) + 3 * id);
  }
  return points;
}

// A rank with no grid takes the choice of the first that has one.
void ShareChoice(const Ranks& ranks, bool hasGrid, ArrayChoice& choice) {
  const double holder = hasGrid ? ranks.Rank() : ranks.Count();
  const int source = static_cast<int>(ranks.Reduce({holder}, vtkCommunicator::MIN_OP)[0]);
  if (source == ranks.Count()) {
    throw Error(""); // as with ParaView's own filters: whatever emptied the input has said why
  }
  if (ranks.Count() > 1) {
    vtkMultiProcessStream stream;
    stream << choice.Name << choice.OnCells;
    ranks.GetController()->Broadcast(stream, source);
    stream >> choice.Name >> choice.OnCells;
  }
}

} // namespace

Grids::Grids(Call& call, const Ranks& ranks, vtkDataObject* input, const GridSettings& settings) {
  const std::vector<vtkDataSet*> leaves = Leaves(input);
  ranks.Together([&] {
    this->BlockList.assign(leaves.begin(), leaves.end());
    for (vtkDataSet* leaf : leaves) {
      this->CoreBlockList.push_back(this->DescribeMesh(call, leaf));
    }
    this->Field =
        leaves.empty() ? ArrayChoice() : FindMagneticField(leaves[0], settings.MagneticField);
  });
  ShareChoice(ranks, !leaves.empty(), this->Field);
  ranks.Together([&] {
    const std::vector<uslip_input> b = this->Borrow(call, this->Field.Name, 3, "Magnetic Field");
    for (std::size_t block = 0; block < b.size(); ++block) {
      this->CoreBlockList[block].b = b[block];
    }
  });
  this->WholeInputBounds = WholeBounds(ranks, leaves);
  this->CurrentRecord = ReadRecord(call, ranks, input, this->WholeInputBounds);
  this->CreateDomain(call, ranks, settings);
}

vtkDataSetAttributes* Grids::Attributes(vtkDataSet* grid) const {
  return grid->GetAttributes(this->Field.OnCells ? vtkDataObject::CELL : vtkDataObject::POINT);
}

bool Grids::Has(const std::string& name) const {
  return !this->BlockList.empty() && this->Attributes(this->BlockList[0])->GetArray(name.c_str());
}

vtkIdType Grids::SampleCount(vtkDataSet* grid) const {
  return this->Field.OnCells ? grid->GetNumberOfCells() : grid->GetNumberOfPoints();
}

std::vector<uslip_input> Grids::Borrow(Call& call, const std::string& name, int components,
                                       const std::string& property) {
  std::vector<uslip_input> arrays(this->BlockList.size());
  const std::string subject = "Array '" + name + "' (" + property + ") ";
  for (std::size_t block = 0; block < arrays.size() && !name.empty(); ++block) {
    vtkDataSet* grid = this->BlockList[block];
    vtkDataArray* array = this->Attributes(grid)->GetArray(name.c_str());
    if (!array) {
      throw Error(subject + "is not among the numeric " + (this->Field.OnCells ? "cell" : "point") +
                  " arrays" + (arrays.size() > 1 ? " of block " + std::to_string(block) : "") +
                  ". Choose one that lies on the same points or cells as the magnetic field.");
    }
    if (array->GetNumberOfComponents() != components) {
      throw Error(subject + "has " + std::to_string(array->GetNumberOfComponents()) +
                  " component(s), not " + std::to_string(components) +
                  (components == 3 ? ". Choose a vector, or make one with USlip Prepare Field."
                                   : ". Choose a scalar."));
    }
    if (array->GetNumberOfTuples() != this->SampleCount(grid)) {
      throw Error(subject + "has " + std::to_string(array->GetNumberOfTuples()) +
                  " values, but the grid needs " + std::to_string(this->SampleCount(grid)) +
                  ". Repair the file or script that made it.");
    }
    arrays[block] = this->Keep(call, array);
  }
  return arrays;
}

uslip_block Grids::DescribeMesh(Call& call, vtkDataSet* grid) {
  Extent extent;
  if (!GetExtent(grid, extent)) {
    throw Error(std::string("The input is a ") + grid->GetClassName() +
                ", not a structured grid. Give image data, a rectilinear grid or a structured "
                "grid; Resample To Image makes one.");
  }
  uslip_block block{};
  auto* image = IsRotatedImage(grid) ? nullptr : vtkImageData::SafeDownCast(grid);
  auto* rectilinear = vtkRectilinearGrid::SafeDownCast(grid);
  for (int axis = 0; axis < 3; ++axis) {
    block.first_index[axis] = extent[2 * axis];
    block.size[axis] = extent[2 * axis + 1] - block.first_index[axis] + 1;
    if (image || rectilinear) {
      this->KeptAxes.push_back(image ? ImageAxis(image, axis) : RectilinearAxis(rectilinear, axis));
      block.axes[axis] = this->KeptAxes.back().data();
    }
  }
  if (!image && !rectilinear) {
    block.points =
        this->Keep(call, PointsOf(call, grid, block.size[0] * block.size[1] * block.size[2]));
  }
  return block;
}

uslip_input Grids::Keep(Call& call, vtkDataArray* array) {
  this->KeptArrays.push_back(Contiguous(call, array));
  return AsInput(this->KeptArrays.back());
}

// Only a single plane needs to be told its geometry. Any other mesh shows it, and is not misled by
// a record that has outlived a rotation.
uslip_geometry Grids::KnownGeometry(const Ranks& ranks) const {
  double solid = 0;
  double rotated = 0;
  for (std::size_t block = 0; block < this->BlockList.size(); ++block) {
    const int64_t* size = this->CoreBlockList[block].size;
    solid += size[0] > 1 && size[1] > 1 && size[2] > 1;
    rotated += IsRotatedImage(this->BlockList[block]);
  }
  const std::vector<double> counts = ranks.Reduce({solid, rotated}, vtkCommunicator::SUM_OP);
  if (counts[0] > 0) {
    return USLIP_AUTOMATIC;
  }
  return counts[1] > 0 ? USLIP_CURVILINEAR : this->CurrentRecord.Geometry;
}

void Grids::CreateDomain(Call& call, const Ranks& ranks, const GridSettings& settings) {
  Record& record = this->CurrentRecord;
  uslip_domain_options options{};
  options.cell_centred = this->Field.OnCells;
  options.geometry =
      settings.Geometry == USLIP_AUTOMATIC ? this->KnownGeometry(ranks) : settings.Geometry;
  options.wall_only = settings.WallOnly;
  options.processes = ranks.Processes();
  for (int axis = 0; axis < 3; ++axis) {
    options.periodic[axis] = settings.Periodic[axis] || record.Periodic[axis];
    options.period[axis] = settings.Period[axis] != 0 ? settings.Period[axis] : record.Period[axis];
  }
  ranks.Together([&] {
    uslip_domain* domain = nullptr;
    call.Check(uslip_domain_create(call.Context(), this->CoreBlockList.data(),
                                   this->CoreBlockList.size(), &options, &domain));
    this->CoreDomain.reset(domain, uslip_domain_destroy);
  });
  const uslip_domain_summary found = uslip_domain_summarise(this->Domain());
  record.Geometry = found.geometry;
  for (int axis = 0; axis < 3; ++axis) {
    record.Periodic[axis] = options.periodic[axis];
    record.Period[axis] = options.periodic[axis] ? found.period[axis] : record.Period[axis];
  }
}

} // namespace uslip
