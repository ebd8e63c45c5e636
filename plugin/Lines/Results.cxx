#include "Results.h"

namespace uslip {
namespace {

ArrayPointer Allocate(Call& call, const std::string& name, int vtkType, int components,
                      vtkIdType tuples) {
  ArrayPointer array = ArrayPointer::Take(vtkDataArray::CreateDataArray(vtkType));
  void* memory = uslip_allocate(call.Context(), tuples, components * array->GetDataTypeSize());
  if (!memory) {
    call.Check(USLIP_OUT_OF_MEMORY, "Array '" + name + "'");
  }
  array->SetName(name.c_str());
  array->SetNumberOfComponents(components);
  array->SetVoidArray(memory, tuples * components, 0, vtkDataArray::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(uslip_free);
  return array;
}

} // namespace

ArrayPointer NewArrayLike(Call& call, vtkDataArray* model, vtkIdType tuples) {
  return Allocate(call, model->GetName(), model->GetDataType(), model->GetNumberOfComponents(),
                  tuples);
}

ArrayPointer NewIntegerArray(Call& call, const std::string& name, int vtkType, vtkIdType count) {
  return Allocate(call, name, vtkType, 1, count);
}

uslip_output AddValues(Call& call, vtkFieldData* data, const std::string& name, uslip_type type,
                       int components, vtkIdType tuples) {
  const ArrayPointer array = NewArray(call, name, type, components, tuples);
  data->AddArray(array);
  return AsOutput(array);
}

int32_t* AddCodes(Call& call, vtkFieldData* data, const std::string& name, vtkIdType count) {
  const ArrayPointer array = NewIntegerArray(call, name, VTK_INT, count);
  data->AddArray(array);
  return static_cast<int32_t*>(array->GetVoidPointer(0));
}

} // namespace uslip
