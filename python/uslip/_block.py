"""One mesh as NumPy indexes it. The core sees flat lists of samples; a block shapes them."""
from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ._dataset import Array, Kind, Leaf, Location
from ._lattice import points

Order = Literal["C", "F"]
Shape = tuple[int, ...]

GRIDS = (Kind.IMAGE, Kind.RECTILINEAR_GRID, Kind.STRUCTURED_GRID)
_Z_FASTEST = "ZFastest"  # see uslip_mesh_kind


def cells_of(shape: Shape) -> Shape:
    return tuple(max(size - 1, 1) for size in shape)


def _reverse(values: np.ndarray, indices: int) -> np.ndarray:
    """With the order of the first indices reversed."""
    return values.transpose(*reversed(range(indices)), *range(indices, values.ndim))


def flatten(values: np.ndarray, indices: int, order: Order) -> np.ndarray:
    """As a list of samples, which are counted by the first indices. A view, if that is possible."""
    stored = _reverse(values, indices) if order == "F" else values
    return stored.reshape(math.prod(values.shape[:indices]), *values.shape[indices:])


def changed(arrays: Sequence[Array], changes: Sequence[Array]) -> list[Array]:
    """The arrays after some have been added, replaced or removed."""
    by_name = {(array.name, array.location): array for array in (*arrays, *changes)}
    roles = {(array.role, array.location): array for array in changes if array.role}
    return [array if roles.get((array.role, array.location), array) is array
            else Array(array.name, array.location, array.values, label=array.label)
            for array in by_name.values() if array.values is not None]


@dataclass(frozen=True, eq=False)
class Block:
    leaf: Leaf
    shape: Shape  # of its points
    order: Order  # "F" if the first index runs fastest in memory, as in VTK; "C" if the last does

    @classmethod
    def of(cls, leaf: Leaf) -> Block:
        """For a leaf that the core or VTK has made."""
        if leaf.kind not in GRIDS:
            return cls(leaf, (leaf.point_count,), "C")
        extent = leaf.extent
        return cls(leaf, tuple(extent[n + 1] - extent[n] + 1 for n in (0, 2, 4)), "F")

    def shape_at(self, location: Location) -> Shape:
        if location != Location.CELLS:
            return self.shape
        return cells_of(self.shape) if self.leaf.kind in GRIDS else (self.leaf.cell_count,)

    def view(self, values: np.ndarray, location: Location) -> np.ndarray:
        shape = self.shape_at(location)
        if self.order == "C":
            return values.reshape(shape + values.shape[1:])
        return _reverse(values.reshape(shape[::-1] + values.shape[1:]), len(shape))

    def mesh(self, name: str) -> np.ndarray:
        values = self.leaf.values(name)
        if values is None:
            raise AttributeError(f"This kind of mesh has no '{name}'.")
        return values

    def axes(self) -> tuple[np.ndarray, ...] | None:
        """x, y and z, if the mesh is a box along them."""
        if self.leaf.kind == Kind.RECTILINEAR_GRID:
            return tuple(self.mesh(name) for name in "XYZ")
        if self.leaf.kind == Kind.IMAGE and np.array_equal(self.direction(), np.eye(3)):
            return tuple(start + axis for start, axis in zip(self.mesh("Origin").flat,
                                                             self._image_axes()))
        return None

    def direction(self) -> np.ndarray:
        given = self.leaf.values("Direction")
        return np.eye(3) if given is None else given.reshape(3, 3)

    def _image_axes(self) -> list[np.ndarray]:
        return [step * (first + np.arange(size)) for step, first, size
                in zip(self.mesh("Spacing").flat, self.leaf.extent[::2], self.shape)]

    def points(self) -> np.ndarray:
        if self.leaf.kind not in (Kind.IMAGE, Kind.RECTILINEAR_GRID):
            return self.view(self.mesh("Points"), Location.POINTS)
        upright = self.axes()
        x, y, z = upright or self._image_axes()
        box = points(x, y, z)
        return box if upright else box @ self.direction().T + self.mesh("Origin").ravel()

    def with_changes(self, changes: Leaf) -> Block:
        """`changes` is a leaf of a filter's output that copies this block."""
        if changes.kind == Kind.SAME_MESH:
            return self.with_arrays(changes.arrays)
        kept = [array for array in self.leaf.arrays if array.location != Location.MESH]
        return replace(self, leaf=replace(changes, arrays=changed(kept, changes.arrays)))

    def with_arrays(self, arrays: Sequence[Array]) -> Block:
        return replace(self, leaf=replace(self.leaf, arrays=changed(self.leaf.arrays, arrays)))

    def in_order(self, order: Order) -> Block:
        """A copy of a grid that is stored the other way. An image can be stored only as in VTK."""
        if self.order == order or self.leaf.kind not in GRIDS or self.leaf.kind == Kind.IMAGE:
            return self

        def reordered(array: Array) -> Array:
            is_points = (array.name, array.location) == ("Points", Location.MESH)
            if array.values is None or not (array.location <= Location.CELLS or is_points):
                return array
            view = self.view(array.values, array.location)
            return replace(array, values=flatten(view, len(self.shape), order))

        arrays = [reordered(array) for array in self.leaf.arrays if array.name != _Z_FASTEST]
        return grid(self.leaf.kind, self.shape, order, arrays)


def grid(kind: Kind, shape: Shape, order: Order, arrays: list[Array]) -> Block:
    sizes = (*(shape if order == "F" else shape[::-1]), 1, 1, 1)[:3]
    if kind == Kind.RECTILINEAR_GRID and order == "C":
        arrays = [*arrays, Array(_Z_FASTEST, Location.MESH, np.ones(1))]
    leaf = Leaf(kind, math.prod(shape), math.prod(cells_of(shape)), arrays,
                extent=[index for size in sizes for index in (0, size - 1)])
    return Block(leaf, shape, order)
