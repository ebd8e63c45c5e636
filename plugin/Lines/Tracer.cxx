#include "Tracer.h"

#include "GatherGrids.h"

#include <uslip/slippage.h>

#include <algorithm>
#include <set>

namespace uslip {
namespace {

// No two objects share a time of modification, so this also tells one input from another.
vtkMTimeType LatestChange(vtkDataObject* input) {
  vtkMTimeType latest = input->GetMTime();
  for (vtkDataSet* leaf : Leaves(input)) {
    latest = std::max(latest, leaf->GetMTime());
  }
  return latest;
}

bool operator==(const GridSettings& a, const GridSettings& b) {
  return a.MagneticField.Name == b.MagneticField.Name &&
         a.MagneticField.OnCells == b.MagneticField.OnCells && a.Periodic == b.Periodic &&
         a.Period == b.Period && a.Geometry == b.Geometry;
}

vtkSmartPointer<vtkDataObject> Gather(Call& call, const Ranks& ranks, vtkDataObject* input,
                                      const GridSettings& settings, bool everyArray) {
  const Grids own(call, ranks, input, settings);
  const Record& record = own.GetRecord();
  const std::set<std::string> integrated = {own.MagneticField().Name,
                                            uslip_quantity_name(USLIP_SIGMA),
                                            uslip_quantity_name(USLIP_SIGMA_ALPHA),
                                            record.ResistivityArray,
                                            record.SuppliedCurlB,
                                            record.NonIdealTerm};
  return GatherGrids(call, ranks, own, [&](const std::string& name) {
    return everyArray || integrated.count(name) > 0;
  });
}

} // namespace

Tracer::Tracer(Call& call, const Ranks& ranks, vtkDataObject* input, const GridSettings& settings,
               bool samplesArrays)
    : Settings(settings), InputTime(LatestChange(input)), RankCount(ranks.Count()) {
  const vtkSmartPointer<vtkDataObject> whole =
      ranks.Count() > 1 ? Gather(call, ranks, input, settings, samplesArrays)
                        : vtkSmartPointer<vtkDataObject>(input);
  ranks.Together([&] {
    this->Whole.reset(new Grids(call, Ranks(), whole, settings));
    this->CreateCore(call);
    if (samplesArrays) {
      this->BorrowArraysToSample(call);
    }
  });
}

bool Tracer::IsCurrent(const Ranks& ranks, vtkDataObject* input,
                       const GridSettings& settings) const {
  return settings == this->Settings && LatestChange(input) == this->InputTime &&
         ranks.Count() == this->RankCount;
}

uslip_type Tracer::Precision() const {
  return this->Whole->CoreBlocks().front().b.type;
}

bool Tracer::EveryBlockHas(const std::string& name, int components) const {
  const auto& blocks = this->Whole->Blocks();
  return std::all_of(blocks.begin(), blocks.end(), [&](vtkDataSet* grid) {
    vtkDataArray* array = this->Whole->Attributes(grid)->GetArray(name.c_str());
    return array && array->GetNumberOfComponents() == components;
  });
}

void Tracer::CreateCore(Call& call) {
  const Record& record = this->Whole->GetRecord();
  std::vector<uslip_tracer_arrays> arrays(this->Whole->Blocks().size());
  const auto lend = [&](const std::string& name, int components,
                        uslip_input uslip_tracer_arrays::*member) {
    if (name.empty() || !this->EveryBlockHas(name, components)) {
      return false;
    }
    const std::vector<uslip_input> blocks = this->Whole->Borrow(call, name, components, "Input");
    for (std::size_t i = 0; i < arrays.size(); ++i) {
      arrays[i].*member = blocks[i];
    }
    return true;
  };
  const auto lendRecorded = [&](const std::string& name, int components,
                                uslip_input uslip_tracer_arrays::*member) {
    if (!lend(name, components, member) && !name.empty()) {
      this->Missing = name;
    }
  };
  this->Sigma = lend(uslip_quantity_name(USLIP_SIGMA), 3, &uslip_tracer_arrays::sigma);
  this->SigmaAlpha =
      lend(uslip_quantity_name(USLIP_SIGMA_ALPHA), 3, &uslip_tracer_arrays::sigma_alpha);
  lendRecorded(record.ResistivityArray, 1, &uslip_tracer_arrays::resistivity);
  lendRecorded(record.SuppliedCurlB, 3, &uslip_tracer_arrays::curl_b);
  lendRecorded(record.NonIdealTerm, 3, &uslip_tracer_arrays::non_ideal);
  uslip_tracer* tracer = nullptr;
  call.Check(uslip_tracer_create(call.Context(), this->Whole->Domain(), arrays.data(),
                                 &record.Units, &tracer));
  this->CoreTracer.reset(tracer, uslip_tracer_destroy);
}

void Tracer::BorrowArraysToSample(Call& call) {
  vtkDataSetAttributes* first = this->Whole->Attributes(this->Whole->Blocks().front());
  for (const std::string& name : NumericArrayNames(first)) {
    const int components = first->GetArray(name.c_str())->GetNumberOfComponents();
    if (this->EveryBlockHas(name, components)) {
      this->Sampled.push_back(
          {name, components, this->Whole->Borrow(call, name, components, "Input")});
    }
  }
}

} // namespace uslip
