#include "vtkUSlipUFiTSeedReader.h"

#include "Arrays.h"

#include <vtkMath.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

#include <algorithm>

vtkStandardNewMacro(vtkUSlipUFiTSeedReader);

int vtkUSlipUFiTSeedReader::CanReadFile(const char* path) {
  try {
    uslip::Call call(this);
    return path && this->Load(call, path);
  } catch (const uslip::Error&) {
    return 0;
  }
}

std::shared_ptr<uslip_seed_file> vtkUSlipUFiTSeedReader::Load(uslip::Call& call,
                                                              const std::string& path) const {
  const auto geometry = static_cast<uslip_geometry>(this->Geometry);
  const bool shifted = this->MadeForARMS && geometry == USLIP_SPHERICAL;
  const uslip_seed_options options = {geometry, shifted ? -vtkMath::Pi() : 0};
  uslip_seed_file* seeds = nullptr;
  call.Check(uslip_seed_file_read(call.Context(), path.c_str(), &options, &seeds));
  return {seeds, uslip_seed_file_destroy};
}

double vtkUSlipUFiTSeedReader::ReadTime(uslip::Call&, const std::string&) {
  return vtkMath::Nan();
}

vtkUSlipSeriesReader::Outline vtkUSlipUFiTSeedReader::OutlineOf(const uslip_seed_file& seeds) {
  Outline outline;
  if (seeds.points) {
    outline.DataType = VTK_POLY_DATA;
  } else {
    outline.WholeExtent = uslip::WholeExtent(seeds.lattice);
  }
  return outline;
}

vtkUSlipSeriesReader::Outline vtkUSlipUFiTSeedReader::ReadOutline(uslip::Call& call,
                                                                  const std::string& path) {
  return OutlineOf(*this->Load(call, path));
}

void vtkUSlipUFiTSeedReader::Read(uslip::Call& call, const std::string& path, const Piece& piece,
                                  vtkDataObject* output) {
  const std::shared_ptr<uslip_seed_file> seeds = this->Load(call, path);
  this->RequireOutline(OutlineOf(*seeds));
  if (seeds->points) {
    const int64_t first = piece.Begin(seeds->point_count);
    const int64_t count = piece.End(seeds->point_count) - first;
    const uslip::ArrayPointer positions = uslip::NewArray(call, "Points", USLIP_FLOAT64, 3, count);
    std::copy_n(seeds->points + 3 * first, 3 * count,
                static_cast<double*>(uslip::AsOutput(positions).data));
    uslip::SetVertices(vtkPolyData::SafeDownCast(output), positions);
  } else if (piece.HasExtent()) {
    uslip::SetMesh(call, vtkStructuredGrid::SafeDownCast(output),
                   uslip::Crop(seeds->lattice, piece.Extent), piece.Extent);
  }
  if (seeds->warning) {
    this->WarnOnce(call, seeds->warning, path);
  }
}
