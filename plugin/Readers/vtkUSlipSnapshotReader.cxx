#include "vtkUSlipSnapshotReader.h"

#include "Arrays.h"
#include "Record.h"

#include <vtkDataObjectTypes.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPointData.h>

#include <algorithm>

namespace {

int GridType(const uslip_contents& contents) {
  return contents.blocks[0].geometry == USLIP_CARTESIAN ? VTK_RECTILINEAR_GRID
                                                        : VTK_STRUCTURED_GRID;
}

uslip_window WindowOf(const uslip::Extent& extent) {
  uslip_window window{};
  for (int axis = 0; axis < 3; ++axis) {
    window.first[axis] = extent[2 * axis];
    window.size[axis] = extent[2 * axis + 1] - extent[2 * axis] + 1;
  }
  return window;
}

void RequireMemory(uslip::Call& call, const uslip_contents& contents,
                   const std::vector<int>& variables, const uslip::Extent& extent, int64_t copies) {
  double bytes = GridType(contents) == VTK_STRUCTURED_GRID ? 3 * sizeof(double) : 0;
  for (const int index : variables) {
    const uslip_variable& variable = contents.variables[index];
    bytes += variable.components * (variable.type == USLIP_FLOAT32 ? 4 : 8);
  }
  for (const int64_t size : WindowOf(extent).size) {
    bytes *= size;
  }
  call.Check(uslip_require_memory(call.Context(), bytes * copies, "The grid with its arrays"));
}

void SetBlockMesh(uslip::Call& call, const uslip_lattice& lattice, const uslip::Extent& extent,
                  vtkDataSet* grid) {
  if (auto* rectilinear = vtkRectilinearGrid::SafeDownCast(grid)) {
    uslip::SetMesh(call, rectilinear, uslip::Crop(lattice, extent), extent);
  } else {
    uslip::SetMesh(call, vtkStructuredGrid::SafeDownCast(grid), uslip::Crop(lattice, extent),
                   extent);
  }
}

void AddVariable(uslip::Call& call, uslip_snapshot* snapshot, int64_t block, int index,
                 const uslip::Extent& extent, vtkDataSet* grid) {
  const uslip_variable& variable = uslip_snapshot_contents(snapshot)->variables[index];
  const uslip_window window = WindowOf(extent);
  const uslip::ArrayPointer array = uslip::NewArray(call, variable.name, variable.type,
                                                    variable.components, grid->GetNumberOfPoints());
  call.Check(
      uslip_snapshot_read(call.Context(), snapshot, block, index, &window, uslip::AsOutput(array)));
  if (variable.components == 3 && variable.name == std::string("B")) {
    grid->GetPointData()->SetVectors(array);
  } else {
    grid->GetPointData()->AddArray(array);
  }
}

uslip::Bounds BoundsOf(const uslip_contents& contents) {
  uslip::Bounds whole;
  uslip_lattice_bounds(&contents.blocks[0], whole.data());
  for (int64_t block = 1; block < contents.block_count; ++block) {
    uslip::Bounds own;
    uslip_lattice_bounds(&contents.blocks[block], own.data());
    for (int i = 0; i < 6; i += 2) {
      whole[i] = std::min(whole[i], own[i]);
      whole[i + 1] = std::max(whole[i + 1], own[i + 1]);
    }
  }
  return whole;
}

void AddFieldData(const uslip_contents& contents, vtkDataObject* output) {
  for (int i = 0; i < contents.constant_count; ++i) {
    uslip::SetFieldNumber(output, contents.constants[i].name, contents.constants[i].value);
  }
  uslip::Record record;
  record.Geometry = contents.blocks[0].geometry;
  std::copy_n(contents.period, 3, record.Period.begin());
  uslip::WriteRecord(output, record, BoundsOf(contents));
}

} // namespace

vtkUSlipSnapshotReader::Snapshot vtkUSlipSnapshotReader::Open(uslip::Call& call,
                                                              const std::string& path) const {
  const uslip_snapshot_options options = this->GetOptions();
  uslip_snapshot* snapshot = nullptr;
  call.Check(uslip_snapshot_open(call.Context(), this->Format, path.c_str(), &options, &snapshot));
  return {snapshot, uslip_snapshot_close};
}

bool vtkUSlipSnapshotReader::Opens(const char* path) const {
  uslip_context context{};
  const uslip_snapshot_options options{};
  uslip_snapshot* snapshot = nullptr;
  const bool opens =
      path && uslip_snapshot_open(&context, this->Format, path, &options, &snapshot) == USLIP_OK;
  uslip_snapshot_close(snapshot);
  return opens;
}

double vtkUSlipSnapshotReader::ReadTime(uslip::Call& call, const std::string& path) {
  double time = 0;
  call.Check(uslip_snapshot_time(call.Context(), this->Format, path.c_str(), &time));
  return time;
}

vtkUSlipSeriesReader::Outline
vtkUSlipSnapshotReader::OutlineOf(const uslip_contents& contents) const {
  Outline outline;
  if (this->Format == USLIP_ARMS) {
    outline.DataType = VTK_PARTITIONED_DATA_SET;
  } else {
    outline.DataType = GridType(contents);
    outline.WholeExtent = uslip::WholeExtent(contents.blocks[0]);
  }
  for (int i = 0; i < contents.variable_count; ++i) {
    outline.Arrays.emplace_back(contents.variables[i].name);
  }
  return outline;
}

vtkUSlipSeriesReader::Outline vtkUSlipSnapshotReader::ReadOutline(uslip::Call& call,
                                                                  const std::string& path) {
  return this->OutlineOf(*uslip_snapshot_contents(this->Open(call, path).get()));
}

std::vector<int> vtkUSlipSnapshotReader::ChosenVariables(const uslip_contents& contents) {
  std::vector<int> chosen;
  for (int i = 0; i < contents.variable_count; ++i) {
    if (this->GetPointArraySelection()->ArrayIsEnabled(contents.variables[i].name)) {
      chosen.push_back(i);
    }
  }
  return chosen;
}

void vtkUSlipSnapshotReader::ReadGrid(uslip::Call& call, uslip_snapshot* snapshot,
                                      const Piece& piece, vtkDataSet* grid) {
  const uslip_contents& contents = *uslip_snapshot_contents(snapshot);
  const std::vector<int> variables = this->ChosenVariables(contents);
  RequireMemory(call, contents, variables, piece.Extent, 1);
  SetBlockMesh(call, contents.blocks[0], piece.Extent, grid);
  for (std::size_t i = 0; i < variables.size(); ++i) {
    this->SetProgressShiftScale(1.0 * i / variables.size(), 1.0 / variables.size());
    AddVariable(call, snapshot, 0, variables[i], piece.Extent, grid);
  }
}

// Files list neighbouring blocks together, so a run of them is a compact region.
void vtkUSlipSnapshotReader::ReadBlocks(uslip::Call& call, uslip_snapshot* snapshot,
                                        const Piece& piece, vtkDataObject* output) {
  const uslip_contents& contents = *uslip_snapshot_contents(snapshot);
  const std::vector<int> variables = this->ChosenVariables(contents);
  const uslip::Extent extent = uslip::WholeExtent(contents.blocks[0]);
  const int64_t first = piece.Begin(contents.block_count);
  const int64_t count = piece.End(contents.block_count) - first;
  RequireMemory(call, contents, variables, extent, count);
  auto* partitions = vtkPartitionedDataSet::SafeDownCast(output);
  partitions->SetNumberOfPartitions(count);
  for (int64_t i = 0; i < count; ++i) {
    if (i % 64 == 0 && !call.Context()->progress(call.Context()->progress_data, 1.0 * i / count)) {
      call.Check(USLIP_CANCELLED);
    }
    const auto grid = vtkSmartPointer<vtkDataSet>::Take(
        vtkDataSet::SafeDownCast(vtkDataObjectTypes::NewDataObject(GridType(contents))));
    SetBlockMesh(call, contents.blocks[first + i], extent, grid);
    for (const int variable : variables) {
      AddVariable(call, snapshot, first + i, variable, extent, grid);
    }
    partitions->SetPartition(i, grid);
  }
}

void vtkUSlipSnapshotReader::Read(uslip::Call& call, const std::string& path, const Piece& piece,
                                  vtkDataObject* output) {
  this->SetProgressShiftScale(0, 1);
  const Snapshot snapshot = this->Open(call, path);
  const uslip_contents& contents = *uslip_snapshot_contents(snapshot.get());
  this->RequireOutline(this->OutlineOf(contents));
  if (this->Format == USLIP_ARMS) {
    this->ReadBlocks(call, snapshot.get(), piece, output);
  } else if (piece.HasExtent()) {
    this->ReadGrid(call, snapshot.get(), piece, vtkDataSet::SafeDownCast(output));
  }
  AddFieldData(contents, output);
  if (contents.warning) {
    this->WarnOnce(call, contents.warning, path);
  }
}
