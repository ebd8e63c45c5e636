#include "vtkUSlipAnalyticField.h"

#include "Arrays.h"
#include "Record.h"

#include <vtkImageData.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>

vtkStandardNewMacro(vtkUSlipAnalyticField);

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

struct ImageFrame {
  explicit ImageFrame(const uslip_lattice& lattice) {
    for (int axis = 0; axis < 3; ++axis) {
      const double* values = lattice.values[axis];
      const int64_t cells = lattice.size[axis] - 1;
      this->Origin[axis] = values[0];
      this->Spacing[axis] = cells > 0 ? (values[cells] - values[0]) / cells : 1;
    }
  }
  double Origin[3];
  double Spacing[3];
};

void SetPieceMesh(uslip::Call& call, vtkDataSet* grid, const uslip_lattice& whole,
                  uslip::Extent extent) {
  if (auto* image = vtkImageData::SafeDownCast(grid)) {
    const ImageFrame frame(whole);
    image->SetExtent(extent.data());
    image->SetOrigin(frame.Origin);
    image->SetSpacing(frame.Spacing);
  } else {
    uslip::SetMesh(call, vtkStructuredGrid::SafeDownCast(grid), uslip::Crop(whole, extent), extent);
  }
}

} // namespace

uslip_analytic_field vtkUSlipAnalyticField::GetCoreField() const {
  const auto kind = static_cast<uslip_analytic_kind>(this->Field);
  const double parameter = kind == USLIP_Z_PINCH             ? this->PinchStrength
                           : kind == USLIP_GOLD_HOYLE        ? this->TwistRate
                           : kind == USLIP_LINEAR_FORCE_FREE ? this->Alpha
                           : kind == USLIP_PFSS_DIPOLE       ? this->SourceSurfaceRadius
                           : kind == USLIP_HYPERBOLIC_TUBE   ? this->StretchRate
                           : kind == USLIP_SHEAR             ? this->ShearRate
                                                             : 0;
  return {kind, parameter, kind == USLIP_PFSS_DIPOLE ? this->Tilt : 0};
}

uslip_lattice vtkUSlipAnalyticField::MakeLattice(uslip::Call& call,
                                                 std::vector<double>& values) const {
  const uslip_analytic_field field = this->GetCoreField();
  uslip_region region;
  call.Check(uslip_analytic_region(call.Context(), &field,
                                   static_cast<uslip_geometry>(this->Geometry), &region));
  if (this->UseCustomBounds) {
    std::copy_n(this->Bounds, 6, region.bounds);
  }
  const int64_t size[3] = {std::max(this->Resolution[0], 0), std::max(this->Resolution[1], 0),
                           std::max(this->Resolution[2], 0)};
  const int64_t count = size[0] + size[1] + size[2];
  call.Check(uslip_require_memory(call.Context(), 8.0 * count, "The grid"));
  values.resize(count);
  uslip_lattice lattice;
  call.Check(uslip_region_lattice(call.Context(), &region, size, values.data(), &lattice));
  return lattice;
}

int vtkUSlipAnalyticField::RequestDataObject(vtkInformation*, vtkInformationVector**,
                                             vtkInformationVector* outputs) {
  const uslip_analytic_field field = this->GetCoreField();
  uslip_context context = {};
  uslip_region region = {USLIP_CARTESIAN, {}};
  uslip_analytic_region(&context, &field, static_cast<uslip_geometry>(this->Geometry), &region);
  const int type = region.geometry == USLIP_CARTESIAN ? VTK_IMAGE_DATA : VTK_STRUCTURED_GRID;
  return SetOutputDataObject(type, outputs->GetInformationObject(0), true);
}

int vtkUSlipAnalyticField::RequestInformation(vtkInformation*, vtkInformationVector**,
                                              vtkInformationVector* outputs) {
  vtkInformation* information = outputs->GetInformationObject(0);
  uslip::Extent extent{};
  try {
    uslip::Call call(this);
    std::vector<double> values;
    const uslip_lattice lattice = this->MakeLattice(call, values);
    extent = uslip::WholeExtent(lattice);
    const ImageFrame frame(lattice);
    information->Set(vtkDataObject::ORIGIN(), frame.Origin, 3);
    information->Set(vtkDataObject::SPACING(), frame.Spacing, 3);
  } catch (const std::exception&) {
    // RequestData meets the same fault, and reports it once.
  }
  information->Set(Pipeline::WHOLE_EXTENT(), extent.data(), 6);
  information->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  return 1;
}

int vtkUSlipAnalyticField::RequestData(vtkInformation*, vtkInformationVector**,
                                       vtkInformationVector* outputs) {
  vtkDataSet* grid = vtkDataSet::GetData(outputs);
  return uslip::Run(this, grid, [&](uslip::Call& call) {
    std::vector<double> values;
    const uslip_lattice whole = this->MakeLattice(call, values);
    uslip::Extent extent;
    outputs->GetInformationObject(0)->Get(Pipeline::UPDATE_EXTENT(), extent.data());
    if (extent[1] < extent[0] || extent[3] < extent[2] || extent[5] < extent[4]) {
      return;
    }
    const uslip_lattice piece = uslip::Crop(whole, extent);
    const double bytesPerPoint = whole.geometry == USLIP_CARTESIAN ? 24 : 48;
    call.Check(uslip_require_memory(
        call.Context(), bytesPerPoint * piece.size[0] * piece.size[1] * piece.size[2], "The grid"));
    SetPieceMesh(call, grid, whole, extent);

    const uslip_analytic_field field = this->GetCoreField();
    const uslip::ArrayPointer b =
        uslip::NewArray(call, "B", USLIP_FLOAT64, 3, grid->GetNumberOfPoints());
    call.Check(uslip_sample_analytic_field(call.Context(), &field, &piece, uslip::AsOutput(b)));
    grid->GetPointData()->SetVectors(b);
    uslip::WriteLatticeRecord(grid, whole);
  });
}
