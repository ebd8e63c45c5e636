/**
 * @class vtkUSlipSeriesReader
 * @brief Base of the readers: file names, time steps, array selection and pieces.
 *
 * A subclass reads one file at a time, and throws uslip::Error with the cause and the cure; the
 * file's name is added here. Ranks never wait for each other in a reader, because the pipeline
 * may run it on some and not on others.
 */
#ifndef vtkUSlipSeriesReader_h
#define vtkUSlipSeriesReader_h

#include "USlipReadersModule.h"

#include <vtkDataArraySelection.h>
#include <vtkDataObjectAlgorithm.h>
#include <vtkNew.h>

#ifndef __VTK_WRAP__
#include "Meshes.h"
#include "Series.h"
#endif

class USLIPREADERS_EXPORT vtkUSlipSeriesReader : public vtkDataObjectAlgorithm {
public:
  vtkAbstractTypeMacro(vtkUSlipSeriesReader, vtkDataObjectAlgorithm);
  vtkUSlipSeriesReader(const vtkUSlipSeriesReader&) = delete;
  void operator=(const vtkUSlipSeriesReader&) = delete;

  void AddFileName(const char* path);
  void RemoveAllFileNames();
  void SetFindSeries(bool find);
  vtkDataArraySelection* GetPointArraySelection() { return this->PointArraySelection; }

  vtkMTimeType GetMTime() override;

protected:
  vtkUSlipSeriesReader();
  ~vtkUSlipSeriesReader() override = default;

#ifndef __VTK_WRAP__
  /// What the pipeline must know before any data is read. It holds for the whole series.
  struct Outline {
    int DataType = VTK_STRUCTURED_GRID;
    uslip::Extent WholeExtent{{0, -1, 0, -1, 0, -1}}; ///< for the types that have one
    std::vector<std::string> Arrays;                  ///< those that the user may switch off
  };

  /// This rank's share: an extent, which may be empty, or else one of several equal parts.
  struct Piece {
    uslip::Extent Extent;
    int Index;
    int Count;

    bool HasExtent() const;
    /// Where this piece starts, and where it ends, in a list of that many items.
    int64_t Begin(int64_t items) const { return items * this->Index / this->Count; }
    int64_t End(int64_t items) const { return items * (this->Index + 1) / this->Count; }
  };

  /// NaN if the file has no time. Called for every file of the series, so it should be quick.
  virtual double ReadTime(uslip::Call& call, const std::string& path) = 0;
  virtual Outline ReadOutline(uslip::Call& call, const std::string& path) = 0;
  virtual void Read(uslip::Call& call, const std::string& path, const Piece& piece,
                    vtkDataObject* output) = 0;

  /// Throws unless the file that is being read has the series' type and extent.
  void RequireOutline(const Outline& outline) const;
  /// On the first rank only, and not twice running: playing a series would repeat it at each step.
  void WarnOnce(uslip::Call& call, const std::string& message, const std::string& path = "");
#endif

  int RequestDataObject(vtkInformation* request, vtkInformationVector** inputs,
                        vtkInformationVector* outputs) override;
  int RequestInformation(vtkInformation* request, vtkInformationVector** inputs,
                         vtkInformationVector* outputs) override;
  int RequestData(vtkInformation* request, vtkInformationVector** inputs,
                  vtkInformationVector* outputs) override;

private:
  vtkNew<vtkDataArraySelection> PointArraySelection;
  bool FindSeries = true;
  bool SeriesIsStale = true;

#ifndef __VTK_WRAP__
  void UpdateSeries(uslip::Call& call);
  void UpdateOutline(uslip::Call& call);
  void ReadStep(uslip::Call& call, const uslip::Series::Step& step, vtkInformation* information);

  std::vector<std::string> FileNames;
  uslip::Series Series;
  Outline SeriesOutline;
  std::string OutlinePath;
  std::string LastWarning;
  std::string LastError;
#endif
};

#endif
