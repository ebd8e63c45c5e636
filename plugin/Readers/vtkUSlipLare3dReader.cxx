#include "vtkUSlipLare3dReader.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkUSlipLare3dReader);

vtkUSlipLare3dReader::vtkUSlipLare3dReader() : vtkUSlipSnapshotReader(USLIP_LARE3D) {}
