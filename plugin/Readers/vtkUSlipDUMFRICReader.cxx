#include "vtkUSlipDUMFRICReader.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkUSlipDUMFRICReader);

vtkUSlipDUMFRICReader::vtkUSlipDUMFRICReader() : vtkUSlipSnapshotReader(USLIP_DUMFRIC) {}
