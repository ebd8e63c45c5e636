// The core's tracer for one input, kept between executions so that moving the seeds is quick.
#ifndef USlipTracer_h
#define USlipTracer_h

#include "Grids.h"

#include <uslip/tracer.h>

#include <memory>
#include <string>
#include <vector>

namespace uslip {

class Tracer {
public:
  /// An array beside B that every block has.
  struct Array {
    std::string Name;
    int Components;
    std::vector<uslip_input> Blocks;
  };

  /// Every rank calls this, and gets the whole input: all of its arrays if they are to be sampled,
  /// and otherwise those that lines integrate. Throws on all if it does on any.
  Tracer(Call& call, const Ranks& ranks, vtkDataObject* input, const GridSettings& settings,
         bool samplesArrays);

  /// Whether it would be the same if made afresh.
  bool IsCurrent(const Ranks& ranks, vtkDataObject* input, const GridSettings& settings) const;

  uslip_tracer* Core() const { return this->CoreTracer.get(); }
  /// That of B.
  uslip_type Precision() const;
  bool HasSigma() const { return this->Sigma; }
  bool HasSigmaAlpha() const { return this->SigmaAlpha; }
  /// Empty if all that the voltage needs is there; otherwise the name of an array that is not.
  const std::string& MissingArray() const { return this->Missing; }
  const std::vector<Array>& ArraysToSample() const { return this->Sampled; }

private:
  bool EveryBlockHas(const std::string& name, int components) const;
  void CreateCore(Call& call);
  void BorrowArraysToSample(Call& call);

  GridSettings Settings;
  vtkMTimeType InputTime;
  int RankCount;
  std::unique_ptr<Grids> Whole;
  std::vector<Array> Sampled;
  bool Sigma = false;
  bool SigmaAlpha = false;
  std::string Missing;
  std::shared_ptr<uslip_tracer> CoreTracer; // after what it borrows, so that it goes first
};

} // namespace uslip

#endif
