/**
 * @class vtkUSlipFieldLineMap
 * @brief The seed data set, with properties of the field line through each of its points.
 */
#ifndef vtkUSlipFieldLineMap_h
#define vtkUSlipFieldLineMap_h

#include "vtkUSlipTracingFilter.h"

#ifndef __VTK_WRAP__
#include <uslip/map.h>
#endif

class USLIPLINES_EXPORT vtkUSlipFieldLineMap : public vtkUSlipTracingFilter {
public:
  static vtkUSlipFieldLineMap* New();
  vtkTypeMacro(vtkUSlipFieldLineMap, vtkUSlipTracingFilter);

  /// The end code of a wall, or 0 for the usual one.
  vtkSetMacro(Photosphere, int);
  vtkSetMacro(ComputeSquashingFactor, bool);
  vtkSetMacro(ComputeTwist, bool);
  vtkSetMacro(ComputeVoltage, bool);
  vtkSetMacro(ComputeSlip, bool);

protected:
#ifndef __VTK_WRAP__
  vtkSmartPointer<vtkDataObject> NewOutput(vtkInformationVector** inputs) override;
  void Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
               vtkDataObject* output) override;
#endif
  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;

private:
#ifndef __VTK_WRAP__
  uslip_map_arrays MakeRoom(uslip::Call& call, const uslip::Tracer& tracer, vtkIdType count,
                            vtkFieldData* results) const;
#endif

  int Photosphere = 0;
  bool ComputeSquashingFactor = true;
  bool ComputeTwist = true;
  bool ComputeVoltage = true;
  bool ComputeSlip = true;
};

#endif
