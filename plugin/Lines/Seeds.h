// The points of a seed source, shared out among the ranks wherever they happen to be.
#ifndef USlipSeeds_h
#define USlipSeeds_h

#include "Arrays.h"
#include "Ranks.h"

#include <vtkDataObject.h>

#include <vector>

namespace uslip {

/// Seeds are numbered rank by rank and leaf by leaf. Each rank traces one run of them, its share.
class Seeds {
public:
  enum Repeats {
    KeepRepeats,
    DropRepeats ///< leave out each seed that a lower rank has too, as where pieces meet
  };

  /// Every rank calls this, with its own part of the source.
  Seeds(Call& call, const Ranks& ranks, vtkDataObject* source, Repeats repeats);

  vtkIdType First() const { return this->ShareStart(this->Group.Rank()); }
  vtkIdType Count() const { return this->ShareStart(this->Group.Rank() + 1) - this->First(); }
  /// x, y, z of the seeds in this rank's share.
  uslip_input Points() const;

  /// From values for this rank's share, values for its own part of the source. Every rank calls
  /// this; repeats must have been kept.
  ArrayPointer SendHome(Call& call, vtkDataArray* values) const;

private:
  vtkIdType ShareStart(int rank) const;
  void GatherPoints(Call& call);
  void RemoveRepeats();

  Ranks Group;
  ArrayPointer AllPoints;
  std::vector<vtkIdType> OwnStarts; // of each rank's part of the source, and then the total
};

} // namespace uslip

#endif
