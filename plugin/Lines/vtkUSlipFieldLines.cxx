#include "vtkUSlipFieldLines.h"

#include "Results.h"
#include "Seeds.h"

#include <uslip/lines.h>
#include <uslip/slippage.h>

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <numeric>

vtkStandardNewMacro(vtkUSlipFieldLines);

namespace {

using namespace uslip;

// An array that the core computes at each point.
struct Result {
  const char* Name;
  int Components;
  uslip_output uslip_line_arrays::*Place;
};

std::vector<Result> ChooseResults(const Tracer& tracer, bool transported) {
  std::vector<Result> results = {{"ArcLength", 1, &uslip_line_arrays::arc_length}};
  if (tracer.HasSigma()) {
    results.push_back({"VSlip", 3, &uslip_line_arrays::v_slip});
    results.push_back({"VSlipMagnitude", 1, &uslip_line_arrays::v_slip_magnitude});
  }
  if (tracer.HasSigmaAlpha()) {
    results.push_back({"VSlipAlpha", 3, &uslip_line_arrays::v_slip_alpha});
  }
  if (transported) {
    results.push_back({"VSlipTransported", 3, &uslip_line_arrays::v_slip_transported});
  }
  return results;
}

double BytesPerPoint(const Tracer& tracer, const std::vector<Result>& results) {
  const auto size = [](uslip_type type) { return type == USLIP_FLOAT32 ? 4 : 8; };
  double bytes = 3 * sizeof(double) + sizeof(vtkIdType);
  for (const Result& result : results) {
    bytes += result.Components * size(tracer.Precision());
  }
  for (const Tracer::Array& array : tracer.ArraysToSample()) {
    bytes += array.Components * size(array.Blocks.front().type);
  }
  return bytes;
}

// Polylines with room for the core's results, which `Arrays` points to.
class Polylines {
public:
  Polylines(Call& call, vtkPolyData* output, vtkIdType pointCount, vtkIdType lineCount)
      : Caller(call), Output(output), PointCount(pointCount), LineCount(lineCount) {}

  void AddMesh() {
    vtkNew<vtkPoints> points;
    points->SetData(NewArray(this->Caller, "Points", USLIP_FLOAT64, 3, this->PointCount));
    this->Output->SetPoints(points);
    this->Arrays.points = AsOutput(points->GetData());
    const ArrayPointer offsets =
        NewIntegerArray(this->Caller, "Offsets", VTK_LONG_LONG, this->LineCount + 1);
    this->Arrays.offsets = static_cast<int64_t*>(offsets->GetVoidPointer(0));
    vtkNew<vtkCellArray> lines;
    lines->SetData(offsets, this->Sequence<long long>("Order", VTK_LONG_LONG, 0, this->PointCount));
    this->Output->SetLines(lines);
  }

  void AddPointArrays(const Tracer& tracer, const std::vector<Result>& results) {
    vtkPointData* data = this->Output->GetPointData();
    for (const Result& result : results) {
      this->Arrays.*result.Place = AddValues(this->Caller, data, result.Name, tracer.Precision(),
                                             result.Components, this->PointCount);
    }
    for (const Tracer::Array& array : tracer.ArraysToSample()) {
      if (!data->HasArray(array.Name.c_str())) {
        this->Sampled.push_back(
            {array.Blocks.data(), array.Components,
             AddValues(this->Caller, data, array.Name, array.Blocks.front().type, array.Components,
                       this->PointCount)});
      }
    }
    this->Arrays.sampled = this->Sampled.data();
    this->Arrays.sampled_count = static_cast<int>(this->Sampled.size());
    // ParaView colours a new filter's output by these.
    data->SetActiveScalars(uslip_quantity_name(USLIP_SIGMA_MAGNITUDE));
  }

  void AddCellArrays(uslip_type precision, vtkIdType firstSeed) {
    vtkCellData* data = this->Output->GetCellData();
    data->AddArray(this->Sequence<vtkIdType>("SeedIds", VTK_ID_TYPE, firstSeed, this->LineCount));
    this->Arrays.length = AddValues(this->Caller, data, "Length", precision, 1, this->LineCount);
    this->Arrays.backward_end = AddCodes(this->Caller, data, "BackwardEnd", this->LineCount);
    this->Arrays.forward_end = AddCodes(this->Caller, data, "ForwardEnd", this->LineCount);
  }

  uslip_line_arrays Arrays{};

private:
  template <class Integer>
  ArrayPointer Sequence(const char* name, int vtkType, vtkIdType first, vtkIdType count) {
    ArrayPointer array = NewIntegerArray(this->Caller, name, vtkType, count);
    auto* values = static_cast<Integer*>(array->GetVoidPointer(0));
    std::iota(values, values + count, first);
    return array;
  }

  Call& Caller;
  vtkPolyData* Output;
  vtkIdType PointCount;
  vtkIdType LineCount;
  std::vector<uslip_sampled_array> Sampled;
};

} // namespace

vtkSmartPointer<vtkDataObject> vtkUSlipFieldLines::NewOutput(vtkInformationVector**) {
  return vtkSmartPointer<vtkPolyData>::New();
}

void vtkUSlipFieldLines::Execute(Call& call, const Ranks& ranks, vtkInformationVector** inputs,
                                 vtkDataObject* output) {
  const Tracer& tracer = this->GetTracer(call, ranks, vtkDataObject::GetData(inputs[0]), true);
  const Seeds seeds(call, ranks, vtkDataObject::GetData(inputs[1]), Seeds::DropRepeats);
  auto* polylines = vtkPolyData::SafeDownCast(output);
  ranks.Together([&] {
    uslip_line_options options = uslip_default_line_options();
    options.limits = this->GetLimits();
    options.direction = static_cast<uslip_direction>(this->IntegrationDirection);
    options.transported_slip = this->WantsTransportedSlip(tracer);
    const std::vector<Result> results = ChooseResults(tracer, options.transported_slip);
    options.bytes_per_point = BytesPerPoint(tracer, results);
    uslip_lines* traced = nullptr;
    call.Check(uslip_trace_lines(call.Context(), tracer.Core(), &options, seeds.Points(),
                                 seeds.Count(), &traced));
    const std::shared_ptr<uslip_lines> lines(traced, uslip_lines_destroy);

    Polylines room(call, polylines, uslip_lines_point_count(traced), seeds.Count());
    room.AddMesh();
    room.AddPointArrays(tracer, results);
    room.AddCellArrays(tracer.Precision(), seeds.First());
    call.Check(uslip_lines_write(call.Context(), traced, &room.Arrays));
  });
  WarnOfUnfinishedLines(call, ranks, polylines->GetCellData());
}
