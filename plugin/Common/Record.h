// What readers and USlip tell the filters downstream, as field data. Users save it with their
// data, so its arrays and their meanings are a released format: see docs/slippage.md.
#ifndef USlipRecord_h
#define USlipRecord_h

#include "Meshes.h"
#include "Ranks.h"

#include <uslip/units.h>

#include <array>
#include <string>

namespace uslip {

struct Record {
  uslip_geometry Geometry = USLIP_AUTOMATIC;
  std::array<double, 3> Period{}; ///< along x, y, z, should the axis be periodic; 0 if unknown
  std::array<bool, 3> Periodic{};
  // How Sigma was computed. An empty name means that no such array was used.
  uslip_units Units = uslip_default_units();
  std::string ResistivityArray;
  std::string SuppliedCurlB;
  std::string NonIdealTerm;
};

/// Replaces any record in `data`. The bounds are those of all its pieces together.
void WriteRecord(vtkDataObject* data, const Record& record, const Bounds& bounds);

/// The record of a grid that is part of a lattice, and of which only the geometry is known.
void WriteLatticeRecord(vtkDataObject* data, const uslip_lattice& whole);

/// A field array of one value.
void SetFieldNumber(vtkDataObject* data, const char* name, double value);

/// The record in `data` if it was written for these bounds, otherwise an empty one: filters that
/// crop or move a grid pass field data on unchanged. Every rank gets the same answer.
Record ReadRecord(Call& call, const Ranks& ranks, vtkDataObject* data, const Bounds& bounds);

/// The bounds of the leaves of all ranks.
Bounds WholeBounds(const Ranks& ranks, const std::vector<vtkDataSet*>& leaves);

} // namespace uslip

#endif
