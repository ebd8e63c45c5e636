/**
 * @class vtkUSlipAdvectFootpoints
 * @brief Carries seeds along the photosphere through a time series.
 *
 * Input 0 has the velocity, which is array 0, and input 1 the seeds. One update may take several
 * passes, each of which asks the inputs for one time.
 */
#ifndef vtkUSlipAdvectFootpoints_h
#define vtkUSlipAdvectFootpoints_h

#include "USlipFootpointsModule.h"
#include "vtkUSlipGridFilter.h"

#ifndef __VTK_WRAP__
#include "Journey.h"
#endif

class USLIPFOOTPOINTS_EXPORT vtkUSlipAdvectFootpoints : public vtkUSlipGridFilter {
public:
  static vtkUSlipAdvectFootpoints* New();
  vtkTypeMacro(vtkUSlipAdvectFootpoints, vtkUSlipGridFilter);

  vtkSetMacro(StartTime, double);
  vtkSetMacro(SteadyDuration, double);

protected:
  vtkUSlipAdvectFootpoints() { this->SetNumberOfInputPorts(2); }

#ifndef __VTK_WRAP__
  vtkSmartPointer<vtkDataObject> NewOutput(vtkInformationVector** inputs) override;
  void Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
               vtkDataObject* output) override;
#endif

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

private:
  double StartTime = 0;
  double SteadyDuration = 1;

#ifndef __VTK_WRAP__
  void ReadStep(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs);

  uslip::Journey Journey;
  double Target = 0; // the time that this update is for; NaN until the input has shown it
  double Asked = 0;  // the time that this pass asked for
  bool Unfinished = false;
  std::vector<double> LastCounts; // so that playing does not repeat a warning at every frame
#endif
};

#endif
