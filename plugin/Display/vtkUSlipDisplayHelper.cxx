#include "vtkUSlipDisplayHelper.h"

#include "ColourMap.h"
#include "FirstDisplay.h"

#include <vtkCommand.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyIterator.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMViewProxy.h>

#include <algorithm>
#include <list>

vtkStandardNewMacro(vtkUSlipDisplayHelper);

namespace {

class Watcher {
public:
  void WatchSession(vtkSMSessionProxyManager* manager) {
    if (!this->IsNew(manager)) {
      return;
    }
    manager->AddObserver(vtkCommand::RegisterEvent, this, &Watcher::OnRegister);
    vtkNew<vtkSMProxyIterator> views;
    views->SetSessionProxyManager(manager);
    views->SetModeToOneGroup();
    for (views->Begin("views"); !views->IsAtEnd(); views->Next()) {
      this->WatchView(views->GetProxy());
    }
  }

private:
  bool IsNew(vtkObject* object) {
    this->Watched.remove(nullptr);
    const bool isNew = std::count(this->Watched.begin(), this->Watched.end(), object) == 0;
    if (isNew) {
      this->Watched.emplace_back(object);
    }
    return isNew;
  }

  void WatchView(vtkSMProxy* view) {
    if (vtkSMViewProxy::SafeDownCast(view) && this->IsNew(view)) {
      view->AddObserver(vtkCommand::StartEvent, this, &Watcher::OnRender);
    }
  }

  // What comes from a saved state is as the user left it.
  void OnRegister(vtkObject* caller, unsigned long, void* data) {
    const auto* added = static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(data);
    if (!added || !added->Proxy || !added->GroupName) {
      return;
    }
    const std::string group = added->GroupName;
    const bool isSaved = vtkSMSessionProxyManager::SafeDownCast(caller)->GetInLoadXMLState();
    if (group == "views") {
      this->WatchView(added->Proxy);
    } else if (group == "lookup_tables" && !isSaved && this->IsNew(added->Proxy)) {
      this->Maps.emplace_back(added->Proxy);
    } else if (group == "representations" && !isSaved && display::ApplyHint(added->Proxy)) {
      this->NewDisplays.emplace_back(added->Proxy);
    }
  }

  void OnRender(vtkObject* caller, unsigned long, void* isInteractive) {
    if (isInteractive && *static_cast<int*>(isInteractive)) {
      return;
    }
    auto* view = vtkSMViewProxy::SafeDownCast(caller);
    view->Update();
    this->Maps.remove_if([](const display::ColourMap& map) { return !map.Exists(); });
    for (display::ColourMap& map : this->Maps) {
      map.Refresh(vtkSMPropertyHelper(view, "ViewTime").GetAsDouble());
    }
    const vtkSMPropertyHelper shown(view, "Representations");
    for (unsigned int n = 0; n < shown.GetNumberOfElements(); ++n) {
      vtkSMProxy* one = shown.GetAsProxy(n);
      if (one && std::count(this->NewDisplays.begin(), this->NewDisplays.end(), one) > 0) {
        this->NewDisplays.remove(one);
        display::TurnCamera(view, one);
      }
    }
  }

  std::list<vtkWeakPointer<vtkObject>> Watched;
  std::list<vtkWeakPointer<vtkSMProxy>> NewDisplays; // not yet drawn
  std::list<display::ColourMap> Maps;
};

} // namespace

void vtkUSlipDisplayHelper::PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement*, vtkMTimeType) {
  static auto* const watcher = new Watcher; // never deleted: proxies may call it until the very end
  watcher->WatchSession(proxy->GetSessionProxyManager());
}
