#include "vtkUSlipARMSReader.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkUSlipARMSReader);

vtkUSlipARMSReader::vtkUSlipARMSReader() : vtkUSlipSnapshotReader(USLIP_ARMS) {}
