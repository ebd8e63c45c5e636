/**
 * @class vtkUSlipPFSS
 * @brief The potential-field source-surface model of a magnetogram or a spherical grid.
 */
#ifndef vtkUSlipPFSS_h
#define vtkUSlipPFSS_h

#include "USlipPFSSModule.h"
#include "vtkUSlipGridFilter.h"

class USLIPPFSS_EXPORT vtkUSlipPFSS : public vtkUSlipGridFilter {
public:
  static vtkUSlipPFSS* New();
  vtkTypeMacro(vtkUSlipPFSS, vtkUSlipGridFilter);

  vtkSetVector3Macro(NumberOfCells, int);
  vtkSetMacro(SourceSurfaceRadius, double);

protected:
  vtkUSlipPFSS() = default;

#ifndef __VTK_WRAP__
  vtkSmartPointer<vtkDataObject> NewOutput(vtkInformationVector** inputs) override;
  void Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
               vtkDataObject* output) override;
#endif

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;

private:
  int NumberOfCells[3] = {60, 180, 360};
  double SourceSurfaceRadius = 2.5;
};

#endif
