#include "FirstDisplay.h"

#include <vtkDataObject.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSourceProxy.h>

#include <cstring>

namespace display {
namespace {

using Property = vtkSMPropertyHelper;

vtkPVXMLElement* HintFor(vtkSMProxy* display) {
  const Property input(display, "Input", true);
  vtkPVXMLElement* hints = input.GetAsProxy() ? input.GetAsProxy()->GetHints() : nullptr;
  for (unsigned int n = 0; hints && n < hints->GetNumberOfNestedElements(); ++n) {
    vtkPVXMLElement* hint = hints->GetNestedElement(n);
    int port = 0;
    if (std::strcmp(hint->GetName(), "FirstDisplay") == 0 &&
        hint->GetScalarAttribute("port", &port) &&
        port == static_cast<int>(input.GetOutputPort())) {
      return hint;
    }
  }
  return nullptr;
}

void ApplySetting(vtkPVXMLElement* setting, vtkSMProxy* display) {
  Property property(display, setting->GetAttributeOrEmpty("name"), true);
  double values[3];
  const int count = setting->GetVectorAttribute("values", 3, values);
  for (int n = 0; n < count; ++n) {
    property.Set(n, values[n]);
  }
  if (const char* array = setting->GetAttribute("array")) {
    property.SetInputArrayToProcess(vtkDataObject::POINT, array);
  }
}

bool ReadVector(vtkSMProxy* display, const char* name, double vector[3]) {
  const Property input(display, "Input");
  vtkPVArrayInformation* array = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy())
                                     ->GetDataInformation(input.GetOutputPort())
                                     ->GetArrayInformation(name, vtkDataObject::FIELD);
  for (int c = 0; array && c < 3; ++c) {
    vector[c] = array->GetComponentRange(c)[0];
  }
  return array != nullptr;
}

// A new view looks down the z axis, with y up.
bool IsUnturned(vtkSMProxy* view) {
  const auto eye = Property(view, "CameraPosition").GetDoubleArray();
  const auto target = Property(view, "CameraFocalPoint").GetDoubleArray();
  return eye[0] == target[0] && eye[1] == target[1] && eye[2] > target[2] &&
         Property(view, "CameraViewUp").GetAsDouble(1) == 1 &&
         Property(view, "InteractionMode").GetAsInt() == 0;
}

} // namespace

bool ApplyHint(vtkSMProxy* display) {
  vtkPVXMLElement* hint = display->GetProperty("DiffuseColor") ? HintFor(display) : nullptr;
  for (unsigned int n = 0; hint && n < hint->GetNumberOfNestedElements(); ++n) {
    ApplySetting(hint->GetNestedElement(n), display);
  }
  return hint != nullptr;
}

void TurnCamera(vtkSMProxy* view, vtkSMProxy* display) {
  auto* scene = vtkSMRenderViewProxy::SafeDownCast(view);
  double from[3];
  double up[3];
  if (!scene || !ReadVector(display, "ViewFrom", from) || !ReadVector(display, "ViewUp", up)) {
    return;
  }
  scene->SynchronizeCameraProperties();
  if (IsUnturned(view)) {
    const double origin[3] = {0, 0, 0};
    Property(view, "CameraFocalPoint").Set(origin, 3);
    Property(view, "CameraPosition").Set(from, 3);
    Property(view, "CameraViewUp").Set(up, 3);
    view->UpdateVTKObjects();
    scene->ResetCamera(true); // as close as the bounds allow
    Property(view, "CenterOfRotation")
        .Set(Property(view, "CameraFocalPoint").GetDoubleArray().data(), 3);
    view->UpdateVTKObjects();
  }
}

} // namespace display
