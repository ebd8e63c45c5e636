"""The data sets of uslip/dataset.h, made of NumPy arrays. No values are copied either way."""
from __future__ import annotations

import ctypes
import enum
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import _library as c
from ._errors import InputError

# In the order of uslip_value_type.
VALUE_TYPES = [np.dtype(code) for code in "f8 f4 i1 u1 i2 u2 i4 u4 i8 u8".split()]
_TYPE_NUMBERS = {dtype: number for number, dtype in enumerate(VALUE_TYPES)}


class Location(enum.IntEnum):
    POINTS = 0
    CELLS = 1
    FIELD_DATA = 2
    MESH = 3
    LABEL = 4  # only on the way to and from the core; see Array.label


class Role(enum.IntEnum):
    NONE = 0
    SCALARS = 1
    VECTORS = 2
    NORMALS = 3


class Kind(enum.IntEnum):
    SAME_MESH = 0
    IMAGE = 1
    RECTILINEAR_GRID = 2
    STRUCTURED_GRID = 3
    POLY_DATA = 4
    UNSTRUCTURED_GRID = 5


def storage_type(dtype: np.dtype, name: str) -> np.dtype:
    """The nearest type that the core reads."""
    if dtype.kind not in "biuf":
        raise InputError(f"'{name}' holds {dtype} values. Give real numbers.")
    if dtype.kind == "f":
        return np.dtype("f4" if dtype.itemsize <= 4 else "f8")
    return np.dtype("u1") if dtype.kind == "b" else dtype.newbyteorder("=")


@dataclass(eq=False)
class Array:
    """Values of shape (tuples,) or (tuples, components), copied only if the core cannot read them.

    In an output that copies an input, None asks to remove the array of this name.
    """

    name: str
    location: Location
    values: np.ndarray | None
    role: Role = Role.NONE
    label: str | None = None  # of its units

    def __post_init__(self) -> None:
        if self.values is not None:
            dtype = storage_type(self.values.dtype, self.name)
            self.values = np.require(np.asarray(self.values), dtype, ["C", "ALIGNED"])


@dataclass(eq=False)
class Leaf:
    """One mesh with its arrays, among which are those of the mesh itself."""

    kind: Kind
    point_count: int
    cell_count: int
    arrays: list[Array]
    extent: Sequence[int] = (0,) * 6
    bounds: Sequence[float] = (math.nan,) * 6

    def values(self, name: str, location: Location = Location.MESH) -> np.ndarray | None:
        return next((a.values for a in self.arrays if (a.name, a.location) == (name, location)),
                    None)


@dataclass(eq=False)
class Dataset:
    leaves: list[Leaf] = field(default_factory=list)
    fields: list[Array] = field(default_factory=list)
    time: float = math.nan
    version: int = 0  # unless 0, an equal number promises the same values at the same addresses
    upstream_fields: list[Array] = field(default_factory=list)


def _describe_arrays(arrays: Sequence[Array]) -> c.NamedArrays:
    items = []
    for array in arrays:
        name, values = c.encode(array.name), array.values
        if values is None:
            continue
        items.append(c.NamedArray(name, array.location, _TYPE_NUMBERS[values.dtype], array.role,
                                  math.prod(values.shape[1:]), len(values), values.ctypes.data))
        if array.label is not None:
            text = ctypes.create_string_buffer(c.encode(array.label))
            items.append(c.NamedArray(name, Location.LABEL, _TYPE_NUMBERS[np.dtype("u1")],
                                      Role.NONE, 1, len(text), ctypes.cast(text, ctypes.c_void_p)))
    return c.NamedArrays((c.NamedArray * len(items))(*items), len(items))


def describe(data: Dataset) -> c.Dataset:
    """The core's view of a data set. It borrows the values, so `data` must outlive it."""
    leaves = [c.Leaf(leaf.kind, tuple(leaf.extent), leaf.point_count, leaf.cell_count,
                     tuple(leaf.bounds), _describe_arrays(leaf.arrays)) for leaf in data.leaves]
    return c.Dataset((c.Leaf * len(leaves))(*leaves), len(leaves), _describe_arrays(data.fields),
                     data.time, data.version, _describe_arrays(data.upstream_fields))


class _KeptValues:
    """Holds a share in the memory of an output, for as long as any NumPy array uses it."""

    def __init__(self, array: c.NamedArray) -> None:
        shape = (array.tuples,) if array.components == 1 else (array.tuples, array.components)
        self.__array_interface__ = {"version": 3, "shape": shape, "data": (array.data, False),
                                    "typestr": VALUE_TYPES[array.type].str}
        c.core().uslip_keep_values(array.data)
        self._kept = c.core().uslip_release_values, array.data

    def __del__(self) -> None:
        if hasattr(self, "_kept"):  # Ctrl-C may have cut __init__ short
            release, address = self._kept
            release(address)


def _adopt_arrays(given: c.NamedArrays) -> list[Array]:
    arrays: list[Array] = []
    for item in given.items[:given.count]:
        name = c.decode(item.name)
        if item.location == Location.LABEL:  # of the last array with that name
            labelled = next(a for a in reversed(arrays) if a.name == name and a.values is not None)
            labelled.label = c.decode(ctypes.string_at(item.data))
        else:
            values = np.asarray(_KeptValues(item)) if item.data else None
            arrays.append(Array(name, Location(item.location), values, Role(item.role)))
    return arrays


def _adopt_leaf(leaf: Any) -> Leaf:
    return Leaf(Kind(leaf.kind), leaf.point_count, leaf.cell_count, _adopt_arrays(leaf.arrays),
                tuple(leaf.extent), tuple(leaf.bounds))


def adopt(output: c.Dataset) -> Dataset:
    """A filter's output, whose arrays stay valid after the filter has run again or is gone."""
    return Dataset([_adopt_leaf(output.leaves[n]) for n in range(output.leaf_count)],
                   _adopt_arrays(output.fields), output.time)
