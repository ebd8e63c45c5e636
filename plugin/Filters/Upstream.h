// What the pipeline shows of an input's past.
#ifndef USlipUpstream_h
#define USlipUpstream_h

#include "FromVTK.h"

#include <vtkAlgorithm.h>

namespace convert {

Upstream LookUpstream(vtkAlgorithm* algorithm, int port);

} // namespace convert

#endif
