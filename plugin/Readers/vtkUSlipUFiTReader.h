/**
 * @class vtkUSlipUFiTReader
 * @brief Reads UFiT's binary fields.
 */
#ifndef vtkUSlipUFiTReader_h
#define vtkUSlipUFiTReader_h

#include "vtkUSlipSnapshotReader.h"

class USLIPREADERS_EXPORT vtkUSlipUFiTReader : public vtkUSlipSnapshotReader {
public:
  static vtkUSlipUFiTReader* New();
  vtkTypeMacro(vtkUSlipUFiTReader, vtkUSlipSnapshotReader);

  int CanReadFile(const char* path) { return this->Opens(path); }

  vtkSetClampMacro(Geometry, int, 0, 3);

protected:
  vtkUSlipUFiTReader();

#ifndef __VTK_WRAP__
  uslip_snapshot_options GetOptions() const override {
    return {false, static_cast<uslip_geometry>(this->Geometry)};
  }
#endif

private:
  int Geometry = 0;
};

#endif
