/**
 * @class vtkUSlipSnapshotReader
 * @brief Base of the readers of the formats in uslip/snapshot.h.
 *
 * A Cartesian block becomes a rectilinear grid, and any other a structured grid in real space.
 */
#ifndef vtkUSlipSnapshotReader_h
#define vtkUSlipSnapshotReader_h

#include "vtkUSlipSeriesReader.h"

#ifndef __VTK_WRAP__
#include <uslip/snapshot.h>

#include <memory>
#endif

class USLIPREADERS_EXPORT vtkUSlipSnapshotReader : public vtkUSlipSeriesReader {
public:
  vtkAbstractTypeMacro(vtkUSlipSnapshotReader, vtkUSlipSeriesReader);

#ifndef __VTK_WRAP__
protected:
  using Snapshot = std::shared_ptr<uslip_snapshot>;

  explicit vtkUSlipSnapshotReader(uslip_format format) : Format(format) {}

  virtual uslip_snapshot_options GetOptions() const {
    return {};
  }
  /// Whether the file opens. For formats whose extension other readers claim too.
  bool Opens(const char* path) const;

  double ReadTime(uslip::Call& call, const std::string& path) override;
  Outline ReadOutline(uslip::Call& call, const std::string& path) override;
  void Read(uslip::Call& call, const std::string& path, const Piece& piece,
            vtkDataObject* output) override;

private:
  Snapshot Open(uslip::Call& call, const std::string& path) const;
  Outline OutlineOf(const uslip_contents& contents) const;
  std::vector<int> ChosenVariables(const uslip_contents& contents);
  void ReadGrid(uslip::Call& call, uslip_snapshot* snapshot, const Piece& piece, vtkDataSet* grid);
  void ReadBlocks(uslip::Call& call, uslip_snapshot* snapshot, const Piece& piece,
                  vtkDataObject* output);

  const uslip_format Format;
#endif
};

#endif
