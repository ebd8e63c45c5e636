// The structured grids in a filter's input, and their arrays, described to the core.
#ifndef USlipGrids_h
#define USlipGrids_h

#include "Arrays.h"
#include "Record.h"

#include <uslip/domain.h>

#include <vtkDataSetAttributes.h>

#include <memory>
#include <string>
#include <vector>

namespace uslip {

/// The array that a property names. An empty name means that none was chosen.
struct ArrayChoice {
  std::string Name;
  bool OnCells = false;
};

/// The grid properties that the filters share.
struct GridSettings {
  ArrayChoice MagneticField;
  std::array<bool, 3> Periodic{};
  std::array<double, 3> Period{};
  uslip_geometry Geometry = USLIP_AUTOMATIC;
  bool WallOnly = false; ///< as in uslip_domain_options
};

/// Keeps alive whatever the core borrows, so it may outlive the execution that made it.
class Grids {
public:
  /// Every rank calls this, with its own part of the input. Throws on all if any part is unfit.
  Grids(Call& call, const Ranks& ranks, vtkDataObject* input, const GridSettings& settings);

  const uslip_domain* Domain() const { return this->CoreDomain.get(); }
  /// This rank's grids, in the order of the core's blocks and of Leaves(input).
  const std::vector<vtkSmartPointer<vtkDataSet>>& Blocks() const { return this->BlockList; }
  const std::vector<uslip_block>& CoreBlocks() const { return this->CoreBlockList; }
  const ArrayChoice& MagneticField() const { return this->Field; }
  /// The point data or the cell data of a grid, whichever B is in.
  vtkDataSetAttributes* Attributes(vtkDataSet* grid) const;
  vtkIdType SampleCount(vtkDataSet* grid) const;

  /// The input's record, with the geometry and periods that are now in force.
  const Record& GetRecord() const { return this->CurrentRecord; }
  const Bounds& GetBounds() const { return this->WholeInputBounds; }

  /// Whether this rank's first grid has such an array beside B.
  bool Has(const std::string& name) const;
  /// The named array of each block, or absent ones for an empty name. Throws, on this rank alone,
  /// unless it lies beside B with that many components. `property` is for the message.
  std::vector<uslip_input> Borrow(Call& call, const std::string& name, int components,
                                  const std::string& property);

private:
  uslip_block DescribeMesh(Call& call, vtkDataSet* grid);
  uslip_input Keep(Call& call, vtkDataArray* array);
  uslip_geometry KnownGeometry(const Ranks& ranks) const;
  void CreateDomain(Call& call, const Ranks& ranks, const GridSettings& settings);

  std::vector<vtkSmartPointer<vtkDataSet>> BlockList;
  std::vector<uslip_block> CoreBlockList;
  std::vector<ArrayPointer> KeptArrays;
  std::vector<std::vector<double>> KeptAxes;
  ArrayChoice Field;
  Record CurrentRecord;
  Bounds WholeInputBounds;
  std::shared_ptr<uslip_domain> CoreDomain;
};

} // namespace uslip

#endif
