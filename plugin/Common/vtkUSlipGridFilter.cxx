#include "vtkUSlipGridFilter.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>

#include <cstring>

int vtkUSlipGridFilter::FillInputPortInformation(int, vtkInformation* information) {
  // Any type, so that a composite arrives whole and an unfit input gets our own message.
  information->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

vtkSmartPointer<vtkDataObject> vtkUSlipGridFilter::NewOutput(vtkInformationVector** inputs) {
  vtkDataObject* input = vtkDataObject::GetData(inputs[0]);
  return vtkSmartPointer<vtkDataObject>::Take(input ? input->NewInstance() : nullptr);
}

int vtkUSlipGridFilter::RequestDataObject(vtkInformation*, vtkInformationVector** inputs,
                                          vtkInformationVector* outputs) {
  const vtkSmartPointer<vtkDataObject> wanted = this->NewOutput(inputs);
  vtkDataObject* present = vtkDataObject::GetData(outputs);
  if (wanted && (!present || std::strcmp(present->GetClassName(), wanted->GetClassName()) != 0)) {
    outputs->GetInformationObject(0)->Set(vtkDataObject::DATA_OBJECT(), wanted);
  }
  return wanted ? 1 : 0;
}

int vtkUSlipGridFilter::RequestData(vtkInformation*, vtkInformationVector** inputs,
                                    vtkInformationVector* outputs) {
  vtkDataObject* output = vtkDataObject::GetData(outputs);
  return uslip::Run(this, output, [&](uslip::Call& call) {
    this->Execute(call, uslip::Ranks(outputs->GetInformationObject(0)), inputs, output);
  });
}

uslip::GridSettings vtkUSlipGridFilter::GetGridSettings() {
  uslip::GridSettings settings;
  settings.MagneticField = this->GetArrayChoice(0);
  settings.Periodic = {{this->PeriodicX, this->PeriodicY, this->PeriodicZ}};
  settings.Period = {{this->Period[0], this->Period[1], this->Period[2]}};
  settings.Geometry = static_cast<uslip_geometry>(this->Geometry);
  return settings;
}

uslip::ArrayChoice vtkUSlipGridFilter::GetArrayChoice(int index) {
  vtkInformation* information = this->GetInputArrayInformation(index);
  const char* name = information->Get(vtkDataObject::FIELD_NAME());
  uslip::ArrayChoice choice;
  // The panel's words for no choice arrive as if they were names.
  if (name && std::strcmp(name, "None") != 0 && std::strcmp(name, "Automatic") != 0) {
    choice.Name = name;
    choice.OnCells = information->Get(vtkDataObject::FIELD_ASSOCIATION()) ==
                     vtkDataObject::FIELD_ASSOCIATION_CELLS;
  }
  return choice;
}
