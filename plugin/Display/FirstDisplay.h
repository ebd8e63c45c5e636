// How a filter's outputs first appear, as its XML and its field data say.
#ifndef USLIP_DISPLAY_FIRST_DISPLAY_H
#define USLIP_DISPLAY_FIRST_DISPLAY_H

class vtkSMProxy;

namespace display {

// Gives a new display the properties in its source's <FirstDisplay> hint for that port. False if
// there is no such hint.
bool ApplyHint(vtkSMProxy* display);

// Gives a view the camera in the display's field data, if any, unless the user has turned it.
void TurnCamera(vtkSMProxy* view, vtkSMProxy* display);

} // namespace display

#endif
