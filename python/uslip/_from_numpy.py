"""Blocks from a caller's arrays. The values are borrowed if the core can read them in place."""
from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Union

import numpy as np
from numpy.typing import ArrayLike

from ._block import Block, Order, Shape, cells_of, flatten, grid
from ._dataset import Array, Kind, Leaf, Location, Role
from ._errors import InputError
from ._numbers import axis, reals

# An array, or a tuple of its three components.
Values = Union[ArrayLike, tuple[ArrayLike, ArrayLike, ArrayLike]]


def _joined(given: Values, name: str, order: Order | None = None) -> np.ndarray:
    """Components go side by side, in the order of storage that is asked for or that they have."""
    if not isinstance(given, tuple):
        return reals(given, name)
    if len(given) != 3:
        raise InputError(f"'{name}' is a tuple of {len(given)}. Give three components.")
    parts = [reals(part, name) for part in given]
    dtype = np.result_type(np.float32, *(part.dtype for part in parts if part.ndim))
    try:
        parts = list(np.broadcast_arrays(*parts))
    except ValueError:
        raise InputError(f"The components of '{name}' have shapes "
                         f"{[part.shape for part in parts]}. Give them one shape.") from None
    shape = parts[0].shape
    if (order or _order_of(parts[0], len(shape))) == "C":
        joined = np.empty((*shape, 3), dtype)
    else:
        joined = np.moveaxis(np.empty((3, *shape), dtype, order="F"), 0, -1)
    return np.stack(parts, axis=-1, out=joined)


def _order_of(values: np.ndarray, indices: int) -> Order:
    """The order that needs no copy, or else the one that is quicker to copy to."""
    steps = [abs(step) for size, step in zip(values.shape[:indices], values.strides) if size > 1]
    return "C" if steps and steps[-1] < steps[0] else "F"


def _place(values: np.ndarray, shape: Shape, name: str,
           components: tuple[Shape, ...]) -> tuple[np.ndarray, Location]:
    """With all the grid's indices, and where it lies. A flat axis may have been left out."""
    cells = cells_of(shape)
    for tail in components:
        for location, samples in (Location.POINTS, shape), (Location.CELLS, cells):
            needed = tuple(size for size, nodes in zip(samples, shape) if nodes > 1)
            if values.shape in (samples + tail, needed + tail):
                return values.reshape(samples + tail), location
    tail = (3,) if values.shape[-1:] == (3,) else components[0]
    raise InputError(
        f"'{name}' has shape {values.shape}, but the grid needs {shape + tail} on its points or "
        f"{cells + tail} on its cells. Index it as the coordinates are listed, with any components "
        "last, or give a tuple of three components.")


def sample_array(block: Block, name: str, given: Values) -> Array:
    """A scalar or a vector, on the points or on the cells of a grid."""
    values, location = _place(_joined(given, name, block.order), block.shape, name, ((), (3,)))
    return Array(name, location, flatten(values, len(block.shape), block.order))


def _hidden_samples(given: Values, field: Array) -> list[Array]:
    """Unlike a NaN, a masked sample takes the value of any other block that has one there."""
    parts = given if isinstance(given, tuple) else (given,)
    if field.values is None or not any(map(np.ma.is_masked, parts)):
        return []
    hidden = np.uint8(32 if field.location == Location.CELLS else 2)  # VTK's bits
    return [Array("vtkGhostType", field.location, hidden * np.isnan(field.values).any(axis=1))]


def _with_field(block: Block, b: Values, values: np.ndarray, location: Location,
                others: Mapping[str, Values]) -> Block:
    field = Array("B", location, flatten(values, 3, block.order), Role.VECTORS)
    arrays = [sample_array(block, name, given) for name, given in others.items()]
    for array in arrays:
        if array.name == field.name:
            raise InputError("'B' is the name of the field itself. Give the other array another.")
        if array.location != location:
            raise InputError(f"'{array.name}' is on the {array.location.name.lower()}, but b is on "
                             f"the {location.name.lower()}. Give it on the same samples as b.")
    return block.with_arrays([field, *_hidden_samples(b, field), *arrays])


def box(coordinates: Mapping[str, ArrayLike], b: Values, others: Mapping[str, Values]) -> Block:
    axes = [axis(values, name) for name, values in coordinates.items()]
    shape = tuple(map(len, axes))
    values, location = _place(_joined(b, "b"), shape, "b", ((3,),))
    mesh = [Array(name, Location.MESH, listed) for name, listed in zip("XYZ", axes)]
    block = grid(Kind.RECTILINEAR_GRID, shape, _order_of(values, 3), mesh)
    return _with_field(block, b, values, location, others)


def surface_or_solid(points: np.ndarray, order: Order) -> Block:
    shape = points.shape[:-1]
    mesh = [Array("Points", Location.MESH, flatten(points, len(shape), order))]
    return grid(Kind.STRUCTURED_GRID, shape, order, mesh)


def curved_grid(given: Values, b: Values, others: Mapping[str, Values]) -> Block:
    """Its walls are named by its indices, so it is stored as the core counts them."""
    points = _joined(given, "points", "F")
    if points.ndim not in (3, 4) or points.shape[-1] != 3 or not points.size:
        raise InputError(f"'points' has shape {points.shape}. Give x, y and z as "
                         "points[i, j, k, component], or as a tuple of three arrays.")
    block = surface_or_solid(points.reshape(*points.shape[:2], -1, 3), "F")
    return _with_field(block, b, *_place(_joined(b, "b", "F"), block.shape, "b", ((3,),)), others)


def seed_block(given: ArrayLike) -> Block:
    """Seeds with two or three indices are neighbours on a surface or in a volume."""
    points = np.array(reals(given, "seeds"), order="C")  # a result keeps them as its points
    if points.shape[-1:] != (3,):
        raise InputError(f"The seeds have shape {points.shape}. Give x, y and z along the last "
                         "index, as uslip.points does.")
    shape = points.shape[:-1]
    if len(shape) in (2, 3) and points.size:
        return surface_or_solid(points, "C")
    mesh = [Array("Points", Location.MESH, points.reshape(-1, 3))]
    return Block(Leaf(Kind.POLY_DATA, math.prod(shape), 0, mesh), shape, "C")
