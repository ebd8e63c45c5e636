"""The classes that the proxies name, with the commands that their properties call.

ParaView gives a property's `initial_string`, which is its name, as the command's first argument.
It gives None for an empty text.
"""
from __future__ import annotations

import functools
import weakref
from typing import Any, Callable

from vtkmodules.vtkCommonCore import vtkDataArraySelection
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkFiltersPython import vtkPythonAlgorithm

from .._dataset import Location
from .._filter import Filter, Reader
from .passes import FilterPasses, ReaderPasses

on_new_algorithm: list[Callable[[], None]] = []


class _AnyFilter(vtkPythonAlgorithm):
    def __init__(self, passes: FilterPasses | None = None) -> None:
        if passes is None:
            passes = FilterPasses(Filter(type(self).__name__.removeprefix("vtk")))
        self.SetPythonObject(passes)
        # VTK may keep our attributes long after the algorithm has gone, and the core holds results.
        self._passes: Any = weakref.proxy(passes)
        for listener in on_new_algorithm:
            listener()

    def _change(self, method: str, *arguments: Any) -> None:
        with self._passes.reporting(self):
            getattr(self._passes.core, method)(*arguments)
        self.Modified()

    def SetNumbers(self, name: str, *values: float) -> None:
        self._change("set_numbers", name, values)

    def SetText(self, name: str, text: str | None) -> None:
        self._change("set_text", name, text)

    def ChooseArray(self, name: str, index: int, port: int, connection: int, association: int,
                    array: str | None) -> None:
        """Not SetInputArrayToProcess, for which ParaView would average cell data onto points."""
        on_cells = association == vtkDataObject.FIELD_ASSOCIATION_CELLS
        self._change("choose_array", name, array, Location.CELLS if on_cells else Location.POINTS)


class _AnyReader(_AnyFilter):
    def __init__(self) -> None:
        super().__init__(ReaderPasses(Reader(type(self).__name__.removeprefix("vtkUSlip"))))
        reader = weakref.ref(self)

        def on_selection(*_: Any) -> None:
            if (alive := reader()) is not None:
                alive.Modified()

        self._passes.selection.AddObserver("ModifiedEvent", on_selection)

    def CanReadFile(self, path: str | None) -> int:
        return int(self._passes.core.recognises(path or ""))

    def AddFileName(self, path: str | None) -> None:
        self._change("add_file", path or "")

    def RemoveAllFileNames(self) -> None:
        self._change("clear_files")

    def GetArraySelection(self) -> vtkDataArraySelection:
        return self._passes.selection


@functools.lru_cache(maxsize=None)
def __getattr__(name: str) -> type:
    """Makes a class such as vtkUSlipFieldLines or vtkUSlipLare3dReader from its name."""
    if not name.startswith("vtkUSlip"):
        raise AttributeError(name)
    base = _AnyReader if name.endswith("Reader") else _AnyFilter
    return type(name, (base,), {"__module__": __name__})
