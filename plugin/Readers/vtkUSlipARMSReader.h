/**
 * @class vtkUSlipARMSReader
 * @brief Reads ARMS's flicks and bfield snapshots, one partition for each leaf block.
 */
#ifndef vtkUSlipARMSReader_h
#define vtkUSlipARMSReader_h

#include "vtkUSlipSnapshotReader.h"

class USLIPREADERS_EXPORT vtkUSlipARMSReader : public vtkUSlipSnapshotReader {
public:
  static vtkUSlipARMSReader* New();
  vtkTypeMacro(vtkUSlipARMSReader, vtkUSlipSnapshotReader);

protected:
  vtkUSlipARMSReader();
};

#endif
