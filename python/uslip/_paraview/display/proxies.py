"""Reads and sets the properties of ParaView's bare proxies."""
from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from paraview.modules.vtkRemotingServerManager import vtkSMPropertyHelper, vtkSMProxy


def get_all(proxy: vtkSMProxy, name: str) -> list[Any]:
    found = proxy.GetProperty(name)
    return [found.GetElement(index) for index in range(found.GetNumberOfElements())]


def get(proxy: vtkSMProxy, name: str) -> Any:
    return proxy.GetProperty(name).GetElement(0)


def put(proxy: vtkSMProxy, name: str, value: int | str) -> None:
    """A text chooses from a list."""
    vtkSMPropertyHelper(proxy, name).Set(value)


def put_all(proxy: vtkSMProxy, name: str, values: Sequence[float]) -> None:
    proxy.GetProperty(name).SetElements([float(value) for value in values], len(values))


def source_of(display: vtkSMProxy) -> vtkSMProxy | None:
    return vtkSMPropertyHelper(display, "Input", True).GetAsProxy(0)


def port_of(display: vtkSMProxy) -> int:
    return vtkSMPropertyHelper(display, "Input").GetOutputPort(0)


def array_information(display: vtkSMProxy, name: str, association: int) -> Any:
    """None if the display's data has no such array."""
    source: Any = source_of(display)
    return source.GetDataInformation(port_of(display)).GetArrayInformation(name, association)
