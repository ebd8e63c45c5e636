#include "vtkUSlipPFSS.h"

#include "FieldSearch.h"
#include "Requests.h"

#include <uslip/pfss.h>

#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cmath>
#include <sstream>

vtkStandardNewMacro(vtkUSlipPFSS);

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;
using Model = std::unique_ptr<uslip_pfss, void (*)(uslip_pfss*)>;
using Wall = std::unique_ptr<uslip_wall, void (*)(uslip_wall*)>;

const double NotableNetFlux = 0.01; // of the unsigned flux

// The scalar that is the radial field, or no choice if a vector is to be used.
uslip::ArrayChoice FindRadialField(vtkDataSet* grid, const uslip::ArrayChoice& choice) {
  const uslip::Choices scalars = uslip::ArraysWith(grid, 1);
  for (const uslip::ArrayChoice& scalar : scalars) {
    if (scalar.Name == choice.Name) {
      return uslip::FindMagneticField(grid, choice);
    }
  }
  const uslip::Choices radial = uslip::Named(scalars, "br");
  const bool hasB = !uslip::Named(uslip::ArraysWith(grid, 3), "b").empty();
  return choice.Name.empty() && !hasB && !radial.empty() ? radial[0] : uslip::ArrayChoice();
}

// A domain needs a vector, though only its mesh is used here.
void AddStandIn(uslip::Call& call, vtkDataSet* grid, const uslip::ArrayChoice& standIn) {
  const int kind = standIn.OnCells ? vtkDataObject::CELL : vtkDataObject::POINT;
  const uslip::ArrayPointer zeros =
      uslip::NewArray(call, standIn.Name, USLIP_FLOAT32, 3, grid->GetNumberOfElements(kind));
  zeros->Fill(0);
  grid->GetAttributes(kind)->AddArray(zeros);
}

Wall GatherPhotosphere(uslip::Call& call, const uslip::Ranks& ranks, vtkDataObject* input,
                       const uslip::ArrayChoice& choice) {
  const auto copy = vtkSmartPointer<vtkDataObject>::Take(input->NewInstance());
  const std::vector<vtkDataSet*> leaves = uslip::CopyLeaves(input, copy);
  uslip::GridSettings settings;
  settings.MagneticField = choice;
  settings.WallOnly = true;
  uslip::ArrayChoice radial;
  ranks.Together([&] {
    radial = leaves.empty() ? radial : FindRadialField(leaves[0], choice);
    for (std::size_t n = 0; n < leaves.size() && !radial.Name.empty(); ++n) {
      settings.MagneticField = radial;
      settings.MagneticField.Name += " as a vector";
      AddStandIn(call, leaves[n], settings.MagneticField);
    }
  });
  const bool scalar = ranks.Reduce({radial.Name.empty() ? 0.0 : 1}, vtkCommunicator::MAX_OP)[0] > 0;
  if (scalar) {
    settings.Geometry = USLIP_SPHERICAL; // a map is one surface, which cannot show its geometry
  }
  uslip::Grids grids(call, ranks, copy, settings);
  std::vector<uslip_input> arrays;
  ranks.Together([&] { arrays = grids.Borrow(call, radial.Name, 1, "Magnetic Field"); });
  arrays.emplace_back(); // so that the list has an address on a rank with no grid
  uslip_wall* wall = nullptr;
  ranks.Together([&] {
    call.Check(uslip_wall_create(call.Context(), grids.Domain(), scalar ? arrays.data() : nullptr,
                                 scalar ? 1 : 3, &wall));
  });
  return {wall, uslip_wall_destroy};
}

void FillPiece(uslip::Call& call, const uslip_pfss* model, const uslip::Extent& extent,
               vtkStructuredGrid* grid) {
  const uslip_lattice piece = uslip::Crop(uslip_pfss_lattice(model), extent);
  if (*std::min_element(piece.size, piece.size + 3) < 1) {
    return;
  }
  uslip::SetMesh(call, grid, piece, extent);
  const uslip::ArrayPointer b =
      uslip::NewArray(call, "B", USLIP_FLOAT64, 3, grid->GetNumberOfPoints());
  const int64_t first[3] = {extent[0], extent[2], extent[4]};
  call.Check(uslip_pfss_sample(call.Context(), model, first, piece.size, uslip::AsOutput(b)));
  grid->GetPointData()->SetVectors(b);
}

void Report(const uslip::Call& call, const uslip::Ranks& ranks, const uslip_pfss_summary& summary,
            vtkDataObject* output) {
  uslip::SetFieldNumber(output, "MissingFraction", summary.missing_fraction);
  uslip::SetFieldNumber(output, "NetFlux", summary.net_flux);
  uslip::SetFieldNumber(output, "UnsignedFlux", summary.unsigned_flux);
  uslip::SetFieldNumber(output, "OpenFlux", summary.open_flux);
  std::ostringstream text;
  text.precision(3);
  if (summary.missing_fraction > 0) {
    text << "The map has no data on " << 100 * summary.missing_fraction
         << "% of the sphere, which was filled with the mean of the nearest latitudes. ";
  }
  if (std::abs(summary.net_flux) > NotableNetFlux * summary.unsigned_flux) {
    text << "The map has a net flux of " << 100 * summary.net_flux / summary.unsigned_flux
         << "% of its unsigned flux, which was removed as a uniform field.";
  }
  if (!text.str().empty() && ranks.Rank() == 0) {
    call.Warn(text.str());
  }
}

} // namespace

vtkSmartPointer<vtkDataObject> vtkUSlipPFSS::NewOutput(vtkInformationVector**) {
  return vtkSmartPointer<vtkStructuredGrid>::New();
}

int vtkUSlipPFSS::RequestInformation(vtkInformation*, vtkInformationVector**,
                                     vtkInformationVector* outputs) {
  vtkInformation* output = outputs->GetInformationObject(0);
  uslip::ForgetInputMesh(output);
  uslip::Extent extent{};
  for (int axis = 0; axis < 3; ++axis) {
    extent[2 * axis + 1] = std::min(std::max(this->NumberOfCells[axis], 0), VTK_INT_MAX / 2);
  }
  output->Set(Pipeline::WHOLE_EXTENT(), extent.data(), 6);
  output->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  return 1;
}

int vtkUSlipPFSS::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                      vtkInformationVector*) {
  uslip::AskForWholeMesh(inputs[0]->GetInformationObject(0));
  return 1;
}

void vtkUSlipPFSS::Execute(uslip::Call& call, const uslip::Ranks& ranks,
                           vtkInformationVector** inputs, vtkDataObject* output) {
  const Wall photosphere =
      GatherPhotosphere(call, ranks, vtkDataObject::GetData(inputs[0]), this->GetArrayChoice(0));
  const int* cells = this->NumberOfCells;
  const uslip_pfss_options options = {{cells[0], cells[1], cells[2]}, this->SourceSurfaceRadius};
  uslip::Extent extent;
  this->GetOutputInformation(0)->Get(Pipeline::UPDATE_EXTENT(), extent.data());
  Model model(nullptr, uslip_pfss_destroy);
  ranks.Together([&] {
    const double nodes = (cells[0] + 1.0) * (cells[1] + 1.0) * (cells[2] + 1.0) / ranks.Count();
    call.Check(uslip_require_memory(call.Context(), 6 * sizeof(double) * nodes, "The model"));
    uslip_pfss* made = nullptr;
    call.Check(uslip_pfss_create(call.Context(), photosphere.get(), &options, &made));
    model.reset(made);
    FillPiece(call, made, extent, vtkStructuredGrid::SafeDownCast(output));
  });
  uslip::WriteLatticeRecord(output, uslip_pfss_lattice(model.get()));
  Report(call, ranks, uslip_pfss_summarise(model.get()), output);
}
