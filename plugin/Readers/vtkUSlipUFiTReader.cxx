#include "vtkUSlipUFiTReader.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkUSlipUFiTReader);

vtkUSlipUFiTReader::vtkUSlipUFiTReader() : vtkUSlipSnapshotReader(USLIP_UFIT) {}
