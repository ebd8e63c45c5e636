// ParaView's MPI ranks as the core's processes.
#ifndef USlipProcesses_h
#define USlipProcesses_h

#include <uslip/domain.h>

#include <vtkInformation.h>

namespace convert {

/// All ranks if the pipeline asks for one piece from each, as pvserver and pvbatch do. Otherwise
/// this rank alone.
uslip_processes ProcessesFor(vtkInformation* output);

bool IsFirstRank();

} // namespace convert

#endif
