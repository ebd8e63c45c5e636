/**
 * @class vtkUSlip
 * @brief Adds the field-line slippage rate, and what it is made from, to a grid.
 *
 * Arrays 1 to 3 of SetInputArrayToProcess are optional: the resistivity's local factor, a curl of
 * B to use instead of our own, and the non-ideal term.
 */
#ifndef vtkUSlip_h
#define vtkUSlip_h

#include "USlipSlippageModule.h"
#include "vtkUSlipGridFilter.h"

#ifndef __VTK_WRAP__
#include <uslip/slippage.h>
#endif

class USLIPSLIPPAGE_EXPORT vtkUSlip : public vtkUSlipGridFilter {
public:
  static vtkUSlip* New();
  vtkTypeMacro(vtkUSlip, vtkUSlipGridFilter);

  vtkSetMacro(Scheme, int);
  vtkSetMacro(Units, int);
  vtkSetMacro(LengthScale, double);
  vtkSetMacro(FieldScale, double);
  vtkSetMacro(Resistivity, double);
  vtkSetMacro(IncludeResistivityGradient, bool);
  vtkSetMacro(ComputeDecomposition, bool);
  void SetOutputCurlB(bool on) { this->Enable(USLIP_CURL_B, on); }
  void SetOutputAlpha(bool on) { this->Enable(USLIP_ALPHA, on); }
  void SetOutputSigma(bool on) { this->Enable(USLIP_SIGMA, on); }
  void SetOutputSigmaAlpha(bool on) { this->Enable(USLIP_SIGMA_ALPHA, on); }
  void SetOutputSigmaMagnitude(bool on) { this->Enable(USLIP_SIGMA_MAGNITUDE, on); }
  void SetOutputSigmaAlphaMagnitude(bool on) { this->Enable(USLIP_SIGMA_ALPHA_MAGNITUDE, on); }
  void SetOutputCurrentDensity(bool on) { this->Enable(USLIP_CURRENT_DENSITY, on); }

protected:
  vtkUSlip() = default;
  ~vtkUSlip() override = default;

#ifndef __VTK_WRAP__
  void Execute(uslip::Call& call, const uslip::Ranks& ranks, vtkInformationVector** inputs,
               vtkDataObject* output) override;

private:
  using BlockArrays = std::vector<uslip_slippage_arrays>;

  void Enable(uslip_quantity quantity, bool enabled);
  uslip::Record DescribeRun(const uslip::Grids& grids);
  std::vector<uslip_quantity> WantedQuantities(const uslip::Record& run) const;
  void AttachResults(uslip::Call& call, const uslip::Grids& grids, const uslip::Record& run,
                     vtkDataObject* input, vtkDataObject* output, BlockArrays& arrays);

  int Scheme = USLIP_SECOND_ORDER;
  int Units = USLIP_SCALED;
  double LengthScale = 1;
  double FieldScale = 1;
  double Resistivity = 1;
  bool IncludeResistivityGradient = false;
  bool ComputeDecomposition = false;
  std::array<bool, USLIP_QUANTITY_COUNT> Disabled{};
  uslip::ArrayRecycler Recycler;
#endif
};

#endif
