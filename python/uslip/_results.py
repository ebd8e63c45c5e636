"""Results that lie on seeds, lines or points. The manual defines their arrays."""
from __future__ import annotations

import operator
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ._block import Block
from ._data import Data
from ._dataset import Array, Kind, Leaf, Location
from ._running import Contents


class Map(Data):
    """Properties of the whole line through each seed. Arrays are indexed as the seeds are."""

    q: np.ndarray
    q_perp: np.ndarray
    s_log_q: np.ndarray
    s_log_q_perp: np.ndarray
    connectivity: np.ndarray
    polarity: np.ndarray
    separatrix: np.ndarray
    twist: np.ndarray
    voltage: np.ndarray
    length: np.ndarray
    v_slip: np.ndarray
    v_slip_alpha: np.ndarray
    v_slip_transported: np.ndarray
    backward_foot: np.ndarray
    forward_foot: np.ndarray
    backward_end: np.ndarray
    forward_end: np.ndarray


class Line(Data):
    """One field line. It has the arrays of `Lines`, and those of a whole line are numbers."""


class Lines(Data):
    """Field lines. `lines[n]` is the `Line` of seed n, and a loop gives each in turn.

    An array on points holds all the lines, one after another, as `points` does. The input's arrays
    are there too. `seed_ids`, `length` and the two end codes have one value for each line.
    """

    arc_length: np.ndarray
    v_slip: np.ndarray
    v_slip_magnitude: np.ndarray
    v_slip_alpha: np.ndarray
    v_slip_transported: np.ndarray
    seed_ids: np.ndarray
    length: np.ndarray
    backward_end: np.ndarray
    forward_end: np.ndarray

    @property
    def offsets(self) -> np.ndarray:
        """Line n has the points from `offsets[n]` up to `offsets[n + 1]`."""
        return self._only_block().mesh("LineOffsets")

    def _line(self, number: int) -> Line:
        own = slice(self.offsets[number], self.offsets[number + 1])
        arrays = [Array("Points", Location.MESH, self.points[own])]
        fields = []
        for array in self._only_block().leaf.arrays:
            if array.values is not None and array.location == Location.POINTS:
                arrays.append(replace(array, values=array.values[own]))
            elif array.values is not None and array.location == Location.CELLS:
                fields.append(Array(array.name, Location.FIELD_DATA, array.values[[number]]))
        count = own.stop - own.start
        arrays += [Array("LineOffsets", Location.MESH, np.array([0, count])),
                   Array("LineConnectivity", Location.MESH, np.arange(count))]
        return Line(Contents([Block.of(Leaf(Kind.POLY_DATA, count, 1, arrays))], fields, self.time))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, key: str | int) -> Any:
        if isinstance(key, str):
            return super().__getitem__(key)
        return self._line(range(len(self))[operator.index(key)])

    def __iter__(self) -> Iterator[Line]:
        return map(self._line, range(len(self)))


class Nulls(Data):
    """Null points, which are at `points`. `len` counts them.

    On a plane they are X and O points, which have `kind`, `leaving` and `arriving`.
    """

    sign: np.ndarray
    spiral: np.ndarray
    eigenvalues: np.ndarray
    imaginary_part: np.ndarray
    spine: np.ndarray
    fan_normal: np.ndarray
    fan_major: np.ndarray
    fan_minor: np.ndarray
    kind: np.ndarray
    leaving: np.ndarray
    arriving: np.ndarray

    @property
    def jacobian(self) -> np.ndarray:
        """dB_i/dx_j, as `jacobian[null, i, j]`."""
        return self["Jacobian"].reshape(-1, 3, 3)

    def __len__(self) -> int:
        return len(self.points)


class Skeleton(Data):
    """Spines and fans, on one list of `points` that has the input's arrays.

    `null_ids` and `sign` have a value for each spine, and then one for each triangle.
    """

    arc_length: np.ndarray
    null_ids: np.ndarray
    sign: np.ndarray

    @property
    def spines(self) -> list[np.ndarray]:
        """For each spine, the indices of its points."""
        offsets, indices = map(self._only_block().mesh, ("LineOffsets", "LineConnectivity"))
        return [indices[start:end] for start, end in zip(offsets, offsets[1:])]

    @property
    def triangles(self) -> np.ndarray:
        """The indices of the fans' points, as `triangles[n, corner]`."""
        return self._only_block().mesh("PolygonConnectivity").reshape(-1, 3)


class Footpoints(Data):
    """Seeds that the flow has carried to `points`. Arrays are indexed as the seeds are."""

    displacement: np.ndarray
    footpoint_state: np.ndarray


class ConnectivityChange(Data):
    """How far the line through each seed has slipped. Arrays are indexed as the seeds are."""

    foot_slip: np.ndarray
    foot_slip_magnitude: np.ndarray
    connectivity_change: np.ndarray
