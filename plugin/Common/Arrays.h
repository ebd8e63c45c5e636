// VTK's arrays as the core reads and writes them.
#ifndef USlipArrays_h
#define USlipArrays_h

#include "Call.h"

#include <uslip/array.h>

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

namespace uslip {

using ArrayPointer = vtkSmartPointer<vtkDataArray>;

/// An uninitialised float or double array in the core's memory. Throws if it does not fit.
ArrayPointer NewArray(Call& call, const std::string& name, uslip_type type, int components,
                      vtkIdType tuples);

/// The array itself if it is contiguous float or double (or null); otherwise a copy that is.
ArrayPointer Contiguous(Call& call, vtkDataArray* array);

/// Views of an array from NewArray or Contiguous. A null array gives an absent one.
uslip_input AsInput(vtkDataArray* array);
uslip_output AsOutput(vtkDataArray* array);

/// Lets an algorithm write into the memory of its previous results, once nothing else uses them.
/// The first touch of fresh memory can take longer than the calculation itself.
class ArrayRecycler {
public:
  ArrayRecycler() = default;
  ArrayRecycler(const ArrayRecycler&) = delete;
  ArrayRecycler& operator=(const ArrayRecycler&) = delete;
  ~ArrayRecycler() { this->DropSpares(); }

  /// Lets go of the arrays handed out so far, keeping the memory that this frees as spares.
  void Reclaim();
  double SpareBytes() const;
  /// As NewArray, using a spare of the right size if there is one.
  ArrayPointer New(Call& call, const std::string& name, uslip_type type, int components,
                   vtkIdType tuples);
  void DropSpares();

private:
  struct Spare {
    void* Memory;
    std::size_t Bytes;
  };
  std::vector<ArrayPointer> Lent;
  std::vector<Spare> Spares;
  std::size_t NextSpare = 0;
};

} // namespace uslip

#endif
