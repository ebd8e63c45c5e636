"""Errors and warnings, sent where VTK's own macros send them."""
from __future__ import annotations

from vtkmodules.vtkCommonCore import vtkObject, vtkOutputWindow
from vtkmodules.vtkParallelCore import vtkMultiProcessController


def ranks() -> tuple[int, int]:
    """The number of this rank, and how many there are."""
    controller = vtkMultiProcessController.GetGlobalController()
    if controller is None:
        return 0, 1
    return controller.GetLocalProcessId(), controller.GetNumberOfProcesses()


def _send(kind: str, sender: vtkObject | None, text: str) -> None:
    if not text or not vtkObject.GetGlobalWarningDisplay() or ranks()[0] > 0:
        return
    name = "USlip" if sender is None else sender.GetObjectDescription().replace(
        sender.GetClassName(), type(sender).__name__)
    message = f"{kind}: In USlip.py\n{name}: {text}\n\n"
    window = vtkOutputWindow.GetInstance()
    (window.DisplayErrorText if kind == "ERROR" else window.DisplayWarningText)(message)


def warn(sender: vtkObject | None, text: str) -> None:
    _send("Warning", sender, text)


def fail(sender: vtkObject | None, text: str) -> None:
    """An empty text means that the cause has been reported already."""
    _send("ERROR", sender, text)
