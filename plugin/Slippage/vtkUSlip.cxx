#include "vtkUSlip.h"

#include <vtkCommunicator.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkUSlip);

namespace {

std::vector<uslip_slippage_arrays> BorrowInputs(uslip::Call& call, uslip::Grids& grids,
                                                const uslip::Record& run) {
  const auto resistivity = grids.Borrow(call, run.ResistivityArray, 1, "Resistivity Array");
  const auto curl = grids.Borrow(call, run.SuppliedCurlB, 3, "Supplied Curl B");
  const auto nonIdeal = grids.Borrow(call, run.NonIdealTerm, 3, "Non Ideal Term");
  std::vector<uslip_slippage_arrays> arrays(grids.Blocks().size());
  for (std::size_t block = 0; block < arrays.size(); ++block) {
    arrays[block].resistivity = resistivity[block];
    arrays[block].curl_b = curl[block];
    arrays[block].non_ideal = nonIdeal[block];
  }
  return arrays;
}

double BytesFor(const uslip::Grids& grids, const std::vector<uslip_quantity>& quantities) {
  double components = 0;
  for (const uslip_quantity quantity : quantities) {
    components += uslip_quantity_components(quantity);
  }
  double bytes = 0;
  for (std::size_t block = 0; block < grids.Blocks().size(); ++block) {
    const bool single = grids.CoreBlocks()[block].b.type == USLIP_FLOAT32;
    bytes += components * grids.SampleCount(grids.Blocks()[block]) * (single ? 4 : 8);
  }
  return bytes;
}

// An earlier run's Sigma would be taken downstream for this run's, and given its units.
void RemoveStaleRates(vtkDataSetAttributes* attributes) {
  for (int quantity = USLIP_SIGMA; quantity <= USLIP_SIGMA_ALPHA_MAGNITUDE; ++quantity) {
    attributes->RemoveArray(uslip_quantity_name(static_cast<uslip_quantity>(quantity)));
  }
}

void WarnOfUndefined(const uslip::Call& call, const uslip::Ranks& ranks, const uslip::Grids& grids,
                     int64_t ownCount, bool published) {
  const double count = ranks.Reduce({static_cast<double>(ownCount)}, vtkCommunicator::SUM_OP)[0];
  if (count > 0 && ranks.Rank() == 0) {
    const uslip::ArrayChoice& field = grids.MagneticField();
    const uslip_geometry geometry = grids.GetRecord().Geometry;
    call.Warn("Sigma or SigmaAlpha is NaN at " + std::to_string(static_cast<int64_t>(count)) +
              (field.OnCells ? " cells" : " points") + ", at or next to places where '" +
              field.Name + "' is zero or an input is not finite" +
              (geometry == USLIP_CARTESIAN ? "."
               : published                 ? ", or on and beside the polar axis."
                                           : ", or where the mesh collapses to a point."));
  }
}

} // namespace

void vtkUSlip::Enable(uslip_quantity quantity, bool enabled) {
  if (this->Disabled[quantity] == enabled) {
    this->Disabled[quantity] = !enabled;
    this->Modified();
  }
}

uslip::Record vtkUSlip::DescribeRun(const uslip::Grids& grids) {
  uslip::Record run = grids.GetRecord();
  run.Units = {static_cast<uslip_unit_system>(this->Units), this->LengthScale, this->FieldScale,
               this->Resistivity};
  run.ResistivityArray = this->GetArrayChoice(1).Name;
  run.SuppliedCurlB = this->GetArrayChoice(2).Name;
  run.NonIdealTerm = this->GetArrayChoice(3).Name;
  return run;
}

std::vector<uslip_quantity> vtkUSlip::WantedQuantities(const uslip::Record& run) const {
  const bool hasGradient = this->IncludeResistivityGradient && !run.ResistivityArray.empty();
  std::vector<uslip_quantity> wanted;
  for (int quantity = 0; quantity < USLIP_QUANTITY_COUNT; ++quantity) {
    const bool applies = (quantity != USLIP_CURRENT_DENSITY || this->Units != USLIP_SCALED) &&
                         (quantity < USLIP_LAMBDA || this->ComputeDecomposition) &&
                         (quantity < USLIP_SIGMA_ETA_ALPHA || hasGradient);
    if (applies && !this->Disabled[quantity]) {
      wanted.push_back(static_cast<uslip_quantity>(quantity));
    }
  }
  return wanted;
}

void vtkUSlip::AttachResults(uslip::Call& call, const uslip::Grids& grids, const uslip::Record& run,
                             vtkDataObject* input, vtkDataObject* output, BlockArrays& arrays) {
  const std::vector<uslip_quantity> wanted = this->WantedQuantities(run);
  this->Recycler.Begin(call, BytesFor(grids, wanted), "USlip's output");
  const std::vector<vtkDataSet*> leaves = uslip::CopyLeaves(input, output);
  for (std::size_t block = 0; block < leaves.size(); ++block) {
    vtkDataSetAttributes* attributes = grids.Attributes(leaves[block]);
    RemoveStaleRates(attributes);
    for (const uslip_quantity quantity : wanted) {
      const uslip::ArrayPointer array =
          this->Recycler.New(call, uslip_quantity_name(quantity), grids.CoreBlocks()[block].b.type,
                             uslip_quantity_components(quantity), grids.SampleCount(leaves[block]));
      const int index = attributes->AddArray(array);
      if (quantity == USLIP_SIGMA_MAGNITUDE) {
        attributes->SetActiveAttribute(index, vtkDataSetAttributes::SCALARS);
      }
      arrays[block].results[quantity] = uslip::AsOutput(array);
    }
  }
  this->Recycler.End();
  uslip::WriteRecord(output, run, grids.GetBounds());
}

void vtkUSlip::Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
                       vtkDataObject* output) {
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  uslip::Grids grids(call, ranks, input, this->GetGridSettings());
  const uslip::Record run = this->DescribeRun(grids);
  BlockArrays arrays;
  ranks.Together([&] {
    arrays = BorrowInputs(call, grids, run);
    this->AttachResults(call, grids, run, input, output, arrays);
  });

  const uslip_slippage_options options = {static_cast<uslip_scheme>(this->Scheme), run.Units,
                                          this->IncludeResistivityGradient &&
                                              !run.ResistivityArray.empty()};
  int64_t undefined = 0;
  ranks.Together([&] {
    call.Check(uslip_compute_slippage(call.Context(), grids.Domain(), &options, arrays.data(),
                                      &undefined));
  });
  WarnOfUndefined(call, ranks, grids, undefined, options.scheme == USLIP_PUBLISHED);
}
