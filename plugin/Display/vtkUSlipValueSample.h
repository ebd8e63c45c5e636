// A few thousand of an array's values from each rank, brought to the client to set a colour range.
#ifndef vtkUSlipValueSample_h
#define vtkUSlipValueSample_h

#include "USlipDisplayModule.h"

#include <vtkPVInformation.h>

#include <string>
#include <vector>

class USLIPDISPLAY_EXPORT vtkUSlipValueSample : public vtkPVInformation {
public:
  static vtkUSlipValueSample* New();
  vtkTypeMacro(vtkUSlipValueSample, vtkPVInformation);

  // A negative component asks for the lengths of vectors.
  void Choose(int port, int association, const char* name, int component);
  const std::vector<double>& GetValues() const { return this->Values; }

  void CopyFromObject(vtkObject* object) override;
  void AddInformation(vtkPVInformation* other) override;
  void CopyToStream(vtkClientServerStream* stream) override;
  void CopyFromStream(const vtkClientServerStream* stream) override;
  void CopyParametersToStream(vtkMultiProcessStream& stream) override;
  void CopyParametersFromStream(vtkMultiProcessStream& stream) override;

private:
  int Port = 0;
  int Association = 0;
  std::string Name;
  int Component = -1;
  std::vector<double> Values;
};

#endif
