/**
 * @class vtkUSlipFilter
 * @brief Any filter of the core, as a VTK algorithm.
 *
 * It converts data objects and passes on properties, and decides nothing. A proxy's XML names each
 * property in `initial_string`, which ParaView gives as the first argument of the command.
 */
#ifndef vtkUSlipFilter_h
#define vtkUSlipFilter_h

#include "USlipFiltersModule.h"

#include <vtkDataObjectAlgorithm.h>

#ifndef __VTK_WRAP__
#include <uslip/filter.h>

#include <initializer_list>
#include <memory>
#include <vector>

namespace convert {
class Detour;
}
#endif

class USLIPFILTERS_EXPORT vtkUSlipFilter : public vtkDataObjectAlgorithm {
public:
  vtkAbstractTypeMacro(vtkUSlipFilter, vtkDataObjectAlgorithm);
  vtkUSlipFilter(const vtkUSlipFilter&) = delete;
  void operator=(const vtkUSlipFilter&) = delete;

  void SetNumbers(const char* property, double a);
  void SetNumbers(const char* property, double a, double b);
  void SetNumbers(const char* property, double a, double b, double c);
  void SetNumbers(const char* property, double a, double b, double c, double d, double e, double f);
  void SetText(const char* property, const char* text);
  /// After the property come the five values of SetInputArrayToProcess.
  void ChooseArray(const char* property, int index, int port, int connection, int association,
                   const char* name);

protected:
#ifndef __VTK_WRAP__
  explicit vtkUSlipFilter(const uslip_filter_type* type);
#endif
  ~vtkUSlipFilter() override;

  /// Whether the ranks run it together. If not, each runs it on its own, and only the first warns.
  virtual bool IsCollective() const {
    return true;
  }

  int FillInputPortInformation(int port, vtkInformation* information) override;
  int RequestDataObject(vtkInformation* request, vtkInformationVector** inputs,
                        vtkInformationVector* outputs) override;
  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestUpdateExtent(vtkInformation* request, vtkInformationVector** inputs,
                          vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

#ifndef __VTK_WRAP__
  /// Passes on the core's warnings, and its error unless the status is USLIP_OK.
  void Report(uslip_status status);

  uslip_context Context{};
  uslip_filter* Core = nullptr;
#endif

private:
#ifndef __VTK_WRAP__
  void SetNumberList(const char* property, std::initializer_list<double> values);
  std::vector<vtkDataObject*> InputObjects(vtkInformationVector** inputs);
  uslip_status Run(const std::vector<vtkDataObject*>& inputs, vtkInformation* asked);
  /// Gives whether the core needs to run again.
  bool MakeOutputs(vtkInformationVector** inputs, vtkInformationVector* outputs,
                   vtkInformation* asked);

  uslip_outline Outlines[USLIP_MOST_PORTS]{};
  std::unique_ptr<convert::Detour> Detour;
#endif
};

#endif
