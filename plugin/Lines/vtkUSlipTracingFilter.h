/**
 * @class vtkUSlipTracingFilter
 * @brief Base of the filters that follow field lines from the points of a second input.
 */
#ifndef vtkUSlipTracingFilter_h
#define vtkUSlipTracingFilter_h

#include "USlipLinesModule.h"
#include "vtkUSlipGridFilter.h"

#ifndef __VTK_WRAP__
#include "Tracer.h"
#endif

class USLIPLINES_EXPORT vtkUSlipTracingFilter : public vtkUSlipGridFilter {
public:
  vtkAbstractTypeMacro(vtkUSlipTracingFilter, vtkUSlipGridFilter);
  vtkUSlipTracingFilter(const vtkUSlipTracingFilter&) = delete;
  void operator=(const vtkUSlipTracingFilter&) = delete;

  vtkSetMacro(Tolerance, double);
  vtkSetMacro(MaximumLength, double);
  vtkSetMacro(MaximumSteps, int);
  vtkSetMacro(ComputeTransportedSlip, bool);

protected:
  vtkUSlipTracingFilter();
  ~vtkUSlipTracingFilter() override = default;

#ifndef __VTK_WRAP__
  /// The tracer of the last execution, if the input and the grid properties are as they were.
  const uslip::Tracer& GetTracer(uslip::Call& call, const uslip::Ranks& ranks, vtkDataObject* input,
                                 bool samplesArrays);
  uslip_trace_limits GetLimits() const;
  /// Throws if it is asked for and the input has no Sigma.
  bool WantsTransportedSlip(const uslip::Tracer& tracer) const;
  /// One warning for all ranks, given results that hold the end codes of this rank's lines.
  static void WarnOfUnfinishedLines(const uslip::Call& call, const uslip::Ranks& ranks,
                                    vtkFieldData* results);
#endif

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;

private:
  double Tolerance;
  double MaximumLength;
  int MaximumSteps;
  bool ComputeTransportedSlip = false;
#ifndef __VTK_WRAP__
  std::unique_ptr<uslip::Tracer> LastTracer;
#endif
};

#endif
