#include "vtkUSlipSeriesReader.h"

#include <vtkDataObjectTypes.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMultiProcessController.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <cmath>

using Pipeline = vtkStreamingDemandDrivenPipeline;

namespace {

void PublishTimes(const uslip::Series& series, vtkInformation* information) {
  information->Remove(Pipeline::TIME_STEPS());
  information->Remove(Pipeline::TIME_RANGE());
  std::vector<double> times;
  for (const uslip::Series::Step& step : series.Steps()) {
    times.push_back(step.Time);
  }
  if (!times.empty() && !std::isnan(times[0])) {
    const double range[] = {times.front(), times.back()};
    information->Set(Pipeline::TIME_STEPS(), times.data(), times.size());
    information->Set(Pipeline::TIME_RANGE(), range, 2);
  }
}

} // namespace

vtkUSlipSeriesReader::vtkUSlipSeriesReader() {
  this->SetNumberOfInputPorts(0);
}

void vtkUSlipSeriesReader::AddFileName(const char* path) {
  if (path && *path) {
    this->FileNames.emplace_back(path);
    this->SeriesIsStale = true;
    this->Modified();
  }
}

void vtkUSlipSeriesReader::RemoveAllFileNames() {
  this->FileNames.clear();
  this->SeriesIsStale = true;
  this->Modified();
}

void vtkUSlipSeriesReader::SetFindSeries(bool find) {
  if (find != this->FindSeries) {
    this->FindSeries = find;
    this->SeriesIsStale = true;
    this->Modified();
  }
}

vtkMTimeType vtkUSlipSeriesReader::GetMTime() {
  return std::max(this->Superclass::GetMTime(), this->PointArraySelection->GetMTime());
}

bool vtkUSlipSeriesReader::Piece::HasExtent() const {
  const uslip::Extent& e = this->Extent;
  return e[0] <= e[1] && e[2] <= e[3] && e[4] <= e[5];
}

void vtkUSlipSeriesReader::WarnOnce(uslip::Call& call, const std::string& message,
                                    const std::string& path) {
  vtkMultiProcessController* ranks = vtkMultiProcessController::GetGlobalController();
  if (!message.empty() && message != this->LastWarning &&
      (!ranks || ranks->GetLocalProcessId() == 0)) {
    call.Warn(path.empty() ? message : "'" + path + "': " + message);
    this->LastWarning = message;
  }
}

void vtkUSlipSeriesReader::RequireOutline(const Outline& outline) const {
  if (this->OutlinePath.empty()) {
    throw uslip::Error("The file has changed since it was opened. Use File > Reload Files.");
  }
  if (outline.DataType != this->SeriesOutline.DataType ||
      outline.WholeExtent != this->SeriesOutline.WholeExtent) {
    throw uslip::Error("Its grid is not that of '" + this->OutlinePath +
                       "', in the same series. Open it on its own.");
  }
}

void vtkUSlipSeriesReader::UpdateSeries(uslip::Call& call) {
  if (this->SeriesIsStale) {
    this->Series = uslip::Series(this->FileNames, this->FindSeries, [&](const std::string& path) {
      return this->ReadTime(call, path);
    });
    this->SeriesIsStale = false;
    this->LastWarning.clear();
    this->WarnOnce(call, this->Series.Omissions());
  }
}

// From the named file, or else from the first that can be read. Faults are reported later, by the
// step that has them.
void vtkUSlipSeriesReader::UpdateOutline(uslip::Call& call) {
  this->SeriesOutline = Outline();
  this->OutlinePath.clear();
  const std::vector<uslip::Series::Step>& steps = this->Series.Steps();
  for (std::size_t i = 0; !steps.empty() && i <= steps.size(); ++i) {
    const std::string& path = (i == 0 ? this->Series.Named() : steps[i - 1]).Path;
    try {
      this->SeriesOutline = this->ReadOutline(call, path);
      this->OutlinePath = path;
      return;
    } catch (const uslip::Error&) {
      continue;
    }
  }
}

int vtkUSlipSeriesReader::RequestDataObject(vtkInformation*, vtkInformationVector**,
                                            vtkInformationVector* outputs) {
  uslip::Run(this, nullptr, [this](uslip::Call& call) {
    this->UpdateSeries(call);
    this->UpdateOutline(call);
  });
  const int type = this->SeriesOutline.DataType;
  vtkDataObject* present = vtkDataObject::GetData(outputs);
  if (!present || present->GetDataObjectType() != type) {
    const auto wanted =
        vtkSmartPointer<vtkDataObject>::Take(vtkDataObjectTypes::NewDataObject(type));
    outputs->GetInformationObject(0)->Set(vtkDataObject::DATA_OBJECT(), wanted);
  }
  return 1;
}

int vtkUSlipSeriesReader::RequestInformation(vtkInformation*, vtkInformationVector**,
                                             vtkInformationVector* outputs) {
  vtkInformation* information = outputs->GetInformationObject(0);
  PublishTimes(this->Series, information);
  for (const std::string& name : this->SeriesOutline.Arrays) {
    this->PointArraySelection->AddArray(name.c_str());
  }
  if (vtkDataObject::GetData(information)->GetExtentType() == VTK_3D_EXTENT) {
    information->Set(Pipeline::WHOLE_EXTENT(), this->SeriesOutline.WholeExtent.data(), 6);
    information->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
    information->Remove(CAN_HANDLE_PIECE_REQUEST());
  } else {
    information->Remove(Pipeline::WHOLE_EXTENT());
    information->Remove(CAN_PRODUCE_SUB_EXTENT());
    information->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  }
  this->LastError.clear();
  return 1;
}

void vtkUSlipSeriesReader::ReadStep(uslip::Call& call, const uslip::Series::Step& step,
                                    vtkInformation* information) {
  Piece piece = {this->SeriesOutline.WholeExtent, Pipeline::GetUpdatePiece(information),
                 std::max(1, Pipeline::GetUpdateNumberOfPieces(information))};
  if (information->Has(CAN_PRODUCE_SUB_EXTENT()) && information->Has(Pipeline::UPDATE_EXTENT())) {
    information->Get(Pipeline::UPDATE_EXTENT(), piece.Extent.data());
  }
  vtkDataObject* output = vtkDataObject::GetData(information);
  try {
    this->Read(call, step.Path, piece, output);
  } catch (const uslip::Error& error) {
    const std::string message = *error.what() ? "'" + step.Path + "': " + error.what() : "";
    // An empty grid does not cover the extent that was asked for, so the pipeline asks again for
    // every filter and view. Once is enough to be told.
    const bool repeated = message == this->LastError;
    this->LastError = message;
    throw uslip::Error(repeated ? "" : message);
  }
  this->LastError.clear();
  if (!std::isnan(step.Time)) {
    output->GetInformation()->Set(vtkDataObject::DATA_TIME_STEP(), step.Time);
  }
}

int vtkUSlipSeriesReader::RequestData(vtkInformation*, vtkInformationVector**,
                                      vtkInformationVector* outputs) {
  vtkInformation* information = outputs->GetInformationObject(0);
  return uslip::Run(this, vtkDataObject::GetData(information), [&](uslip::Call& call) {
    if (this->Series.Steps().empty()) {
      throw uslip::Error("There is no file to read. Set FileNames.");
    }
    const bool timed = information->Has(Pipeline::UPDATE_TIME_STEP());
    this->ReadStep(call,
                   timed ? this->Series.Nearest(information->Get(Pipeline::UPDATE_TIME_STEP()))
                         : this->Series.Named(),
                   information);
  });
}
