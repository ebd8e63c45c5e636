// One of ParaView's colour maps, which gets the core's colours until the user changes it.
//
// ParaView's settings can hold a map for each array name, but not a range that depends on the data,
// and they would be saved as the user's own. So the map is set just before a view is drawn. By then
// a script has made any choices of its own.
#ifndef USLIP_DISPLAY_COLOUR_MAP_H
#define USLIP_DISPLAY_COLOUR_MAP_H

#include <vtkSMProxy.h>
#include <vtkWeakPointer.h>

#include <string>
#include <vector>

namespace display {

class ColourMap {
public:
  // Takes a map that ParaView has just made.
  explicit ColourMap(vtkSMProxy* table);
  ~ColourMap();
  ColourMap(const ColourMap&) = delete;
  ColourMap& operator=(const ColourMap&) = delete;

  bool Exists() const { return this->Table != nullptr; }

  // Brings it up to date with what is visible, for a view that is about to show this time.
  void Refresh(double time);

private:
  void OnChange(vtkObject*, unsigned long, void* property);
  bool WasOnlyFittedToData() const;
  void SetColours(const std::string& array, const std::vector<vtkSMProxy*>& displays);
  void SuspendLogScale();
  void ResumeLogScale();
  void WatchForRescaling();

  vtkWeakPointer<vtkSMProxy> Table;
  unsigned long Observer;
  std::vector<double> Points; // as last seen: a value, red, green and blue for each
  std::vector<double> Shown;  // a summary of the data that the range was last checked against
  double Time = 0;
  bool HasOurColours = false;
  bool IsUsers = false;
  bool IsChanging = false; // by us
  bool IsLogSuspended = false;
};

} // namespace display

#endif
