#include "Series.h"

#include "Call.h"

#include <uslip/series.h>

#include <vtksys/Directory.hxx>

#include <algorithm>
#include <cmath>

namespace uslip {

std::vector<std::string> FindSiblings(const std::string& path) {
  const std::string folder = path.substr(0, path.rfind('/') + 1);
  const std::string name = path.substr(folder.size());
  std::vector<std::string> paths = {path};
  vtksys::Directory listing;
  listing.Load(folder.empty() ? "." : folder);
  for (unsigned long i = 0; i < listing.GetNumberOfFiles(); ++i) {
    if (listing.GetFile(i) != name && uslip_same_series(name.c_str(), listing.GetFile(i))) {
      paths.push_back(folder + listing.GetFile(i));
    }
  }
  // Shorter first, so that 9 comes before 10.
  std::sort(paths.begin(), paths.end(), [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  return paths;
}

Series::Series(const std::vector<std::string>& named, bool findSiblings, const Clock& clock) {
  for (const std::string& path : named) {
    this->Add(path, clock);
  }
  if (this->StepList.empty()) {
    // Reading it will fail again, and give the user one error in place of many warnings.
    this->Omitted.clear();
    this->StepList.assign(named.empty() ? 0 : 1, {named.empty() ? "" : named[0], NAN});
    return;
  }
  this->NamedPath = this->StepList[0].Path;
  if (findSiblings && named.size() == 1) {
    this->StepList.clear();
    for (const std::string& path : FindSiblings(this->NamedPath)) {
      this->Add(path, clock);
    }
  }
  this->Order();
}

void Series::Add(const std::string& path, const Clock& clock) {
  try {
    this->StepList.push_back({path, clock(path)});
  } catch (const Error& error) {
    this->Omitted.push_back("'" + path + "': " + error.what());
  }
}

void Series::Order() {
  std::vector<Step> steps;
  steps.swap(this->StepList);
  const bool untimed =
      std::any_of(steps.begin(), steps.end(), [](const Step& s) { return std::isnan(s.Time); });
  for (std::size_t i = 0; untimed && steps.size() > 1 && i < steps.size(); ++i) {
    steps[i].Time = i;
  }
  // Of files with the same time, the named one stays.
  std::stable_partition(steps.begin(), steps.end(),
                        [this](const Step& step) { return step.Path == this->NamedPath; });
  std::stable_sort(steps.begin(), steps.end(),
                   [](const Step& a, const Step& b) { return a.Time < b.Time; });
  for (const Step& step : steps) {
    if (this->StepList.empty() || step.Time != this->StepList.back().Time) {
      this->StepList.push_back(step);
    } else {
      this->Omitted.push_back("'" + step.Path + "': It has the same time as '" +
                              this->StepList.back().Path + "'. Open it on its own to see it.");
    }
  }
}

const Series::Step& Series::Named() const {
  const auto found =
      std::find_if(this->StepList.begin(), this->StepList.end(),
                   [this](const Step& step) { return step.Path == this->NamedPath; });
  return found != this->StepList.end() ? *found : this->StepList[0];
}

const Series::Step& Series::Nearest(double time) const {
  std::size_t i = 0;
  while (i + 1 < this->StepList.size() &&
         time > (this->StepList[i].Time + this->StepList[i + 1].Time) / 2) {
    ++i;
  }
  return this->StepList[i];
}

std::string Series::Omissions() const {
  if (this->Omitted.empty()) {
    return "";
  }
  const std::size_t count = this->Omitted.size();
  return "The time series leaves out " +
         (count > 1 ? std::to_string(count) + " files. The first is " : "") + this->Omitted[0];
}

} // namespace uslip
