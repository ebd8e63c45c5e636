#include "vtkUSlipNullPoints.h"

#include "GatherGrids.h"
#include "Requests.h"

#include <uslip/nulls.h>

#include <vtkDoubleArray.h>
#include <vtkInformationVector.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

vtkStandardNewMacro(vtkUSlipNullPoints);

namespace {

template <class Array> Array* AddArray(vtkPolyData* output, const char* name, int components) {
  vtkNew<Array> array;
  array->SetName(name);
  array->SetNumberOfComponents(components);
  output->GetPointData()->AddArray(array);
  return array;
}

void WriteNulls(const uslip_null_list& list, vtkPolyData* output) {
  auto* sign = AddArray<vtkIntArray>(output, "Sign", 1);
  auto* spiral = AddArray<vtkIntArray>(output, "Spiral", 1);
  auto* eigenvalues = AddArray<vtkDoubleArray>(output, "Eigenvalues", 3);
  auto* imaginary = AddArray<vtkDoubleArray>(output, "ImaginaryPart", 1);
  auto* spine = AddArray<vtkDoubleArray>(output, "Spine", 3);
  auto* normal = AddArray<vtkDoubleArray>(output, "FanNormal", 3);
  auto* major = AddArray<vtkDoubleArray>(output, "FanMajor", 3);
  auto* minor = AddArray<vtkDoubleArray>(output, "FanMinor", 3);
  auto* jacobian = AddArray<vtkDoubleArray>(output, "Jacobian", 9);
  vtkNew<vtkDoubleArray> positions;
  positions->SetNumberOfComponents(3);
  for (int64_t n = 0; n < list.count; ++n) {
    const uslip_null& null = list.nulls[n];
    positions->InsertNextTuple(null.position);
    sign->InsertNextValue(null.sign);
    spiral->InsertNextValue(null.spiral);
    eigenvalues->InsertNextTuple(null.eigenvalues);
    imaginary->InsertNextValue(null.imaginary);
    spine->InsertNextTuple(null.spine);
    normal->InsertNextTuple(null.fan_normal);
    major->InsertNextTuple(null.fan[0]);
    minor->InsertNextTuple(null.fan[1]);
    jacobian->InsertNextTuple(null.jacobian[0]);
  }
  uslip::SetVertices(output, positions);
  output->GetPointData()->SetActiveScalars("Sign");
  output->GetPointData()->SetActiveVectors("Spine");
}

void WarnOfGaps(const uslip::Call& call, const uslip_null_list& list, const std::string& field) {
  std::string text;
  if (list.degenerate_cells > 0) {
    text += "Array '" + field + "' vanishes along a line or a surface in about " +
            std::to_string(list.degenerate_cells) +
            " cells, as it does on a source surface. Only isolated nulls are listed. ";
  }
  if (list.bad_samples > 0) {
    text += "Array '" + field + "' is not finite at " + std::to_string(list.bad_samples) +
            " samples. The cells around them were not searched.";
  }
  if (!text.empty()) {
    call.Warn(text);
  }
}

void FindNulls(uslip::Call& call, const uslip::Grids& grids, vtkPolyData* output) {
  uslip_null_list list;
  call.Check(uslip_find_nulls(call.Context(), grids.Domain(), &list));
  const std::unique_ptr<void, void (*)(void*)> owner(list.nulls, uslip_free);
  WriteNulls(list, output);
  WarnOfGaps(call, list, grids.MagneticField().Name);
}

} // namespace

vtkSmartPointer<vtkDataObject> vtkUSlipNullPoints::NewOutput(vtkInformationVector**) {
  return vtkSmartPointer<vtkPolyData>::New();
}

int vtkUSlipNullPoints::RequestInformation(vtkInformation*, vtkInformationVector**,
                                           vtkInformationVector* outputs) {
  uslip::ForgetInputMesh(outputs->GetInformationObject(0));
  return 1;
}

int vtkUSlipNullPoints::RequestUpdateExtent(vtkInformation*, vtkInformationVector** inputs,
                                            vtkInformationVector*) {
  uslip::AskForWholeMesh(inputs[0]->GetInformationObject(0));
  return 1;
}

void vtkUSlipNullPoints::Execute(uslip::Call& call, const uslip::Ranks& ranks,
                                 vtkInformationVector** inputs, vtkDataObject* output) {
  uslip::GridSettings settings = this->GetGridSettings();
  const uslip::Grids own(call, ranks, vtkDataObject::GetData(inputs[0]), settings);
  vtkPolyData* nulls = vtkPolyData::SafeDownCast(output);
  if (ranks.Count() == 1) {
    FindNulls(call, own, nulls);
    return;
  }
  settings.MagneticField = own.MagneticField();
  const vtkSmartPointer<vtkDataObject> whole = uslip::GatherGrids(
      call, ranks, own, [&](const std::string& name) { return name == own.MagneticField().Name; });
  ranks.Together([&] {
    if (ranks.Rank() == 0) {
      FindNulls(call, uslip::Grids(call, uslip::Ranks(), whole, settings), nulls);
    } else {
      WriteNulls(uslip_null_list(), nulls);
    }
  });
}
