// ParaView calls this on the client for each new filter or source of ours. From then on it watches
// the session for new views, displays and colour maps.
#ifndef vtkUSlipDisplayHelper_h
#define vtkUSlipDisplayHelper_h

#include "USlipDisplayModule.h"

#include <vtkSMProxyInitializationHelper.h>

class USLIPDISPLAY_EXPORT vtkUSlipDisplayHelper : public vtkSMProxyInitializationHelper {
public:
  static vtkUSlipDisplayHelper* New();
  vtkTypeMacro(vtkUSlipDisplayHelper, vtkSMProxyInitializationHelper);

  void PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement*, vtkMTimeType) override;
};

#endif
