/**
 * @class vtkUSlipPrepareField
 * @brief Brings another code's field into real space and Cartesian components.
 *
 * Array 0 is a vector, and arrays 1 to 3 are its components as scalars.
 */
#ifndef vtkUSlipPrepareField_h
#define vtkUSlipPrepareField_h

#include "USlipFieldsModule.h"
#include "vtkUSlipGridFilter.h"

#ifndef __VTK_WRAP__
#include "FieldSource.h"
#endif

class USLIPFIELDS_EXPORT vtkUSlipPrepareField : public vtkUSlipGridFilter {
public:
  static vtkUSlipPrepareField* New();
  vtkTypeMacro(vtkUSlipPrepareField, vtkUSlipGridFilter);

  vtkSetStdStringFromCharMacro(ResultName);
  vtkSetMacro(Coordinates, int);
  vtkSetMacro(SphericalAxes, int);
  vtkSetMacro(CylindricalAxes, int);
  vtkSetMacro(Degrees, bool);
  vtkSetMacro(RadialAxis, int);
  vtkSetMacro(PolarAxis, int);

  vtkSetMacro(Basis, int);
  vtkSetMacro(ComponentOrder, int);
  vtkSetMacro(ThetaComponent, int);
  vtkSetMacro(ConvertOtherVectors, bool);

protected:
  vtkUSlipPrepareField() = default;

#ifndef __VTK_WRAP__
  vtkSmartPointer<vtkDataObject> NewOutput(vtkInformationVector** inputs) override;
  void Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
               vtkDataObject* output) override;
#endif

private:
#ifndef __VTK_WRAP__
  bool InputIsBox() const {
    return this->Coordinates != 0;
  }
  uslip_box_meaning GetBoxMeaning() const;
  uslip_components GetComponents(const uslip::FieldSource& source, vtkDataSet* grid) const;
#endif

  std::string ResultName = "B";
  int Coordinates = 0;
  int SphericalAxes = 0;
  int CylindricalAxes = 0;
  bool Degrees = false;
  int RadialAxis = 0;
  int PolarAxis = 0;
  int Basis = 0;
  int ComponentOrder = 0;
  int ThetaComponent = 0;
  bool ConvertOtherVectors = true;
};

#endif
