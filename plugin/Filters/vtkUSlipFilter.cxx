#include "vtkUSlipFilter.h"

#include "Detour.h"
#include "FromVTK.h"
#include "Processes.h"
#include "Requests.h"
#include "ToVTK.h"
#include "Upstream.h"

#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <cstring>
#include <new>

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

bool ReportProgress(void* data, double fraction) {
  auto* algorithm = static_cast<vtkAlgorithm*>(data);
  algorithm->UpdateProgress(fraction);
  return !algorithm->CheckAbort();
}

// The output whose update has caused a request.
vtkInformation* AskedOutput(vtkInformation* request, vtkInformationVector* outputs) {
  const int port = request->Get(Pipeline::FROM_OUTPUT_PORT());
  return outputs->GetInformationObject(port > 0 ? port : 0);
}

} // namespace

vtkUSlipFilter::vtkUSlipFilter(const uslip_filter_type* type) : Detour(new convert::Detour) {
  if (uslip_filter_create(&this->Context, type, &this->Core) != USLIP_OK) {
    throw std::bad_alloc(); // as making any other object would
  }
  this->Context.progress = ReportProgress;
  this->Context.progress_data = static_cast<vtkAlgorithm*>(this);
  this->vtkAlgorithm::SetNumberOfInputPorts(uslip_filter_input_count(this->Core));
  this->vtkAlgorithm::SetNumberOfOutputPorts(uslip_filter_output_count(this->Core));
}

vtkUSlipFilter::~vtkUSlipFilter() {
  uslip_filter_destroy(this->Core);
}

void vtkUSlipFilter::Report(uslip_status status) {
  while (const char* warning = uslip_filter_take_warning(this->Core)) {
    if (this->IsCollective() || convert::IsFirstRank()) {
      vtkWarningMacro(<< warning);
    }
  }
  if (status != USLIP_OK && status != USLIP_CANCELLED && this->Context.message[0]) {
    vtkErrorMacro(<< this->Context.message);
  }
}

void vtkUSlipFilter::SetNumberList(const char* property, std::initializer_list<double> values) {
  this->Report(uslip_filter_set_numbers(&this->Context, this->Core, property, values.begin(),
                                        static_cast<int>(values.size())));
  this->Modified();
}

void vtkUSlipFilter::SetNumbers(const char* property, double a) {
  this->SetNumberList(property, {a});
}

void vtkUSlipFilter::SetNumbers(const char* property, double a, double b) {
  this->SetNumberList(property, {a, b});
}

void vtkUSlipFilter::SetNumbers(const char* property, double a, double b, double c) {
  this->SetNumberList(property, {a, b, c});
}

void vtkUSlipFilter::SetNumbers(const char* property, double a, double b, double c, double d,
                                double e, double f) {
  this->SetNumberList(property, {a, b, c, d, e, f});
}

void vtkUSlipFilter::SetText(const char* property, const char* text) {
  this->Report(uslip_filter_set_text(&this->Context, this->Core, property, text));
  this->Modified();
}

// Not through SetInputArrayToProcess, for which ParaView would average cell data onto points.
void vtkUSlipFilter::ChooseArray(const char* property, int, int, int, int association,
                                 const char* name) {
  const bool onCells = association == vtkDataObject::FIELD_ASSOCIATION_CELLS;
  this->Report(uslip_filter_choose_array(&this->Context, this->Core, property, name,
                                         onCells ? USLIP_ON_CELLS : USLIP_ON_POINTS));
  this->Modified();
}

int vtkUSlipFilter::FillInputPortInformation(int, vtkInformation* information) {
  // Any type, so that a composite arrives whole and an unfit input gets our own message.
  information->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

std::vector<vtkDataObject*> vtkUSlipFilter::InputObjects(vtkInformationVector** inputs) {
  std::vector<vtkDataObject*> objects(this->GetNumberOfInputPorts());
  for (std::size_t port = 0; port < objects.size(); ++port) {
    objects[port] = vtkDataObject::GetData(inputs[port]);
  }
  return objects;
}

int vtkUSlipFilter::RequestDataObject(vtkInformation*, vtkInformationVector** inputs,
                                      vtkInformationVector* outputs) {
  uslip_filter_outline(&this->Context, this->Core, this->Outlines);
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    const auto wanted = convert::NewOutput(this->Outlines[port], this->InputObjects(inputs));
    if (!wanted) {
      return 0;
    }
    vtkDataObject* present = vtkDataObject::GetData(outputs, port);
    if (!present || std::strcmp(present->GetClassName(), wanted->GetClassName()) != 0) {
      outputs->GetInformationObject(port)->Set(vtkDataObject::DATA_OBJECT(), wanted);
    }
  }
  return 1;
}

// This runs whenever a property or anything upstream changes, but not when only the time does.
int vtkUSlipFilter::RequestInformation(vtkInformation*, vtkInformationVector** inputs,
                                       vtkInformationVector* outputs) {
  uslip_times given[USLIP_MOST_PORTS]{};
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    given[port] = convert::TimesOf(inputs[port]->GetInformationObject(0));
  }
  uslip_times times;
  this->Report(uslip_filter_schedule(&this->Context, this->Core, given, &times));
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    const uslip_outline& outline = this->Outlines[port];
    const bool isCopy = outline.copy_of != USLIP_NO_PORT;
    vtkInformation* output = outputs->GetInformationObject(port);
    convert::PublishTimes(times, output);
    convert::PublishMesh(
        outline, isCopy ? inputs[outline.copy_of]->GetInformationObject(0) : nullptr, output);
  }
  return 1;
}

int vtkUSlipFilter::RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                                        vtkInformationVector* outputs) {
  vtkInformation* asked = AskedOutput(request, outputs);
  const double time = this->Detour->NextTime(this, this->Core, convert::TimeAskedOf(asked));
  const bool share = convert::ProcessesFor(asked).count > 1;
  for (int port = 0; port < this->GetNumberOfInputPorts(); ++port) {
    convert::AskForWholeMesh(inputs[port]->GetInformationObject(0), time, share,
                             this->Outlines[0].copy_of == port);
  }
  return 1;
}

uslip_status vtkUSlipFilter::Run(const std::vector<vtkDataObject*>& inputs, vtkInformation* asked) {
  int64_t extent[6];
  uslip_request request = {nullptr, convert::TimeAskedOf(asked),
                           convert::ExtentAskedOf(asked, extent) ? extent : nullptr,
                           this->IsCollective() ? convert::ProcessesFor(asked) : uslip_processes{}};
  std::deque<convert::Description> descriptions;
  uslip_dataset datasets[USLIP_MOST_PORTS]{};
  try {
    for (std::size_t port = 0; port < inputs.size(); ++port) {
      descriptions.emplace_back(inputs[port], convert::LookUpstream(this, port));
      datasets[port] = descriptions.back().Dataset();
    }
    request.inputs = datasets;
  } catch (const std::bad_alloc&) {
    request.inputs = nullptr; // the core then stops every rank
  }
  return uslip_filter_run(&this->Context, this->Core, &request);
}

bool vtkUSlipFilter::MakeOutputs(vtkInformationVector** inputs, vtkInformationVector* outputs,
                                 vtkInformation* asked) {
  const std::vector<vtkDataObject*> objects = this->InputObjects(inputs);
  const uslip_status status = this->Run(objects, asked);
  const bool madeWhole = this->IsCollective() && convert::ProcessesFor(asked).count <= 1;
  const bool unfinished = uslip_filter_is_unfinished(this->Core);
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    vtkDataObject* output = vtkDataObject::GetData(outputs, port);
    output->Initialize();
    if (status == USLIP_OK && !unfinished) {
      convert::FillOutput(this->Outlines[port], *uslip_filter_output(this->Core, port), objects,
                          output);
    }
    if (madeWhole) {
      convert::KeepPiece(outputs->GetInformationObject(port));
    }
  }
  if (status != USLIP_OK) {
    this->AbortExecute = 0; // VTK leaves it set, which would cancel every later run too
  }
  this->Report(status);
  return unfinished;
}

// The result is 1 even after an error: on 0, VTK would add errors of its own.
int vtkUSlipFilter::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                vtkInformationVector* outputs) {
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port) {
    convert::ReleaseCopyOf(outputs->GetInformationObject(port));
  }
  const bool again = this->Detour->IsPassing()
                         ? this->Detour->Pass(outputs)
                         : this->MakeOutputs(inputs, outputs, AskedOutput(request, outputs)) ||
                               this->Detour->Finish(this, outputs);
  request->Remove(Pipeline::CONTINUE_EXECUTING());
  if (again) {
    request->Set(Pipeline::CONTINUE_EXECUTING(), 1);
  }
  return 1;
}
