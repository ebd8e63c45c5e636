// The files of one run, in order of time.
#ifndef USlipSeries_h
#define USlipSeries_h

#include <functional>
#include <string>
#include <vector>

namespace uslip {

/// The file and those beside it whose names differ only in their last number, in order of name.
std::vector<std::string> FindSiblings(const std::string& path);

class Series {
public:
  struct Step {
    std::string Path;
    double Time; ///< NaN for a file on its own that has none
  };
  /// Gives a file's time, or NaN if it has none. Throws if the file cannot be read.
  using Clock = std::function<double(const std::string& path)>;

  Series() = default;
  /// If any of the files has no time, their places in the list stand for all the times.
  Series(const std::vector<std::string>& named, bool findSiblings, const Clock& clock);

  const std::vector<Step>& Steps() const { return this->StepList; }
  /// These two need a series that has steps.
  const Step& Named() const;
  const Step& Nearest(double time) const;

  /// Which files were left out and why; empty if none was.
  std::string Omissions() const;

private:
  void Add(const std::string& path, const Clock& clock);
  void Order();

  std::vector<Step> StepList;
  std::string NamedPath;
  std::vector<std::string> Omitted;
};

} // namespace uslip

#endif
