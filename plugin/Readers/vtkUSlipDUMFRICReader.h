/**
 * @class vtkUSlipDUMFRICReader
 * @brief Reads DUMFRIC's netCDF snapshots.
 */
#ifndef vtkUSlipDUMFRICReader_h
#define vtkUSlipDUMFRICReader_h

#include "vtkUSlipSnapshotReader.h"

class USLIPREADERS_EXPORT vtkUSlipDUMFRICReader : public vtkUSlipSnapshotReader {
public:
  static vtkUSlipDUMFRICReader* New();
  vtkTypeMacro(vtkUSlipDUMFRICReader, vtkUSlipSnapshotReader);

  int CanReadFile(const char* path) { return this->Opens(path); }

protected:
  vtkUSlipDUMFRICReader();
};

#endif
