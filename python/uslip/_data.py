"""What fields and results share: arrays by name."""
from __future__ import annotations

import copy
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from ._block import Block
from ._dataset import Array, Location
from ._options import snake_case
from ._pyvista import to_pyvista
from ._running import Contents

Self = TypeVar("Self", bound="Data")


class Data:
    """A mesh with named arrays, which may be in several blocks.

    An array is an attribute with the manual's name in snake case, such as `sigma_alpha`. It is
    also an item under either name: `data["SigmaAlpha"]`. So `dict(data)` and
    `numpy.savez(path, **data)` take them all. Field data with one value is a float.
    """

    def __init__(self, contents: Contents) -> None:
        self._contents = contents

    @property
    def time(self) -> float:
        """That of the snapshot, or NaN."""
        return self._contents.time

    @property
    def blocks(self: Self) -> list[Self]:
        """Each block on its own. Most data has just one."""
        parts = [copy.copy(self) for _ in self._contents.blocks]
        for part, block in zip(parts, self._contents.blocks):
            part._contents = replace(self._contents, blocks=[block], version=0)
        return parts

    @property
    def points(self) -> np.ndarray:
        """x, y and z of the points, along the last index. Arrays on cells lie between them."""
        return self._only_block().points()

    def keys(self) -> list[str]:
        """The names of the arrays and the field data. Of two with one name, one keeps its own."""
        names = dict.fromkeys(array.name for array in self._arrays())
        short = [snake_case(name) for name in names]
        return [key if short.count(key) == 1 else name for name, key in zip(names, short)]

    def to_pyvista(self) -> Any:
        """As a PyVista mesh, or a MultiBlock of them. The arrays have the manual's names."""
        return to_pyvista(self._contents)

    def _only_block(self) -> Block:
        if len(self._contents.blocks) != 1:
            raise AttributeError(f"There are {len(self._contents.blocks)} blocks. Take the arrays "
                                 "of each from the list `blocks`.")
        return self._contents.blocks[0]

    def _arrays(self) -> Iterator[Array]:
        """Without the mesh, the marks of validity and the record of units."""
        own = self._contents.blocks[0].leaf.arrays if self._contents.blocks else []
        for array in (*own, *self._contents.fields):
            if array.location != Location.MESH and not array.name.startswith(("vtk", "USlip")):
                yield array

    def _find(self, name: str) -> Array | None:
        if not isinstance(name, str):
            return None
        found = [array for array in self._arrays() if array.name == name]
        found += [array for array in self._arrays() if snake_case(array.name) == snake_case(name)]
        return found[0] if found else None

    def _describe_missing(self, name: str) -> str:
        return f"There is no array {name!r}. Choose from {', '.join(self.keys()) or 'none'}."

    def __getitem__(self, name: str) -> Any:
        array = self._find(name)
        if array is None or array.values is None:
            raise KeyError(self._describe_missing(name))
        if array.location == Location.FIELD_DATA:
            return array.values.item() if array.values.size == 1 else array.values
        return self._only_block().view(array.values, array.location)

    def __getattr__(self, name: str) -> Any:
        if hasattr(type(self), name):  # a property has failed, and it knows why
            return object.__getattribute__(self, name)
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self:
            raise AttributeError(self._describe_missing(name))
        return self[name]

    def __contains__(self, name: str) -> bool:
        return self._find(name) is not None

    def __iter__(self) -> Iterator[Any]:
        return iter(self.keys())

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.keys()]

    def __repr__(self) -> str:
        blocks = self._contents.blocks
        size = (f"{' x '.join(map(str, blocks[0].shape)) or 1} points" if len(blocks) == 1
                else f"{len(blocks)} blocks")
        return f"<uslip.{type(self).__name__} of {size}: {', '.join(self.keys())}>"
