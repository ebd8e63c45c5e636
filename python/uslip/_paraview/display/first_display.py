"""How an output first looks: the FirstDisplay hints of its proxy, and the side to see it from."""
from __future__ import annotations

from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper, vtkSMProxy
from vtkmodules.vtkCommonDataModel import vtkDataObject

from .proxies import array_information, get, get_all, port_of, source_of


def _children(element: Any) -> list[Any]:
    count = 0 if element is None else element.GetNumberOfNestedElements()
    return [element.GetNestedElement(index) for index in range(count)]


def _copy_field(display: vtkSMProxy, field: str, to: vtkSMProxy, name: str) -> None:
    """Does nothing if the display's data has no such field data."""
    array = array_information(display, field, vtkDataObject.FIELD)
    for index in range(0 if array is None else array.GetNumberOfComponents()):
        vtkSMPropertyHelper(to, name, True).Set(index, array.GetComponentRange(index)[0])


def _apply_setting(setting: Any, display: vtkSMProxy) -> None:
    name = setting.GetAttributeOrEmpty("name")
    changed = vtkSMPropertyHelper(display, name, True)
    for index, value in enumerate(setting.GetAttributeOrEmpty("values").split()):
        changed.Set(index, float(value))
    if (array := setting.GetAttribute("array")) is not None:
        changed.SetInputArrayToProcess(vtkDataObject.POINT, array)
    if (field := setting.GetAttribute("field")) is not None:
        _copy_field(display, field, display, name)


def apply_hint(display: vtkSMProxy) -> bool:
    """Whether there was one."""
    source = None if display.GetProperty("DiffuseColor") is None else source_of(display)
    for hint in [] if source is None else _children(source.GetHints()):
        if hint.GetName() == "FirstDisplay" and hint.GetAttribute("port") == str(port_of(display)):
            for setting in _children(hint):
                _apply_setting(setting, display)
            return True
    return False


def _is_unturned(view: vtkSMProxy) -> bool:
    """A new view looks down the z axis, with y up."""
    eye, target = get_all(view, "CameraPosition"), get_all(view, "CameraFocalPoint")
    return (eye[:2] == target[:2] and eye[2] > target[2] and get_all(view, "CameraViewUp")[1] == 1
            and get(view, "InteractionMode") == 0)


def turn_camera(view: vtkSMProxy, display: vtkSMProxy) -> None:
    if not view.IsA("vtkSMRenderViewProxy"):
        return
    view.SynchronizeCameraProperties()
    if _is_unturned(view):
        for name in ("CameraPosition", "CameraFocalPoint", "CameraViewUp"):
            _copy_field(display, name, view, name)
        _copy_field(display, "CameraFocalPoint", view, "CenterOfRotation")
        view.UpdateVTKObjects()
