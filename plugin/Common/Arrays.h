// VTK's arrays as the core reads and writes them.
#ifndef USlipArrays_h
#define USlipArrays_h

#include "Call.h"

#include <uslip/array.h>

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <memory>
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

/// Memory for an algorithm's results, which its next execution uses again if nothing else still
/// does. The first touch of fresh memory can take longer than the calculation itself. Small arrays
/// share large slabs, so that they too lie on huge pages.
class ArrayRecycler {
public:
  /// Starts an execution whose results take about this much. Throws if they would not fit.
  void Begin(Call& call, double bytes, const std::string& what);
  /// As NewArray.
  ArrayPointer New(Call& call, const std::string& name, uslip_type type, int components,
                   vtkIdType tuples);
  /// Frees what the execution did not need.
  void End() { this->Spares.clear(); }

private:
  struct Slab {
    std::shared_ptr<char> Memory;
    std::size_t Bytes;
  };
  void OpenSlab(Call& call, std::size_t needed);

  std::vector<Slab> InUse;
  std::vector<Slab> Spares;
  std::size_t Taken = 0; ///< of the newest slab in use
  double Expected = 0;   ///< bytes still to be asked for
};

} // namespace uslip

#endif
