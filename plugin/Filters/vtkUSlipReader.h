/**
 * @class vtkUSlipReader
 * @brief Any reader of the core, as a VTK algorithm.
 *
 * It adds file names and the selection of arrays to vtkUSlipFilter.
 */
#ifndef vtkUSlipReader_h
#define vtkUSlipReader_h

#include "vtkUSlipFilter.h"

#include <vtkDataArraySelection.h>
#include <vtkNew.h>

#ifndef __VTK_WRAP__
#include <uslip/reader.h>
#endif

class USLIPFILTERS_EXPORT vtkUSlipReader : public vtkUSlipFilter {
public:
  vtkAbstractTypeMacro(vtkUSlipReader, vtkUSlipFilter);

  int CanReadFile(const char* path);
  void AddFileName(const char* path);
  void RemoveAllFileNames();
  vtkDataArraySelection* GetArraySelection() { return this->ArraySelection; }

  vtkMTimeType GetMTime() override;

protected:
#ifndef __VTK_WRAP__
  explicit vtkUSlipReader(const uslip_filter_type* type) : vtkUSlipFilter(type) {}
#endif

  /// The pipeline may run a reader on some ranks and not on others, so none may wait for another.
  bool IsCollective() const override {
    return false;
  }

  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

private:
  vtkNew<vtkDataArraySelection> ArraySelection;
};

#endif
