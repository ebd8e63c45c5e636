#include "Arrays.h"

#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>

#include <algorithm>
#include <new>

namespace uslip {
namespace {

// An array in a slab is preceded by a cache line that holds its share in the slab. VTK gives that
// up when it frees the array's memory, which is after the last shallow copy has gone.
using Share = std::shared_ptr<char>;
const std::size_t CacheLine = 64;
const double LargestSharedSlab = 32 << 20;

void GiveUpShare(void* values) {
  auto* share = reinterpret_cast<Share*>(static_cast<char*>(values) - CacheLine);
  const Share last = std::move(*share); // may free the very line that it came from
  share->~Share();
}

std::size_t TupleBytes(uslip_type type, int components) {
  return components * (type == USLIP_FLOAT32 ? sizeof(float) : sizeof(double));
}

ArrayPointer Adopt(void* memory, void (*release)(void*), const std::string& name, uslip_type type,
                   int components, vtkIdType tuples) {
  ArrayPointer array = type == USLIP_FLOAT32 ? ArrayPointer::Take(vtkFloatArray::New())
                                             : ArrayPointer::Take(vtkDoubleArray::New());
  array->SetName(name.c_str());
  array->SetNumberOfComponents(components);
  array->SetVoidArray(memory, tuples * components, 0, vtkDataArray::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(release);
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
  return Adopt(memory, uslip_free, name, type, components, tuples);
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

void ArrayRecycler::Begin(Call& call, double bytes, const std::string& what) {
  this->Expected = bytes;
  this->Spares.clear();
  for (const Slab& slab : this->InUse) {
    if (slab.Memory.use_count() == 1) {
      this->Spares.push_back(slab);
      bytes -= slab.Bytes;
    }
  }
  this->InUse.clear();
  call.Check(uslip_require_memory(call.Context(), bytes, what.c_str()));
}

void ArrayRecycler::OpenSlab(Call& call, std::size_t needed) {
  const double roomy = std::min(1.25 * this->Expected + 4096, LargestSharedSlab);
  const std::size_t bytes = needed > roomy / 8 ? needed : static_cast<std::size_t>(roomy);
  const auto spare = std::find_if(this->Spares.begin(), this->Spares.end(),
                                  [bytes](const Slab& slab) { return slab.Bytes == bytes; });
  this->Taken = 0;
  if (spare != this->Spares.end()) {
    this->InUse.push_back(*spare);
    this->Spares.erase(spare);
    return;
  }
  this->Spares.clear(); // the sizes have changed, so they would only take up room
  void* memory = uslip_allocate(call.Context(), bytes, 1);
  call.Check(memory ? USLIP_OK : USLIP_OUT_OF_MEMORY);
  this->InUse.push_back({Share(static_cast<char*>(memory), uslip_free), bytes});
}

ArrayPointer ArrayRecycler::New(Call& call, const std::string& name, uslip_type type,
                                int components, vtkIdType tuples) {
  const std::size_t bytes = TupleBytes(type, components) * tuples;
  const std::size_t needed = CacheLine + (bytes + CacheLine - 1) / CacheLine * CacheLine;
  if (this->InUse.empty() || this->Taken + needed > this->InUse.back().Bytes) {
    this->OpenSlab(call, needed);
  }
  char* start = this->InUse.back().Memory.get() + this->Taken;
  this->Taken += needed;
  this->Expected = std::max(0.0, this->Expected - bytes);
  new (start) Share(this->InUse.back().Memory);
  return Adopt(start + CacheLine, GiveUpShare, name, type, components, tuples);
}

} // namespace uslip
