#include "vtkUSlipMagnetogramReader.h"

#include "Arrays.h"
#include "Record.h"

#include <uslip/magnetogram.h>

#include <vtkCellData.h>
#include <vtkObjectFactory.h>

#include <memory>

vtkStandardNewMacro(vtkUSlipMagnetogramReader);

namespace {

using Map = std::unique_ptr<uslip_magnetogram, void (*)(uslip_magnetogram*)>;

Map Open(uslip::Call& call, const std::string& path, int rowSpacing) {
  uslip_magnetogram* map = nullptr;
  call.Check(uslip_magnetogram_open(call.Context(), path.c_str(),
                                    static_cast<uslip_row_spacing>(rowSpacing), &map));
  return {map, uslip_magnetogram_close};
}

} // namespace

// The series outlives a change of row spacing, so its times must not depend on that.
double vtkUSlipMagnetogramReader::ReadTime(uslip::Call& call, const std::string& path) {
  return uslip_magnetogram_describe(Open(call, path, USLIP_ROWS_IN_LATITUDE).get()).rotation;
}

vtkUSlipSeriesReader::Outline vtkUSlipMagnetogramReader::ReadOutline(uslip::Call& call,
                                                                     const std::string& path) {
  Outline outline;
  outline.WholeExtent = uslip::WholeExtent(
      uslip_magnetogram_describe(Open(call, path, this->RowSpacing).get()).corners);
  return outline;
}

void vtkUSlipMagnetogramReader::Read(uslip::Call& call, const std::string& path, const Piece& piece,
                                     vtkDataObject* output) {
  const Map map = Open(call, path, this->RowSpacing);
  const uslip_magnetogram_outline found = uslip_magnetogram_describe(map.get());
  Outline outline;
  outline.WholeExtent = uslip::WholeExtent(found.corners);
  this->RequireOutline(outline);
  if (!piece.HasExtent()) {
    return;
  }
  // An extent that is one node wide takes the pixels beside it.
  int64_t first[2];
  int64_t size[2];
  for (int side = 0; side < 2; ++side) {
    const int* range = piece.Extent.data() + 2 * side + 2;
    first[side] = std::min<int64_t>(range[0], found.corners.size[side + 1] - 2);
    size[side] = std::max(range[1] - range[0], 1);
  }
  const uslip::ArrayPointer br = uslip::NewArray(call, "Br", USLIP_FLOAT32, 1, size[0] * size[1]);
  call.Check(uslip_magnetogram_read(call.Context(), map.get(), this->Realisation, first, size,
                                    uslip::AsOutput(br)));
  auto* grid = vtkStructuredGrid::SafeDownCast(output);
  uslip::SetMesh(call, grid, uslip::Crop(found.corners, piece.Extent), piece.Extent);
  grid->GetCellData()->SetScalars(br);
  uslip::WriteLatticeRecord(grid, found.corners);
  uslip::SetFieldNumber(grid, "Realisations", found.realisations);
  uslip::SetFieldNumber(grid, "CarringtonRotation", found.rotation);
  this->WarnOnce(call, *found.assumption ? "'" + path + "': " + found.assumption : "");
}
