// VTK's data objects, described to the core.
#ifndef USlipFromVTK_h
#define USlipFromVTK_h

#include <uslip/dataset.h>

#include <vtkCellArray.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkSmartPointer.h>

#include <array>
#include <deque>
#include <string>
#include <vector>

namespace convert {

/// The data sets that have points: the object itself, or the leaves of a composite.
std::vector<vtkDataSet*> Leaves(vtkDataObject* data);

/// The text that labels an array's units, or null.
const char* LabelOf(vtkDataArray* array);

/// The arrays that say which samples are not data.
inline constexpr const char* MarkArrays[] = {"vtkGhostType", "vtkValidPointMask"};

/// The past of a data object. uslip/upstream.h says what each fact means.
struct Upstream {
  vtkDataObject* WithRecord = nullptr; ///< the nearest data whose field data holds our record
  vtkDataObject* WithLostMarks = nullptr;
  std::vector<double> Motions; ///< nine numbers for each path
  double MotionIsWhole = 0;
  vtkDataObject* Start = nullptr;        ///< of the pipeline
  std::array<double, 3> FirstTimes = {}; ///< all zeros if they are not given
  double StartsAtFileSeries = 0;
  double HasNewSteps = 0;
  std::string Steps;
};

/// Points into the object, which must outlive it. Only arrays that are not contiguous are copied.
class Description {
public:
  Description(vtkDataObject* data, const Upstream& upstream);
  Description(const Description&) = delete;
  Description& operator=(const Description&) = delete;

  const uslip_dataset& Dataset() const { return this->Described; }

private:
  using ArrayList = std::vector<uslip_named_array>;

  uslip_leaf DescribeLeaf(vtkDataSet* leaf);
  void AddPast();
  void AddMesh(vtkDataSet* leaf, uslip_leaf& described);
  void AddPoints(vtkDataSet* leaf);
  void AddCells(const std::string& kind, vtkCellArray* cells);
  void AddArrays(vtkFieldData* arrays, uslip_location location);
  void Add(const char* name, vtkDataArray* array, uslip_location location = USLIP_IN_MESH);
  void AddLabel(vtkDataArray* array);
  void AddNumbers(const char* name, const double* values, int count,
                  uslip_location location = USLIP_IN_MESH);
  uslip_named_arrays NewestList();
  void NoteInVersion(std::uint64_t value);

  uslip_dataset Described{};
  Upstream Past;
  std::vector<uslip_leaf> LeafList;
  std::deque<ArrayList> Lists; ///< arrays are added to the last
  std::deque<std::string> Names;
  std::vector<vtkSmartPointer<vtkDataArray>> Copies;
};

} // namespace convert

#endif
