"""What the pipeline shows of an input's past. uslip/upstream.h says what each fact means."""
from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from vtkmodules.vtkCommonCore import vtkDataArray, vtkInformation
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm, vtkStreamingDemandDrivenPipeline

from .._dataset import Array, Location
from .._library import encode
from .from_vtk import label_of, leaves, named_arrays
from .steps import describe_step
from .values import view

MARK_ARRAYS = "vtkGhostType", "vtkValidPointMask"
PROBES = "vtkResampleWithDataSet", "vtkProbeFilter", "vtkPointInterpolator"
MOST_PATHS = 256  # inputs that part and join again can make very many


class Step(NamedTuple):
    maker: vtkAlgorithm
    name: str  # of its class
    output: vtkDataObject | None
    main_input: vtkDataObject | None = None  # of Append Attributes, if the path takes another


def _is_probe(algorithm: vtkAlgorithm) -> bool:
    return any(algorithm.IsA(name) for name in PROBES)


def _input(algorithm: vtkAlgorithm, port: int, connection: int) -> vtkDataObject | None:
    return vtkDataObject.GetData(algorithm.GetInputInformation(port, connection))


def _connection_of_record(algorithm: vtkAlgorithm, port: int) -> int:
    """Append Attributes may drop the record of any input but the first."""
    count = algorithm.GetNumberOfInputConnections(port) if algorithm.IsA("vtkMergeArrays") else 0
    return next((n for n in range(count) if _record(_input(algorithm, port, n))), 0)


def _connections_to_follow(path: list[Step], algorithm: vtkAlgorithm, port: int) -> int:
    """After Extract Block, we cannot tell which inputs of a group are left."""
    has_port = port < algorithm.GetNumberOfInputPorts()
    count: int = algorithm.GetNumberOfInputConnections(port) if has_port else 0
    picks = any("ExtractBlock" in step.name for step in path)
    return min(count, 1) if picks and not algorithm.IsA("vtkMergeArrays") else count


def _paths(path: list[Step], algorithm: vtkAlgorithm, port: int,
           our_module: str) -> Iterator[list[Step]]:
    """Each way in which a path goes on from an input, the main one first. The nearest step comes
    first in each. A probe passes on its second input."""
    count = _connections_to_follow(path, algorithm, port)
    if count == 0:
        yield path
    for n in range(count):
        first = _connection_of_record(algorithm, port)
        connection = (first + n) % count
        if n > 0 and algorithm.IsA("vtkMergeArrays"):
            path = [*path[:-1], path[-1]._replace(main_input=_input(algorithm, port, first))]
        maker = algorithm.GetInputAlgorithm(port, connection)
        is_ours = type(maker).__module__ == our_module
        step = Step(maker, type(maker).__name__ if is_ours else maker.GetClassName(),
                    _input(algorithm, port, connection))
        yield from _paths([*path, step], maker, int(_is_probe(maker)), our_module)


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


def _times(port: vtkInformation) -> np.ndarray:
    return np.array(port.Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()) or ())


def _makes_new_steps(maker: vtkAlgorithm) -> bool:
    if not maker.IsA("vtkTemporalInterpolator"):
        return False
    given, made = _times(maker.GetInputInformation(0, 0)), _times(maker.GetOutputInformation(0))
    if len(given) < 2:
        return False
    rounding = 1e-6 * (given[-1] - given[0])
    following = given[np.searchsorted(given[:-1], made - rounding)]
    return bool(np.any(following > made + rounding))


def _numbers(name: str, *values: float) -> Array:
    return Array(name, Location.FIELD_DATA, np.array(values, float))


def _facts_of_time(steps: list[Step]) -> list[Array]:
    if not steps or (start := steps[-1].output) is None:
        return []
    facts = [Array(name, Location.FIELD_DATA, view(array))
             for name, array in named_arrays(start, Location.FIELD_DATA)
             if name == "USlipGapInSeries"
             or ("time" in name.lower() and array.GetNumberOfValues() == 1)]
    facts += [_numbers("USlipStartsAtFileSeries", steps[-1].maker.IsA("vtkFileSeriesReader")),
              _numbers("USlipHasInterpolatedSteps",
                       any(_makes_new_steps(step.maker) for step in steps))]

    def has(kind: str) -> bool:
        return any(step.maker.IsA(kind) for step in steps)

    times = _times(steps[-1].maker.GetOutputInformation(0))
    if len(times) and not has("vtkTemporalShiftScale") and (has("vtkExtractTimeSteps")
                                                            or has("vtkTemporalInterpolator")):
        facts.append(_numbers("USlipFirstTimes", times[0], times[-1], len(times)))
    return facts


def _is_origin(class_name: str) -> bool:
    return class_name.startswith("vtkUSlip") and class_name != "vtkUSlipRebuildGrid"


def _nearest_record(steps: list[Step]) -> list[Array]:
    """From a probe on, the field data is that of the mesh, until one of our filters has run."""
    nearest: list[Array] = []
    is_foreign = False
    for maker, name, output, _ in reversed(steps):
        is_foreign = (is_foreign or _is_probe(maker)) and not _is_origin(name)
        nearest = nearest if is_foreign else _record(output) or nearest
    return nearest


def _turns(algorithm: vtkAlgorithm) -> bool:
    """Or mirrors."""
    matrix = _motion(algorithm)
    return bool((matrix.diagonal() < (1 - 1e-6) * np.linalg.norm(matrix, axis=0)).any())


def _describe(steps: list[Step]) -> str:
    inputs = [*(step.output for step in steps[1:]), None]
    return "".join(describe_step(step.name, given, step.output, step.main_input,
                                 _turns(step.maker))
                   for step, given in zip(steps, inputs))


def _follow_mesh(steps: list[Step]) -> tuple[np.ndarray, bool, list[Array]] | None:
    """Its motion, whether that is whole, and its lost marks. A path that turns aside brings arrays,
    but no mesh."""
    motion, is_whole = np.eye(3), False
    marks: list[Array] = []
    for n, (maker, name, output, main_input) in enumerate(steps):
        if main_input is not None:
            return None
        if _is_origin(name):
            return motion, True, marks
        if n + 1 == len(steps):
            is_whole = any(" USlip:" in (label_of(array) or "") for _, _, array in _arrays(output))
        else:
            motion = motion @ _motion(maker)
            marks = _dropped_marks(steps[n + 1].output, output) or marks
    return motion, is_whole, marks


def look_upstream(algorithm: vtkAlgorithm, port: int) -> list[Array]:
    """The `upstream_fields` of an input."""
    paths = list(islice(_paths([], algorithm, port, type(algorithm).__module__), MOST_PATHS))
    text = "\n".join(map(_describe, paths))
    motions, are_whole, marks = zip(*filter(None, map(_follow_mesh, paths)))
    return [*_nearest_record(paths[0]), *next(filter(None, marks), []), *_facts_of_time(paths[0]),
            Array("USlipSteps", Location.FIELD_DATA, np.frombuffer(encode(text), np.uint8)),
            _numbers("USlipMotion", *np.ravel(motions)),
            _numbers("USlipMotionIsWhole", all(are_whole))]
