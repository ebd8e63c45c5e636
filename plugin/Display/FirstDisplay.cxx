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

// Does nothing if the display's data has no such field data.
void CopyField(vtkSMProxy* display, const char* field, vtkSMProxy* to, const char* property) {
  const Property input(display, "Input");
  vtkPVArrayInformation* array = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy())
                                     ->GetDataInformation(input.GetOutputPort())
                                     ->GetArrayInformation(field, vtkDataObject::FIELD);
  for (int c = 0; array && c < array->GetNumberOfComponents(); ++c) {
    Property(to, property, true).Set(c, array->GetComponentRange(c)[0]);
  }
}

void ApplySetting(vtkPVXMLElement* setting, vtkSMProxy* display) {
  const char* name = setting->GetAttributeOrEmpty("name");
  Property property(display, name, true);
  double values[3];
  const int count = setting->GetVectorAttribute("values", 3, values);
  for (int n = 0; n < count; ++n) {
    property.Set(n, values[n]);
  }
  if (const char* array = setting->GetAttribute("array")) {
    property.SetInputArrayToProcess(vtkDataObject::POINT, array);
  }
  if (const char* field = setting->GetAttribute("field")) {
    CopyField(display, field, display, name);
  }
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
  if (!scene) {
    return;
  }
  scene->SynchronizeCameraProperties();
  if (IsUnturned(view)) {
    for (const char* name : {"CameraPosition", "CameraFocalPoint", "CameraViewUp"}) {
      CopyField(display, name, view, name);
    }
    CopyField(display, "CameraFocalPoint", view, "CenterOfRotation");
    view->UpdateVTKObjects();
  }
}

} // namespace display
