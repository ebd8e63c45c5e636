#include "ColourMap.h"

#include "uslip/colours.h"
#include "vtkUSlipValueSample.h"

#include <vtkCommand.h>
#include <vtkNew.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMCoreUtilities.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSettings.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionManager.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace display {
namespace {

using Property = vtkSMPropertyHelper;
using Numbers = std::vector<double>;

constexpr std::size_t POINT = 4; // numbers in a point of a map
constexpr int NEVER = vtkSMTransferFunctionManager::NEVER;

double Top(const Numbers& points) {
  return points[points.size() - POINT];
}

void Set(vtkSMProxy* table, const char* property, const Numbers& values) {
  Property(table, property).Set(values.data(), static_cast<unsigned int>(values.size()));
}

// Moves points to a new range. Each keeps its place along the colour bar.
void Move(Numbers& points, bool fromLog, double bottom, double top, bool toLog) {
  const double first = points[0];
  const double last = Top(points);
  for (std::size_t n = 0; n < points.size(); n += POINT) {
    const double share = fromLog ? std::log(points[n] / first) / std::log(last / first)
                                 : (points[n] - first) / (last - first);
    points[n] = toLog ? bottom * std::pow(top / bottom, share) : bottom + share * (top - bottom);
  }
  points[points.size() - POINT] = top;
}

std::vector<vtkSMProxy*> DisplaysOf(vtkSMProxy* table) {
  std::vector<vtkSMProxy*> displays;
  for (unsigned int n = 0; n < table->GetNumberOfConsumers(); ++n) {
    vtkSMProxy* user = table->GetConsumerProxy(n);
    vtkSMProxy* display = user ? user->GetTrueParentProxy() : nullptr;
    if (display && display->GetProperty("ColorArrayName") &&
        Property(display, "Input", true).GetAsProxy() &&
        std::find(displays.begin(), displays.end(), display) == displays.end()) {
      displays.push_back(display);
    }
  }
  return displays;
}

vtkSMSourceProxy* SourceOf(vtkSMProxy* display) {
  return vtkSMSourceProxy::SafeDownCast(Property(display, "Input").GetAsProxy());
}

std::string ArrayOf(vtkSMProxy* display) {
  const char* name = Property(display, "ColorArrayName").GetInputArrayNameToProcess();
  return name ? name : "";
}

// Null if the display's data has no such array.
vtkPVArrayInformation* InformationOf(vtkSMProxy* display) {
  const int association = Property(display, "ColorArrayName").GetInputArrayAssociation();
  return SourceOf(display)
      ->GetDataInformation(Property(display, "Input").GetOutputPort())
      ->GetArrayInformation(ArrayOf(display).c_str(), association);
}

// Negative for the magnitude.
int ComponentOf(vtkSMProxy* table) {
  return Property(table, "VectorMode").GetAsInt() ? Property(table, "VectorComponent").GetAsInt()
                                                  : -1;
}

// The ends that ParaView's own rescaling would give to each display's data.
Numbers DataEnds(vtkSMProxy* table, const std::vector<vtkSMProxy*>& displays) {
  Numbers ends;
  for (vtkSMProxy* display : displays) {
    vtkPVArrayInformation* array = InformationOf(display);
    if (array && ComponentOf(table) < array->GetNumberOfComponents()) {
      double range[2];
      array->GetComponentFiniteRange(ComponentOf(table), range);
      ends.insert(ends.end(), range, range + 2);
      vtkSMCoreUtilities::AdjustRange(range);
      ends.insert(ends.end(), range, range + 2);
    }
  }
  return ends;
}

bool IsAmong(double value, const Numbers& ends, double span) {
  return std::any_of(ends.begin(), ends.end(),
                     [&](double end) { return std::abs(end - value) <= 1e-9 * span; });
}

// Other data may have arrays with names like ours.
bool ComesFromUSlip(vtkSMProxy* proxy) {
  bool found = std::string(proxy->GetXMLName()).rfind("USlip", 0) == 0;
  for (unsigned int n = 0; n < proxy->GetNumberOfProducers() && !found; ++n) {
    auto* producer = vtkSMSourceProxy::SafeDownCast(proxy->GetProducerProxy(n));
    found = producer && ComesFromUSlip(producer);
  }
  return found;
}

// ParaView leaves a range alone while a series plays. A filter that can hold its choices, and is
// not doing so, makes them afresh at each time, and its range goes with them.
bool FollowsTime(vtkSMProxy* display) {
  vtkSMProxy* source = SourceOf(display);
  return source->GetProperty("HoldChoices") && !Property(source, "HoldChoices").GetAsInt();
}

bool UserHasSavedMap(const std::string& array) {
  vtkSMSettings* settings = vtkSMSettings::GetInstance();
  return settings->HasSetting((".array_lookup_tables." + array).c_str()) ||
         settings->HasSetting((".standard_presets." + array).c_str());
}

Numbers SampleValues(const std::vector<vtkSMProxy*>& displays, int component) {
  Numbers values;
  for (vtkSMProxy* display : displays) {
    vtkNew<vtkUSlipValueSample> sample;
    sample->Choose(static_cast<int>(Property(display, "Input").GetOutputPort()),
                   Property(display, "ColorArrayName").GetInputArrayAssociation(),
                   ArrayOf(display).c_str(), component);
    SourceOf(display)->GatherInformation(sample);
    values.insert(values.end(), sample->GetValues().begin(), sample->GetValues().end());
  }
  return values;
}

void SetCategories(vtkSMProxy* table, const uslip_colours& colours) {
  Property annotations(table, "Annotations");
  annotations.SetNumberOfElements(2 * colours.count);
  Numbers rgb;
  for (int n = 0; n < colours.count; ++n) {
    annotations.Set(2 * n, std::to_string(std::lround(colours.values[n])).c_str());
    annotations.Set(2 * n + 1, colours.labels[n]);
    rgb.insert(rgb.end(), colours.rgb[n], colours.rgb[n] + 3);
  }
  Set(table, "IndexedColors", rgb);
  Set(table, "IndexedOpacities", Numbers(colours.count, 1));
  Property(table, "AnnotationsInitialized").Set(1);
  Property(table, "IndexedLookup").Set(1);
}

void SetScale(vtkSMProxy* table, const uslip_colours& colours) {
  Numbers points;
  for (int n = 0; n < colours.count; ++n) {
    points.push_back(colours.values[n]);
    points.insert(points.end(), colours.rgb[n], colours.rgb[n] + 3);
  }
  Set(table, "RGBPoints", points);
  Property(table, "ColorSpace").Set("Lab");
  Property(table, "UseLogScale").Set(colours.scale == USLIP_LOGARITHMIC_SCALE ? 1 : 0);
  if (vtkSMProxy* opacity = Property(table, "ScalarOpacityFunction").GetAsProxy()) {
    Numbers ramp = Property(opacity, "Points").GetDoubleArray();
    if (ramp.size() > POINT && Top(ramp) > ramp[0]) {
      Move(ramp, false, points[0], Top(points), false);
      Set(opacity, "Points", ramp);
      opacity->UpdateVTKObjects();
    }
  }
}

} // namespace

ColourMap::ColourMap(vtkSMProxy* table)
    : Table(table),
      Observer(table->AddObserver(vtkCommand::PropertyModifiedEvent, this, &ColourMap::OnChange)),
      Points(Property(table, "RGBPoints").GetDoubleArray()) {}

ColourMap::~ColourMap() {
  if (this->Table) {
    this->Table->RemoveObserver(this->Observer);
  }
}

void ColourMap::Refresh(double time) {
  this->ResumeLogScale();
  if (this->IsUsers) {
    return;
  }
  std::vector<vtkSMProxy*> displays;
  for (vtkSMProxy* display : DisplaysOf(this->Table)) {
    if (Property(display, "Visibility").GetAsInt() && uslip_has_colours(ArrayOf(display).c_str()) &&
        ComesFromUSlip(SourceOf(display)) && InformationOf(display)) {
      displays.push_back(display);
    }
  }
  if (displays.empty()) {
    return;
  }
  const Numbers shown = DataEnds(this->Table, displays);
  const bool isHeld = this->HasOurColours && time != this->Time &&
                      std::none_of(displays.begin(), displays.end(), FollowsTime);
  if (shown != this->Shown && !isHeld && !UserHasSavedMap(ArrayOf(displays[0]))) {
    this->SetColours(ArrayOf(displays[0]), displays);
  }
  this->Shown = shown;
  this->Time = time;
}

void ColourMap::SetColours(const std::string& array, const std::vector<vtkSMProxy*>& displays) {
  const int component = ComponentOf(this->Table);
  const bool isComponent =
      component >= 0 && InformationOf(displays[0])->GetNumberOfComponents() > 1;
  Numbers values = SampleValues(displays, component);
  uslip_colours colours;
  uslip_choose_colours(array.c_str(), isComponent, values.data(),
                       static_cast<int64_t>(values.size()), &colours);
  this->IsChanging = true;
  (colours.scale == USLIP_CATEGORIES ? SetCategories : SetScale)(this->Table, colours);
  Property(this->Table, "NanColor").Set(colours.nan_rgb, 3);
  Property(this->Table, "AutomaticRescaleRangeMode").Set(NEVER);
  this->HasOurColours = true;
  this->WatchForRescaling();
}

void ColourMap::OnChange(vtkObject*, unsigned long, void* property) {
  static const std::set<std::string> choices = {
      "RGBPoints",     "UseLogScale", "ColorSpace", "IndexedLookup",
      "IndexedColors", "Annotations", "NanColor",   "AutomaticRescaleRangeMode"};
  const std::string name = property ? static_cast<const char*>(property) : "";
  if (this->IsChanging) {
    return;
  }
  if (name == "ScalarRangeInitialized") {
    this->SuspendLogScale();
  } else if (choices.count(name) > 0) {
    this->IsUsers |= this->HasOurColours || name != "RGBPoints" || !this->WasOnlyFittedToData();
    this->ResumeLogScale();
    this->Points = Property(this->Table, "RGBPoints").GetDoubleArray();
  }
}

// ParaView fits each new map to its data, which is no choice of the user's.
bool ColourMap::WasOnlyFittedToData() const {
  const Numbers points = Property(this->Table, "RGBPoints").GetDoubleArray();
  bool fitted = points.size() == this->Points.size() && points.size() > POINT;
  for (std::size_t n = 0; fitted && n < points.size(); ++n) {
    fitted = n % POINT == 0 || points[n] == this->Points[n];
  }
  if (!fitted) {
    return false;
  }
  Numbers ends = DataEnds(this->Table, DisplaysOf(this->Table));
  const double span = Top(points) - points[0];
  const bool hasData = !ends.empty();
  ends.insert(ends.end(), {this->Points[0], Top(this->Points)}); // a range may only have grown
  return hasData && IsAmong(points[0], ends, span) && IsAmong(Top(points), ends, span);
}

// ParaView warns when it fits a logarithmic map to data with zeros, which rates often have. Before
// any rescaling it sets ScalarRangeInitialized. By keeping that unset we hear of it in time, and
// can make the map linear for the moment.
void ColourMap::WatchForRescaling() {
  const bool isLog = Property(this->Table, "UseLogScale").GetAsInt() != 0;
  const bool isFixed = Property(this->Table, "AutomaticRescaleRangeMode").GetAsInt() == NEVER;
  Property(this->Table, "ScalarRangeInitialized").Set(isLog && isFixed ? 0 : 1);
  this->Table->UpdateVTKObjects();
  this->Points = Property(this->Table, "RGBPoints").GetDoubleArray();
  this->IsChanging = false;
}

void ColourMap::SuspendLogScale() {
  Numbers points = Property(this->Table, "RGBPoints").GetDoubleArray();
  if (!this->HasOurColours || !Property(this->Table, "UseLogScale").GetAsInt() ||
      points.size() <= POINT || points[0] <= 0) {
    return;
  }
  this->IsChanging = this->IsLogSuspended = true;
  Move(points, true, points[0], Top(points), false);
  Set(this->Table, "RGBPoints", points);
  Property(this->Table, "UseLogScale").Set(0);
  this->IsChanging = false;
}

// The data's own 0 gives way to the earlier bottom of the range. A range that the user took down to
// 0 or below stays linear.
void ColourMap::ResumeLogScale() {
  if (!this->IsLogSuspended) {
    return;
  }
  this->IsLogSuspended = false;
  this->IsChanging = true;
  Numbers points = Property(this->Table, "RGBPoints").GetDoubleArray();
  const double top = Top(points);
  const bool isOfData = points[0] == 0 && top > 0 &&
                        IsAmong(top, DataEnds(this->Table, DisplaysOf(this->Table)), top);
  const double bottom = isOfData ? std::min(this->Points[0], top / 10) : points[0];
  if (bottom > 0) {
    Move(points, false, bottom, top, true);
    Set(this->Table, "RGBPoints", points);
    Property(this->Table, "UseLogScale").Set(1);
  }
  this->WatchForRescaling();
}

} // namespace display
