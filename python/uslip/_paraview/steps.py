"""One step of a pipeline, in the words of uslip/upstream.h."""
from __future__ import annotations

import math

from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkDataSet

from .._dataset import Location
from .from_vtk import leaves, named_arrays

PROBES = 200
GOLDEN_RATIO = 1.6180339887498949


def _indices(leaf: vtkDataSet) -> list[range]:
    """Along each axis. Empty unless the mesh is structured."""
    extent = leaf.GetExtent() if hasattr(leaf, "GetExtent") else ()
    return [range(low, high + 1) for low, high in zip(extent[::2], extent[1::2])]


def _same_point(given: vtkDataSet, made: vtkDataSet, point: int) -> int | None:
    """The input's point with the indices of one of the output's."""
    if not _indices(given) or not _indices(made) or not all(_indices(made)):
        return point if point < given.GetNumberOfPoints() else None
    same, stride = 0, 1
    for before, after in zip(_indices(given), _indices(made)):
        point, place = divmod(point, len(after))
        if after[place] not in before:
            return None
        same += stride * before.index(after[place])
        stride *= len(before)
    return same if same < given.GetNumberOfPoints() else None


def _stays_in_place(given: vtkDataSet, made: vtkDataSet, point: int) -> bool:
    """It allows for rounding to float32."""
    if (same := _same_point(given, made, point)) is None:
        return False
    was = given.GetPoint(same)
    return math.dist(made.GetPoint(point), was) <= 1e-6 * math.hypot(*was)


def _has_moved(inputs: list[vtkDataSet], outputs: list[vtkDataSet]) -> bool:
    """The probes are scattered over the leaves and their points."""
    for probe in range(PROBES if inputs and len(inputs) == len(outputs) else 0):
        given, made = inputs[probe * len(inputs) // PROBES], outputs[probe * len(inputs) // PROBES]
        point = int(probe * GOLDEN_RATIO % 1 * made.GetNumberOfPoints())
        if not _stays_in_place(given, made, point):
            return True
    return False


def _name_arrays(outputs: list[vtkDataSet], start: str) -> list[str]:
    return [f"{start}{location.name.lower()} {name}" for leaf in outputs[:1]
            for location in (Location.POINTS, Location.CELLS)
            for name, _ in named_arrays(leaf, location) if not name.startswith("vtk")]


def _name_changes(inputs: list[vtkDataSet], outputs: list[vtkDataSet], turns: bool) -> list[str]:
    """A filter passes on the very arrays that it leaves alone, and so does Transform with the
    vectors that it does not turn."""
    words = []
    for given, made in zip(inputs[:1], outputs):
        for location in (Location.POINTS, Location.CELLS):
            before = dict(named_arrays(given, location))
            for name, array in named_arrays(made, location):
                if before.get(name, array) is not array:
                    words.append(f"remade {name}")
                elif name in before and turns and array.GetNumberOfComponents() == 3:
                    words.append(f"unturned {name}")
    return words


def describe_step(class_name: str, given: vtkDataObject | None, made: vtkDataObject | None,
                  main_input: vtkDataObject | None, turns: bool) -> str:
    """A whole line. `main_input` is None unless the path turns aside here."""
    inputs, outputs = ([] if data is None else list(leaves(data)) for data in (given, made))
    words = [class_name]
    words += ["solid"] * any(min(map(len, _indices(leaf)), default=0) >= 4 for leaf in outputs)
    only_passes = class_name == "vtkPVPostFilter"  # it follows every filter
    words += ["moved"] * (not only_passes and _has_moved(inputs, outputs))
    words += _name_changes(inputs, outputs, turns)
    words += _name_arrays(outputs, "")
    if main_input is not None:
        words += ["aside", *_name_arrays(list(leaves(main_input)), "taken ")]
    return "\t".join(words) + "\n"
