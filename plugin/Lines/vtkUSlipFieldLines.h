/**
 * @class vtkUSlipFieldLines
 * @brief One field line per seed, with the slippage rate integrated along it.
 */
#ifndef vtkUSlipFieldLines_h
#define vtkUSlipFieldLines_h

#include "vtkUSlipTracingFilter.h"

class USLIPLINES_EXPORT vtkUSlipFieldLines : public vtkUSlipTracingFilter {
public:
  static vtkUSlipFieldLines* New();
  vtkTypeMacro(vtkUSlipFieldLines, vtkUSlipTracingFilter);

  /// A uslip_direction.
  vtkSetMacro(IntegrationDirection, int);

protected:
#ifndef __VTK_WRAP__
  vtkSmartPointer<vtkDataObject> NewOutput(vtkInformationVector** inputs) override;
  void Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
               vtkDataObject* output) override;
#endif

private:
  int IntegrationDirection = 2;
};

#endif
