/**
 * @class vtkUSlipMagnetogramReader
 * @brief Reads synoptic FITS maps as cells on the unit sphere.
 */
#ifndef vtkUSlipMagnetogramReader_h
#define vtkUSlipMagnetogramReader_h

#include "vtkUSlipSeriesReader.h"

class USLIPREADERS_EXPORT vtkUSlipMagnetogramReader : public vtkUSlipSeriesReader {
public:
  static vtkUSlipMagnetogramReader* New();
  vtkTypeMacro(vtkUSlipMagnetogramReader, vtkUSlipSeriesReader);

  vtkSetMacro(Realisation, int);
  vtkSetMacro(RowSpacing, int);

protected:
  vtkUSlipMagnetogramReader() = default;

#ifndef __VTK_WRAP__
  double ReadTime(uslip::Call& call, const std::string& path) override;
  Outline ReadOutline(uslip::Call& call, const std::string& path) override;
  void Read(uslip::Call& call, const std::string& path, const Piece& piece,
            vtkDataObject* output) override;
#endif

private:
  int Realisation = 1;
  int RowSpacing = 0;
};

#endif
