// The keys of VTK's pipeline, to and from the core's outlines and times.
#ifndef USlipRequests_h
#define USlipRequests_h

#include <uslip/filter.h>

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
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

/// Asks for all of an input at a time, whatever is asked of the output. Ranks that `share` the work
/// ask for one piece each, with ghosts only if the output is a `copy` of this input.
void AskForWholeMesh(vtkInformation* input, double time, bool share, bool copy);

/// An output that is asked for in pieces, but not by ranks that share the work, has been made
/// whole. This cuts a grid down to the piece, and gives anything else to the first piece alone.
void KeepPiece(vtkInformation* output);

/// ParaView follows each output with a filter of its own, whose copy would keep the last run's
/// arrays alive while the next are made. That filter runs again anyway.
void ReleaseCopyOf(vtkInformation* output);

} // namespace convert

#endif
