// The keys of VTK's pipeline, to and from the core's outlines and times.
#ifndef USlipRequests_h
#define USlipRequests_h

#include <uslip/filter.h>

#include <vtkInformation.h>

namespace convert {

uslip_times TimesOf(vtkInformation* input);
void PublishTimes(const uslip_times& times, vtkInformation* output);

/// `original` is the input that the output copies, or null.
void PublishMesh(const uslip_outline& outline, vtkInformation* original, vtkInformation* output);

/// NaN if no time is asked for.
double TimeAskedOf(vtkInformation* output);

/// False unless the output can be made in parts and a part is asked for.
bool ExtentAskedOf(vtkInformation* output, int64_t extent[6]);

/// Asks for this rank's piece of the whole input at a time, whatever is asked of the output.
void AskForWholeMesh(vtkInformation* input, double time);

} // namespace convert

#endif
