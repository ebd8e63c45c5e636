#include "Seeds.h"

#include "Meshes.h"
#include "Results.h"

#include <vtkPointSet.h>

#include <algorithm>
#include <cstring>
#include <set>

namespace uslip {
namespace {

double* Doubles(vtkDataArray* array) {
  return static_cast<double*>(AsOutput(array).data);
}

ArrayPointer CopyPoints(Call& call, const std::vector<vtkDataSet*>& leaves) {
  vtkIdType count = 0;
  for (vtkDataSet* leaf : leaves) {
    count += leaf->GetNumberOfPoints();
  }
  ArrayPointer points = NewArray(call, "Seeds", USLIP_FLOAT64, 3, count);
  double* next = Doubles(points);
  for (vtkDataSet* leaf : leaves) {
    for (vtkIdType i = 0, end = leaf->GetNumberOfPoints(); i < end; ++i, next += 3) {
      leaf->GetPoint(i, next);
    }
  }
  return points;
}

// One message to or from each rank.
struct Messages {
  std::vector<void*> Data;
  std::vector<int64_t> Bytes;

  void Add(vtkDataArray* array, vtkIdType first, vtkIdType end) {
    const vtkIdType tupleBytes = array->GetNumberOfComponents() * array->GetDataTypeSize();
    const bool any = end > first;
    this->Data.push_back(any ? static_cast<char*>(array->GetVoidPointer(0)) + first * tupleBytes
                             : nullptr);
    this->Bytes.push_back(any ? (end - first) * tupleBytes : 0);
  }
};

void Exchange(const Ranks& ranks, const Messages& sent, const Messages& received) {
  const uslip_processes processes = ranks.Processes();
  processes.exchange(processes.data, sent.Data.data(), sent.Bytes.data(), received.Data.data(),
                     received.Bytes.data());
}

} // namespace

Seeds::Seeds(Call& call, const Ranks& ranks, vtkDataObject* source, Repeats repeats)
    : Group(ranks) {
  const std::vector<vtkDataSet*> leaves = Leaves(source);
  auto* lone =
      leaves.size() == 1 && ranks.Count() == 1 ? vtkPointSet::SafeDownCast(leaves[0]) : nullptr;
  ranks.Together([&] {
    this->AllPoints =
        lone ? Contiguous(call, lone->GetPoints()->GetData()) : CopyPoints(call, leaves);
  });
  std::vector<double> counts(ranks.Count());
  counts[ranks.Rank()] = this->AllPoints->GetNumberOfTuples();
  this->OwnStarts = {0};
  for (const double count : ranks.Reduce(counts, vtkCommunicator::SUM_OP)) {
    this->OwnStarts.push_back(this->OwnStarts.back() + static_cast<vtkIdType>(count));
  }
  if (ranks.Count() > 1) {
    this->GatherPoints(call);
  }
  if (ranks.Count() > 1 && repeats == DropRepeats) {
    ranks.Together([&] { this->RemoveRepeats(); });
  }
}

void Seeds::GatherPoints(Call& call) {
  const ArrayPointer own = this->AllPoints;
  this->Group.Together([&] { this->AllPoints = NewArrayLike(call, own, this->OwnStarts.back()); });
  Messages sent;
  Messages received;
  for (int rank = 0; rank < this->Group.Count(); ++rank) {
    sent.Add(own, 0, own->GetNumberOfTuples());
    received.Add(this->AllPoints, this->OwnStarts[rank], this->OwnStarts[rank + 1]);
  }
  Exchange(this->Group, sent, received);
}

void Seeds::RemoveRepeats() {
  using Bits = std::array<std::uint64_t, 3>; // which unlike doubles are ordered even if NaN
  double* points = Doubles(this->AllPoints);
  std::set<Bits> onLowerRanks;
  vtkIdType kept = 0;
  for (int rank = 0; rank < this->Group.Count(); ++rank) {
    std::vector<Bits> onThisRank;
    for (vtkIdType i = this->OwnStarts[rank]; i < this->OwnStarts[rank + 1]; ++i) {
      Bits seed;
      std::memcpy(seed.data(), points + 3 * i, sizeof seed);
      if (onLowerRanks.count(seed) == 0) {
        onThisRank.push_back(seed);
        std::memcpy(points + 3 * kept++, seed.data(), sizeof seed);
      }
    }
    onLowerRanks.insert(onThisRank.begin(), onThisRank.end());
  }
  this->OwnStarts.back() = kept;
}

vtkIdType Seeds::ShareStart(int rank) const {
  return this->OwnStarts.back() * rank / this->Group.Count();
}

uslip_input Seeds::Points() const {
  uslip_input points = AsInput(this->AllPoints);
  const vtkIdType bytes = 3 * this->First() * this->AllPoints->GetDataTypeSize();
  points.data = static_cast<const char*>(points.data) + bytes;
  return points;
}

ArrayPointer Seeds::SendHome(Call& call, vtkDataArray* values) const {
  if (this->Group.Count() == 1) {
    return values;
  }
  const std::vector<vtkIdType>& starts = this->OwnStarts;
  const vtkIdType ownFirst = starts[this->Group.Rank()];
  const vtkIdType ownEnd = starts[this->Group.Rank() + 1];
  const vtkIdType first = this->First();
  ArrayPointer home;
  this->Group.Together([&] { home = NewArrayLike(call, values, ownEnd - ownFirst); });
  Messages sent;
  Messages received;
  for (int rank = 0; rank < this->Group.Count(); ++rank) {
    sent.Add(values, std::max(starts[rank], first) - first,
             std::min(starts[rank + 1], first + this->Count()) - first);
    received.Add(home, std::max(this->ShareStart(rank), ownFirst) - ownFirst,
                 std::min(this->ShareStart(rank + 1), ownEnd) - ownFirst);
  }
  Exchange(this->Group, sent, received);
  return home;
}

} // namespace uslip
