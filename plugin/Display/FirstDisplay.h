// How a filter's outputs first appear, as its XML and its field data say.
#ifndef USLIP_DISPLAY_FIRST_DISPLAY_H
#define USLIP_DISPLAY_FIRST_DISPLAY_H

class vtkSMProxy;

namespace display {

// Gives a new display the properties in its source's <FirstDisplay> hint for that port. False if
// there is no such hint.
bool ApplyHint(vtkSMProxy* display);

// Turns the camera to the display's field data ViewFrom and ViewUp, if it has them, unless the user
// has turned it already.
void TurnCamera(vtkSMProxy* view, vtkSMProxy* display);

} // namespace display

#endif
