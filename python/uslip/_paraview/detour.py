"""Puts the sources back at the time that everybody wants, after a filter has asked for others.

plugin/Filters/Detour.h explains why.
"""
from __future__ import annotations

import enum
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Callable

from vtkmodules.vtkCommonCore import vtkInformation
from vtkmodules.vtkCommonDataModel import vtkDataObject
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm

from .requests import consumers_of, count_consumers

Stage = enum.Enum("Stage", "HOME LEAVING AWAY RETURNING")


def _sources(algorithm: vtkAlgorithm) -> Iterator[vtkAlgorithm]:
    for port in range(algorithm.GetNumberOfInputPorts()):
        for index in range(algorithm.GetNumberOfInputConnections(port)):
            yield algorithm.GetInputAlgorithm(port, index)


def _outputs(algorithm: vtkAlgorithm) -> Iterator[vtkInformation]:
    return map(algorithm.GetOutputInformation, range(algorithm.GetNumberOfOutputPorts()))


def _consumers(algorithm: vtkAlgorithm) -> Iterator[vtkAlgorithm]:
    for consumers in map(consumers_of, _outputs(algorithm)):
        if consumers is None:
            raise ReferenceError
        yield from consumers


def _reach(starts: Iterable[vtkAlgorithm], step: Callable[[vtkAlgorithm], Iterator[vtkAlgorithm]],
           avoided: vtkAlgorithm | None = None) -> set[vtkAlgorithm]:
    found: set[vtkAlgorithm] = set()
    waiting = list(starts)
    while waiting:
        new = set(step(waiting.pop())) - found - {None, avoided}
        found |= new
        waiting += new
    return found


def upstream(algorithm: vtkAlgorithm) -> set[vtkAlgorithm]:
    return _reach([algorithm], _sources)


def _is_bypassed(algorithm: vtkAlgorithm) -> bool:
    try:
        their_sources = _reach(_reach([algorithm], _consumers), _sources, avoided=algorithm)
    except ReferenceError:  # part of the pipeline cannot be seen, so any branch counts
        return any(sum(map(count_consumers, _outputs(each))) > 1 for each in upstream(algorithm))
    return not upstream(algorithm).isdisjoint(their_sources)


class Detour:
    def __init__(self) -> None:
        self._stage = Stage.HOME
        self._asked_other_time = False
        self._results: list[vtkDataObject] = []  # the pipeline empties its own each time

    def next_time(self, algorithm: vtkAlgorithm, needed_time: Callable[[float], float],
                  wanted: float, is_unfinished: bool) -> float:
        """The time to ask the inputs for, in place of the one that the filter needs."""
        if self._stage == Stage.RETURNING:
            return wanted
        time = needed_time(wanted)
        self._asked_other_time = not math.isnan(wanted) and time != wanted
        if self._stage != Stage.AWAY and not is_unfinished:
            is_needed = self._asked_other_time and _is_bypassed(algorithm)
            self._stage = Stage.LEAVING if is_needed else Stage.HOME
        return wanted if self._stage == Stage.LEAVING else time

    def is_passing(self) -> bool:
        """Whether this execution only starts or ends a detour, so the filter must not run."""
        return self._stage in (Stage.LEAVING, Stage.RETURNING)

    def pass_by(self, outputs: Sequence[vtkDataObject]) -> bool:
        """Gives whether the algorithm must execute again."""
        for output, result in zip(outputs, self._results):
            output.ShallowCopy(result)
        self._results = []
        self._stage = Stage.AWAY if self._stage == Stage.LEAVING else Stage.HOME
        return self._stage == Stage.AWAY

    def finish(self, algorithm: vtkAlgorithm, outputs: Sequence[vtkDataObject]) -> bool:
        """The same, after the filter's last run."""
        is_needed = self._asked_other_time and _is_bypassed(algorithm)
        self._stage = Stage.RETURNING if is_needed else Stage.HOME
        for output in outputs if is_needed else ():
            self._results.append(output.NewInstance())
            self._results[-1].ShallowCopy(output)
        return is_needed
