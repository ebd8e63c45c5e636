"""What the pipeline shows of an input's past. uslip/upstream.h says what each fact means."""
from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from vtkmodules.vtkCommonCore import vtkDataArray
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm, vtkStreamingDemandDrivenPipeline

from .._dataset import Array, Location
from .._library import encode
from .from_vtk import label_of, leaves, named_arrays
from .steps import describe_step
from .values import view

MARK_ARRAYS = "vtkGhostType", "vtkValidPointMask"
PROBES = "vtkResampleWithDataSet", "vtkProbeFilter", "vtkPointInterpolator"

Step = tuple[vtkAlgorithm, "vtkDataObject | None"]


def _is_probe(algorithm: vtkAlgorithm) -> bool:
    return any(algorithm.IsA(name) for name in PROBES)


def _input(algorithm: vtkAlgorithm, port: int, connection: int) -> vtkDataObject | None:
    return vtkDataObject.GetData(algorithm.GetInputInformation(port, connection))


def _connection_of_record(algorithm: vtkAlgorithm, port: int) -> int:
    """Append Attributes may drop the record of any input but the first."""
    count = algorithm.GetNumberOfInputConnections(port) if algorithm.IsA("vtkMergeArrays") else 0
    return next((n for n in range(count) if _record(_input(algorithm, port, n))), 0)


def _steps_before(algorithm: vtkAlgorithm, port: int) -> Iterator[Step]:
    """Each algorithm with its output, the nearest first. A probe passes on its second input."""
    while port < algorithm.GetNumberOfInputPorts() and algorithm.GetNumberOfInputConnections(port):
        connection = _connection_of_record(algorithm, port)
        output = _input(algorithm, port, connection)
        algorithm = algorithm.GetInputAlgorithm(port, connection)
        yield algorithm, output
        port = int(_is_probe(algorithm))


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


def _facts_of_time(steps: list[Step]) -> list[Array]:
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


def _is_origin(class_name: str) -> bool:
    return class_name.startswith("vtkUSlip") and class_name != "vtkUSlipRebuildGrid"


def _nearest_record(steps: list[Step], names: list[str]) -> list[Array]:
    """From a probe on, the field data is that of the mesh, until one of our filters has run."""
    nearest: list[Array] = []
    is_foreign = False
    for (maker, output), name in zip(reversed(steps), reversed(names)):
        is_foreign = (is_foreign or _is_probe(maker)) and not _is_origin(name)
        nearest = nearest if is_foreign else _record(output) or nearest
    return nearest


def look_upstream(algorithm: vtkAlgorithm, port: int) -> list[Array]:
    """The `upstream_fields` of an input."""
    steps = list(_steps_before(algorithm, port))
    names = [type(maker).__name__ if type(maker).__module__ == type(algorithm).__module__
             else maker.GetClassName() for maker, _ in steps]
    outputs = [output for _, output in steps]
    text = "".join(map(describe_step, names, [*outputs[1:], None], outputs))
    motion, is_whole = np.eye(3), False
    marks: list[Array] = []
    for n, (maker, output) in enumerate(steps):
        if _is_origin(names[n]):
            is_whole = True
            break
        if n + 1 == len(steps):
            is_whole = any(" USlip:" in (label_of(array) or "") for _, _, array in _arrays(output))
        else:
            motion = motion @ _motion(maker)
            marks = _dropped_marks(steps[n + 1][1], output) or marks
    return [*_nearest_record(steps, names), *marks, *_facts_of_time(steps),
            Array("USlipSteps", Location.FIELD_DATA, np.frombuffer(encode(text), np.uint8)),
            Array("USlipMotion", Location.FIELD_DATA, motion.ravel()),
            Array("USlipMotionIsWhole", Location.FIELD_DATA, np.array([float(is_whole)]))]
