// A filter that asks its inputs for other times moves every source upstream of it. If another
// branch of the pipeline leads from one of those to a filter downstream, that branch would be
// computed at the wrong time, without a word. In such a pipeline the filter first asks for the time
// that everybody wants, then makes its detour, and at the end asks for that time again.
#ifndef USlipDetour_h
#define USlipDetour_h

#include <uslip/filter.h>

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkInformationVector.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace convert {

class Detour {
public:
  /// The time to ask the inputs for, in place of uslip_filter_next_time.
  double NextTime(vtkAlgorithm* algorithm, uslip_filter* filter, double wanted);

  /// Whether this execution is only the start of a detour or its end, so the filter must not run.
  bool IsPassing() const { return this->Stage == Leaving || this->Stage == Returning; }

  /// Each gives whether the algorithm must execute again. The second follows a filter's last run.
  bool Pass(vtkInformationVector* outputs);
  bool Finish(vtkAlgorithm* algorithm, vtkInformationVector* outputs);

private:
  enum {
    Home,
    Leaving,
    Away,
    Returning
  } Stage = Home;
  bool AskedOtherTime = false;
  std::vector<vtkSmartPointer<vtkDataObject>> Results; // the pipeline empties its own each time
};

} // namespace convert

#endif
