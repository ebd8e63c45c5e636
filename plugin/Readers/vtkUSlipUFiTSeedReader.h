/**
 * @class vtkUSlipUFiTSeedReader
 * @brief Reads UFiT's seed files: a list as vertices, and three axes as a structured grid.
 */
#ifndef vtkUSlipUFiTSeedReader_h
#define vtkUSlipUFiTSeedReader_h

#include "vtkUSlipSeriesReader.h"

#ifndef __VTK_WRAP__
#include <uslip/seeds.h>

#include <memory>
#endif

class USLIPREADERS_EXPORT vtkUSlipUFiTSeedReader : public vtkUSlipSeriesReader {
public:
  static vtkUSlipUFiTSeedReader* New();
  vtkTypeMacro(vtkUSlipUFiTSeedReader, vtkUSlipSeriesReader);

  int CanReadFile(const char* path);

  vtkSetClampMacro(Geometry, int, 1, 3);
  vtkSetMacro(MadeForARMS, bool);

protected:
  vtkUSlipUFiTSeedReader() { this->SetFindSeries(false); }

#ifndef __VTK_WRAP__
  double ReadTime(uslip::Call& call, const std::string& path) override;
  Outline ReadOutline(uslip::Call& call, const std::string& path) override;
  void Read(uslip::Call& call, const std::string& path, const Piece& piece,
            vtkDataObject* output) override;
#endif

private:
#ifndef __VTK_WRAP__
  std::shared_ptr<uslip_seed_file> Load(uslip::Call& call, const std::string& path) const;
  static Outline OutlineOf(const uslip_seed_file& seeds);
#endif

  int Geometry = 1;
  bool MadeForARMS = false;
};

#endif
