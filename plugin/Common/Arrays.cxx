#include "Arrays.h"

#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>

namespace uslip {
namespace {

// Only VTK's call to free an array's memory shows that no shallow copy still shares it.
thread_local void* memoryToKeep = nullptr;

void FreeUnlessKept(void* memory) {
  if (memory == memoryToKeep) {
    memoryToKeep = nullptr;
  } else {
    uslip_free(memory);
  }
}

std::size_t TupleBytes(uslip_type type, int components) {
  return components * (type == USLIP_FLOAT32 ? sizeof(float) : sizeof(double));
}

ArrayPointer Adopt(void* memory, const std::string& name, uslip_type type, int components,
                   vtkIdType tuples) {
  ArrayPointer array = type == USLIP_FLOAT32 ? ArrayPointer::Take(vtkFloatArray::New())
                                             : ArrayPointer::Take(vtkDoubleArray::New());
  array->SetName(name.c_str());
  array->SetNumberOfComponents(components);
  array->SetVoidArray(memory, tuples * components, 0, vtkDataArray::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(FreeUnlessKept);
  return array;
}

uslip_type TypeOf(vtkDataArray* array) {
  return array->GetDataType() == VTK_FLOAT ? USLIP_FLOAT32 : USLIP_FLOAT64;
}

} // namespace

ArrayPointer NewArray(Call& call, const std::string& name, uslip_type type, int components,
                      vtkIdType tuples) {
  void* memory = uslip_allocate(call.Context(), tuples, TupleBytes(type, components));
  if (!memory) {
    call.Check(USLIP_OUT_OF_MEMORY, "Array '" + name + "'");
  }
  return Adopt(memory, name, type, components, tuples);
}

ArrayPointer Contiguous(Call& call, vtkDataArray* array) {
  if (!array || vtkAOSDataArrayTemplate<double>::FastDownCast(array) ||
      vtkAOSDataArrayTemplate<float>::FastDownCast(array)) {
    return array;
  }
  ArrayPointer copy = NewArray(call, array->GetName() ? array->GetName() : "", TypeOf(array),
                               array->GetNumberOfComponents(), array->GetNumberOfTuples());
  copy->InsertTuples(0, array->GetNumberOfTuples(), 0, array);
  return copy;
}

uslip_input AsInput(vtkDataArray* array) {
  const uslip_output view = AsOutput(array);
  return {view.data, view.type};
}

uslip_output AsOutput(vtkDataArray* array) {
  return array ? uslip_output{array->GetVoidPointer(0), TypeOf(array)} : uslip_output{};
}

void ArrayRecycler::Reclaim() {
  this->DropSpares();
  for (ArrayPointer& array : this->Lent) {
    const Spare spare = {array->GetVoidPointer(0),
                         TupleBytes(TypeOf(array), 1) * array->GetNumberOfValues()};
    memoryToKeep = spare.Memory;
    array = nullptr;
    const bool freed = spare.Memory && !memoryToKeep;
    memoryToKeep = nullptr;
    if (freed) {
      this->Spares.push_back(spare);
    }
  }
  this->Lent.clear();
}

double ArrayRecycler::SpareBytes() const {
  double bytes = 0;
  for (const Spare& spare : this->Spares) {
    bytes += spare.Bytes;
  }
  return bytes;
}

ArrayPointer ArrayRecycler::New(Call& call, const std::string& name, uslip_type type,
                                int components, vtkIdType tuples) {
  // Results are asked for in the same order each time, so the next spare fits or none is any use.
  if (this->NextSpare < this->Spares.size() &&
      this->Spares[this->NextSpare].Bytes == TupleBytes(type, components) * tuples) {
    void* memory = this->Spares[this->NextSpare++].Memory;
    this->Lent.push_back(Adopt(memory, name, type, components, tuples));
  } else {
    this->DropSpares();
    this->Lent.push_back(NewArray(call, name, type, components, tuples));
  }
  return this->Lent.back();
}

void ArrayRecycler::DropSpares() {
  for (; this->NextSpare < this->Spares.size(); ++this->NextSpare) {
    uslip_free(this->Spares[this->NextSpare].Memory);
  }
  this->Spares.clear();
  this->NextSpare = 0;
}

} // namespace uslip
