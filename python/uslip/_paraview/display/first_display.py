"""How an output first looks: the FirstDisplay hints of its proxy, and the side to see it from."""
from __future__ import annotations

from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper, vtkSMProxy
from vtkmodules.vtkCommonDataModel import vtkDataObject

from .proxies import array_information, get, get_all, port_of, put_all, source_of


def _children(element: Any) -> list[Any]:
    count = 0 if element is None else element.GetNumberOfNestedElements()
    return [element.GetNestedElement(index) for index in range(count)]


def _apply_setting(setting: Any, display: vtkSMProxy) -> None:
    changed = vtkSMPropertyHelper(display, setting.GetAttributeOrEmpty("name"), True)
    for index, value in enumerate(setting.GetAttributeOrEmpty("values").split()):
        changed.Set(index, float(value))
    if (array := setting.GetAttribute("array")) is not None:
        changed.SetInputArrayToProcess(vtkDataObject.POINT, array)


def apply_hint(display: vtkSMProxy) -> bool:
    """Whether there was one."""
    source = None if display.GetProperty("DiffuseColor") is None else source_of(display)
    for hint in [] if source is None else _children(source.GetHints()):
        if hint.GetName() == "FirstDisplay" and hint.GetAttribute("port") == str(port_of(display)):
            for setting in _children(hint):
                _apply_setting(setting, display)
            return True
    return False


def _read_vector(display: vtkSMProxy, name: str) -> list[float]:
    array = array_information(display, name, vtkDataObject.FIELD)
    return [] if array is None else [array.GetComponentRange(axis)[0] for axis in range(3)]


def _is_unturned(view: vtkSMProxy) -> bool:
    """A new view looks down the z axis, with y up."""
    eye, target = get_all(view, "CameraPosition"), get_all(view, "CameraFocalPoint")
    return (eye[:2] == target[:2] and eye[2] > target[2] and get_all(view, "CameraViewUp")[1] == 1
            and get(view, "InteractionMode") == 0)


def turn_camera(view: vtkSMProxy, display: vtkSMProxy) -> None:
    eye, up = _read_vector(display, "ViewFrom"), _read_vector(display, "ViewUp")
    if not (view.IsA("vtkSMRenderViewProxy") and eye and up):
        return
    view.SynchronizeCameraProperties()
    if _is_unturned(view):
        put_all(view, "CameraFocalPoint", [0, 0, 0])
        put_all(view, "CameraPosition", eye)
        put_all(view, "CameraViewUp", up)
        view.UpdateVTKObjects()
        view.ResetCamera(True)  # as close as the bounds allow
        put_all(view, "CenterOfRotation", get_all(view, "CameraFocalPoint"))
        view.UpdateVTKObjects()
