#include "vtkUSlipReader.h"

#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cstring>

namespace {

void NoteUnreadPiece(const char* reason, vtkDataObject* output) {
  vtkNew<vtkUnsignedCharArray> text;
  text->SetName(USLIP_UNREAD_PIECE);
  text->SetNumberOfValues(static_cast<vtkIdType>(std::strlen(reason)));
  std::copy_n(reason, text->GetNumberOfValues(), text->GetPointer(0));
  output->GetFieldData()->AddArray(text);
}

} // namespace

int vtkUSlipReader::CanReadFile(const char* path) {
  return uslip_reader_recognises(this->Core, path);
}

void vtkUSlipReader::AddFileName(const char* path) {
  this->Report(uslip_reader_add_file(&this->Context, this->Core, path));
  this->Modified();
}

void vtkUSlipReader::RemoveAllFileNames() {
  uslip_reader_clear_files(this->Core);
  this->Modified();
}

vtkMTimeType vtkUSlipReader::GetMTime() {
  return std::max(this->Superclass::GetMTime(), this->ArraySelection->GetMTime());
}

int vtkUSlipReader::RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                                       vtkInformationVector* outputs) {
  this->Superclass::RequestInformation(request, inputs, outputs);
  for (int index = 0; const char* name = uslip_reader_array_name(this->Core, index); ++index) {
    this->ArraySelection->AddArray(name);
  }
  vtkInformation* output = outputs->GetInformationObject(0);
  output->Remove(CAN_HANDLE_PIECE_REQUEST());
  if (!output->Has(CAN_PRODUCE_SUB_EXTENT())) {
    output->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
  }
  return 1;
}

int vtkUSlipReader::RequestData(vtkInformation* request, vtkInformationVector** inputs,
                                vtkInformationVector* outputs) {
  uslip_reader_clear_selection(this->Core);
  for (int index = 0; index < this->ArraySelection->GetNumberOfArrays(); ++index) {
    if (this->ArraySelection->GetArraySetting(index)) {
      const char* name = this->ArraySelection->GetArrayName(index);
      this->Report(uslip_reader_select_array(&this->Context, this->Core, name));
    }
  }
  vtkInformation* asked = outputs->GetInformationObject(0);
  uslip_reader_set_piece(this->Core, vtkStreamingDemandDrivenPipeline::GetUpdatePiece(asked),
                         vtkStreamingDemandDrivenPipeline::GetUpdateNumberOfPieces(asked));
  const int result = this->Superclass::RequestData(request, inputs, outputs);
  if (const char* reason = uslip_reader_withheld_error(this->Core)) {
    NoteUnreadPiece(reason, vtkDataObject::GetData(asked));
  }
  return result;
}
