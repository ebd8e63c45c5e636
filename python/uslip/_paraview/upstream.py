"""What the pipeline shows of an input's past. uslip/upstream.h says what each fact means."""
from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from vtkmodules.vtkCommonCore import vtkDataArray
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm, vtkStreamingDemandDrivenPipeline

from .._dataset import Array, Location
from .from_vtk import label_of, leaves, named_arrays
from .values import view

MARK_ARRAYS = "vtkGhostType", "vtkValidPointMask"


def _steps_before(algorithm: vtkAlgorithm,
                  port: int) -> Iterator[tuple[vtkAlgorithm, vtkDataObject | None]]:
    """Each algorithm with its output, the nearest first. A probe passes on its second input."""
    while port < algorithm.GetNumberOfInputPorts() and algorithm.GetNumberOfInputConnections(port):
        output = vtkDataObject.GetData(algorithm.GetInputInformation(port, 0))
        algorithm = algorithm.GetInputAlgorithm(port, 0)
        yield algorithm, output
        port = int(algorithm.IsA("vtkResampleWithDataSet") or algorithm.IsA("vtkProbeFilter"))


def _record(data: vtkDataObject | None) -> list[Array]:
    fields = None if data is None else data.GetFieldData()
    if fields is None or not fields.HasArray("USlipFormatVersion"):
        return []
    return [Array(name, Location.FIELD_DATA, view(array))
            for name, array in named_arrays(data, Location.FIELD_DATA)]


def _arrays(data: vtkDataObject | None) -> list[tuple[str, Location, vtkDataArray]]:
    return [(name, location, array) for leaf in ([] if data is None else leaves(data))
            for location in (Location.POINTS, Location.CELLS)
            for name, array in named_arrays(leaf, location)]


def _dropped_marks(given: vtkDataObject | None, made: vtkDataObject | None) -> list[Array]:
    if given is None or made is None or (given.GetNumberOfElements(given.POINT)
                                         != made.GetNumberOfElements(made.POINT)):
        return []
    before = [each for each in _arrays(given) if each[0] in MARK_ARRAYS]
    if before and any(name in MARK_ARRAYS for name, _, _ in _arrays(made)):
        return []
    return [Array(name, location, view(array)) for name, location, array in before]


def _motion(algorithm: vtkAlgorithm) -> np.ndarray:
    transform = algorithm.GetTransform() if algorithm.IsA("vtkTransformFilter") else None
    if transform is None or not transform.IsA("vtkLinearTransform"):
        return np.eye(3)
    return np.array([[transform.GetMatrix().GetElement(i, j) for j in range(3)] for i in range(3)])


def _facts_of_time(steps: list[tuple[vtkAlgorithm, vtkDataObject | None]]) -> list[Array]:
    if not steps or (start := steps[-1][1]) is None:
        return []
    facts = [Array(name, Location.FIELD_DATA, view(array))
             for name, array in named_arrays(start, Location.FIELD_DATA)
             if name in ("USlipUntimed", "USlipGapInSeries")]

    def has(kind: str) -> bool:
        return any(maker.IsA(kind) for maker, _ in steps)

    times = steps[-1][0].GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
    if times and not has("vtkTemporalShiftScale") and (has("vtkExtractTimeSteps")
                                                       or has("vtkTemporalInterpolator")):
        facts.append(Array("USlipFirstTimes", Location.FIELD_DATA,
                           np.array([times[0], times[-1], len(times)])))
    return facts


def look_upstream(algorithm: vtkAlgorithm, port: int) -> list[Array]:
    """The `upstream_fields` of an input."""
    steps = list(_steps_before(algorithm, port))
    motion, is_whole = np.eye(3), False
    marks: list[Array] = []
    for n, (maker, output) in enumerate(steps):
        kind = type(maker)
        if kind.__module__ == type(algorithm).__module__ and kind.__name__ != "vtkUSlipRebuildGrid":
            is_whole = True
            break
        if n + 1 == len(steps):
            is_whole = any(" USlip:" in (label_of(array) or "") for _, _, array in _arrays(output))
        else:
            motion = motion @ _motion(maker)
            marks = _dropped_marks(steps[n + 1][1], output) or marks
    return [*next(filter(None, (_record(output) for _, output in steps)), []), *marks,
            *_facts_of_time(steps),
            Array("USlipMotion", Location.FIELD_DATA, motion.ravel()),
            Array("USlipMotionIsWhole", Location.FIELD_DATA, np.array([float(is_whole)]))]
