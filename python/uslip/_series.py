"""Snapshots in time, and what can be computed only from several of them."""
from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Callable, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import wrong_type
from ._errors import InputError, warn
from ._field import Field, Seeds, Units, Wall, seeds_of
from ._filter import Filter, Times
from ._numbers import axis, one_number
from ._options import options_of, set_options
from ._results import ConnectivityChange, Footpoints
from ._running import Contents, Progress, reporting, run_once


class MeasuredSlippage(Field):
    """A snapshot with the rate at which it really slips, and the resistivity that fits best."""

    sigma_measured: np.ndarray
    sigma_measured_magnitude: np.ndarray
    fitted_resistivity: float
    fit_residual: float
    time_derivative_error: float


def _warn_of_shared_b(fields: Sequence[Field]) -> None:
    """A loop that changes one array in place leaves every snapshot with its last values."""
    distinct = {id(field): field for field in fields if isinstance(field, Field)}
    places = [array.values.ctypes.data for field in distinct.values()
              for block in field._contents.blocks[:1] for array in block.leaf.arrays
              if array.name in ("b", "B") and array.values is not None]
    if len(set(places)) < len(places):
        warn("Several snapshots share the memory of one array b, so they all have its latest "
             "values. If you changed it in place, give each field a b.copy().")


class Series:
    """Fields at ascending `times`. `series[n]` is one of them, and a loop gives each in turn.

    `fields` is a list, or a function that makes field n whenever it is needed. For files, use
    `uslip.read_series`. The velocity is the vector called `v`, `u`, `vel` or `velocity`, unless a
    method's `velocity` names another.
    """

    def __init__(self, times: ArrayLike, fields: Sequence[Field] | Callable[[int], Field]) -> None:
        self.times: np.ndarray = axis(times, "times")
        if not (np.isfinite(self.times).all() and (np.diff(self.times) > 0).all()):
            raise InputError("The times do not ascend. Sort the snapshots, and give each once.")
        if not callable(fields):
            if isinstance(fields, Field) or not isinstance(fields, Iterable):
                raise wrong_type(fields, "fields", "a list of fields, or a function that makes one")
            listed = list(fields)
            if len(listed) != len(self.times):
                raise InputError(f"There are {len(self.times)} times, but {len(listed)} fields. "
                                 "Give one time for each.")
            _warn_of_shared_b(listed)
            fields = listed.__getitem__
        self._load = fields

    def __len__(self) -> int:
        return len(self.times)

    def __getitem__(self, number: int) -> Field:
        number = range(len(self))[operator.index(number)]
        field = self._load(number)
        if not isinstance(field, Field):
            raise InputError(f"Snapshot {number} is a {type(field).__name__}. Give a uslip.Field.")
        contents = replace(field._contents, time=float(self.times[number]), version=0)
        return type(field)(contents, field._grid)

    def __iter__(self) -> Iterator[Field]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return f"<uslip.Series of {len(self)} fields, from {self.times[0]:g} to {self.times[-1]:g}>"

    def at(self, time: float) -> Field:
        """The snapshot that is nearest to a time."""
        time = one_number(time, "time")
        if not math.isfinite(time):
            raise InputError(f"There is no snapshot at the time {time}. Give a finite time.")
        return self[int(np.argmin(abs(self.times - time)))]

    def each(self, change: Callable[[Field], Field]) -> Series:
        """The series of `change(field)`. Each is computed only when it is needed."""
        if not callable(change):
            raise wrong_type(change, "change", "a function that takes a field and returns one")
        return Series(self.times, lambda number: change(self[number]))

    def _run(self, name: str, options: Mapping[str, Any], times: ArrayLike,
             progress: Progress, *others: Contents) -> Iterator[tuple[Contents, Field]]:
        """The output at each time, and the last snapshot that went into it."""
        target = Filter(name)
        set_options(target, options)
        target.schedule([Times(self.times.tolist(), self.times[[0, -1]].tolist())])
        wanted = axis(times, "time").tolist()
        if not np.isfinite(wanted).all():
            raise InputError("A time is not finite. Give one within the series.")
        field = self.at(target.next_time(wanted[0]))
        field._configure(target, options)  # it knows the grid options and the names of the arrays
        order = field._contents.blocks[0].order
        for time in wanted:
            outputs = None
            while outputs is None:
                if (needed := target.next_time(time)) != field.time:
                    field = self.at(needed)
                blocks = [block.in_order(order) for block in field._contents.blocks]
                with reporting(progress) as report:
                    outputs = run_once(target, [replace(field._contents, blocks=blocks), *others],
                                       time, report)
            yield outputs[0], field

    def measured_slippage(self, time: float, *, velocity: str | None = None,
                          plasma_at_rest: bool = False,
                          scheme: Literal["second", "fourth"] = "fourth",
                          resistivity_array: str | None = None, units: Units | None = None,
                          length_scale: float = 1, field_scale: float = 1, time_scale: float = 0,
                          progress: Progress = False) -> MeasuredSlippage:
        """The rate (dB/dt - curl(v x B))_perp / |B| of the snapshot nearest to a time.

        It needs no model of the resistivity. Without `units`, they are those of any `slippage`
        that each snapshot has been through. `time_scale` is the seconds in a unit of time.
        """
        (contents, field), = self._run("USlipMeasuredSlippage", options_of(locals(), "time"),
                                       one_number(time, "time"), progress)
        return MeasuredSlippage(contents, field._grid)

    def connectivity_change(self, seeds: Seeds, time: float | None = None, *,
                            start_time: float | None = None, velocity: str | None = None,
                            plasma_at_rest: bool = False, photosphere: Wall = "automatic",
                            inner_radius: float = 0, maximum_length: float = 0,
                            maximum_steps: int = 100000, tolerance: float = 1e-3,
                            progress: Progress = False) -> ConnectivityChange:
        """How far the far foot of each seed's line slips from `start_time` to `time`.

        These are the first and the last time, unless they are given. The velocity must be given
        on the walls themselves. The other options are those of `Field.map`.
        """
        start_time = self.times[0] if start_time is None else start_time
        time = self.times[-1] if time is None else one_number(time, "time")
        (contents, _), = self._run("USlipConnectivityChange", options_of(locals(), "time"), time,
                                   progress, seeds_of(seeds))
        return ConnectivityChange(contents)

    def footpoints(self, seeds: Seeds, times: ArrayLike | None = None, *,
                   start_time: float | None = None, velocity: str | None = None,
                   progress: Progress = False) -> list[Footpoints]:
        """The seeds, carried along the photosphere by the flow, at each of some times.

        They start at the first time and are given at every time, unless you choose others. A series
        of one snapshot is a steady flow.
        """
        start_time = self.times[0] if start_time is None else start_time
        options = {**options_of(locals(), "times"), "magnetic_field": None}
        source = seeds_of(seeds)
        wanted = self.times if times is None else times
        return [Footpoints(_shaped_like(source, contents)) for contents, _
                in self._run("USlipAdvectFootpoints", options, wanted, progress, source)]


def _shaped_like(seeds: Contents, vertices: Contents) -> Contents:
    if len(seeds.blocks) != 1:
        return vertices
    return replace(vertices, blocks=[replace(seeds.blocks[0], leaf=vertices.blocks[0].leaf)])
