/**
 * @class vtkUSlipGridFilter
 * @brief Base of the filters that take a magnetic field on structured grids.
 *
 * Holds the grid properties, and takes a composite input whole. Array 0 of
 * SetInputArrayToProcess is the magnetic field.
 */
#ifndef vtkUSlipGridFilter_h
#define vtkUSlipGridFilter_h

#include "USlipCommonModule.h"

#include <vtkDataObjectAlgorithm.h>

#ifndef __VTK_WRAP__
#include "Grids.h"
#endif

class USLIPCOMMON_EXPORT vtkUSlipGridFilter : public vtkDataObjectAlgorithm {
public:
  vtkAbstractTypeMacro(vtkUSlipGridFilter, vtkDataObjectAlgorithm);
  vtkUSlipGridFilter(const vtkUSlipGridFilter&) = delete;
  void operator=(const vtkUSlipGridFilter&) = delete;

  vtkSetMacro(PeriodicX, bool);
  vtkSetMacro(PeriodicY, bool);
  vtkSetMacro(PeriodicZ, bool);
  vtkSetVector3Macro(Period, double);
  vtkSetMacro(Geometry, int);

protected:
  vtkUSlipGridFilter() = default;
  ~vtkUSlipGridFilter() override = default;

#ifndef __VTK_WRAP__
  /// An object of the output's type; by default, the type of the first input.
  virtual vtkSmartPointer<vtkDataObject> NewOutput(vtkInformationVector** inputs);
  /// Fills the output, or throws.
  virtual void Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
                       vtkDataObject* output) = 0;

  uslip::GridSettings GetGridSettings();
  uslip::ArrayChoice GetArrayChoice(int index);
#endif

  int FillInputPortInformation(int port, vtkInformation* information) override;
  int RequestDataObject(vtkInformation* request, vtkInformationVector** inputs,
                        vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

private:
  bool PeriodicX = false;
  bool PeriodicY = false;
  bool PeriodicZ = false;
  double Period[3] = {0, 0, 0};
  int Geometry = 0;
};

#endif
