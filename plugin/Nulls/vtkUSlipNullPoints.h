/**
 * @class vtkUSlipNullPoints
 * @brief The magnetic field's null points, with their spines and fans.
 */
#ifndef vtkUSlipNullPoints_h
#define vtkUSlipNullPoints_h

#include "USlipNullsModule.h"
#include "vtkUSlipGridFilter.h"

class USLIPNULLS_EXPORT vtkUSlipNullPoints : public vtkUSlipGridFilter {
public:
  static vtkUSlipNullPoints* New();
  vtkTypeMacro(vtkUSlipNullPoints, vtkUSlipGridFilter);

protected:
  vtkUSlipNullPoints() = default;

#ifndef __VTK_WRAP__
  vtkSmartPointer<vtkDataObject> NewOutput(vtkInformationVector** inputs) override;
  void Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
               vtkDataObject* output) override;
#endif

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
};

#endif
