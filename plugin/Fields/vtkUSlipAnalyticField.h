/**
 * @class vtkUSlipAnalyticField
 * @brief A classic magnetic field on a box, a spherical shell or a cylinder.
 */
#ifndef vtkUSlipAnalyticField_h
#define vtkUSlipAnalyticField_h

#include "USlipFieldsModule.h"

#include <vtkDataObjectAlgorithm.h>

#ifndef __VTK_WRAP__
#include "Call.h"

#include <uslip/analytic.h>

#include <vector>
#endif

class USLIPFIELDS_EXPORT vtkUSlipAnalyticField : public vtkDataObjectAlgorithm {
public:
  static vtkUSlipAnalyticField* New();
  vtkTypeMacro(vtkUSlipAnalyticField, vtkDataObjectAlgorithm);
  vtkUSlipAnalyticField(const vtkUSlipAnalyticField&) = delete;
  void operator=(const vtkUSlipAnalyticField&) = delete;

  vtkSetMacro(Field, int);
  vtkSetMacro(PinchStrength, double);
  vtkSetMacro(TwistRate, double);
  vtkSetMacro(Alpha, double);
  vtkSetMacro(SourceSurfaceRadius, double);
  vtkSetMacro(Tilt, double);
  vtkSetMacro(StretchRate, double);
  vtkSetMacro(ShearRate, double);

  vtkSetMacro(Geometry, int);
  vtkSetVector3Macro(Resolution, int);
  vtkSetMacro(UseCustomBounds, bool);
  vtkSetVector6Macro(Bounds, double);

protected:
  vtkUSlipAnalyticField() { this->SetNumberOfInputPorts(0); }
  ~vtkUSlipAnalyticField() override = default;

  int RequestDataObject(vtkInformation* request, vtkInformationVector** inputs,
                        vtkInformationVector* outputs) override;
  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

private:
#ifndef __VTK_WRAP__
  uslip_analytic_field GetCoreField() const;
  /// Throws if the properties are unfit. The lattice borrows `values`.
  uslip_lattice MakeLattice(uslip::Call& call, std::vector<double>& values) const;
#endif

  int Field = 0;
  double PinchStrength = 0.5;
  double TwistRate = 1;
  double Alpha = 1;
  double SourceSurfaceRadius = 2.5;
  double Tilt = 0;
  double StretchRate = 1;
  double ShearRate = 1;
  int Geometry = 0;
  int Resolution[3] = {64, 64, 64};
  bool UseCustomBounds = false;
  double Bounds[6] = {0, 1, 0, 1, 0, 1};
};

#endif
