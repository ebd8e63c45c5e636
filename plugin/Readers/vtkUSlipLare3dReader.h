/**
 * @class vtkUSlipLare3dReader
 * @brief Reads Lare3d's SDF snapshots.
 */
#ifndef vtkUSlipLare3dReader_h
#define vtkUSlipLare3dReader_h

#include "vtkUSlipSnapshotReader.h"

class USLIPREADERS_EXPORT vtkUSlipLare3dReader : public vtkUSlipSnapshotReader {
public:
  static vtkUSlipLare3dReader* New();
  vtkTypeMacro(vtkUSlipLare3dReader, vtkUSlipSnapshotReader);

  vtkSetMacro(OnNodes, bool);

protected:
  vtkUSlipLare3dReader();

#ifndef __VTK_WRAP__
  uslip_snapshot_options GetOptions() const override {
    return {this->OnNodes, USLIP_CARTESIAN};
  }
#endif

private:
  bool OnNodes = false;
};

#endif
