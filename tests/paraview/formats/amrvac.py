"""MPI-AMRVAC's .dat snapshots, in version 5."""
import itertools
from pathlib import Path
from typing import NamedTuple

import numpy as np

from . import space

# For each of AMRVAC's names: our geometry, and which of AMRVAC's axes each of its coordinates is.
GEOMETRIES = {"Cartesian": ("Cartesian", [0, 1, 2]), "spherical": ("Spherical", [0, 1, 2]),
              "polar": ("Cylindrical", [0, 1, 2]), "cylindrical": ("Cylindrical", [0, 2, 1])}


class Leaf(NamedTuple):
    level: int
    index: tuple  # from 0


def even(count, level):
    return np.ones(count)


def growing(ratio):
    """The relative widths of an axis's cells for stretch_dim = 'uni'."""
    return lambda count, level: (ratio ** 0.5 ** (level - 1)) ** np.arange(count)


def growing_both_ways(ratio, cells_at_each_end):
    """The same for 'symm'. A finer level divides the end cells unevenly, and halves the others."""
    def widths(count, level):
        stretched = cells_at_each_end * 2 ** (level - 1)
        end = growing(ratio)(stretched, level)
        end *= growing(ratio)(cells_at_each_end, 1).sum() / end.sum()
        middle = np.full(count - 2 * stretched, 0.5 ** (level - 1))
        return np.concatenate([end[::-1], middle, end])
    return widths


class Tree:
    """The lengths of `low`, `high`, `roots` and `block` are the run's dimensions."""

    def __init__(self, geometry, low, high, roots, block, refine=lambda leaf: False, widths=None):
        self.geometry, self.low, self.high = geometry, low, high
        self.roots, self.block, self.widths = roots, block, widths or [even] * 3
        self.directions = 2 if geometry.endswith("_2D") else 3
        self.flags, self.leaves = [], []
        for index in itertools.product(*map(range, roots[::-1])):
            self._grow(Leaf(1, index[::-1]), refine)

    def _grow(self, leaf, refine):
        self.flags.append(not refine(leaf))
        if self.flags[-1]:
            self.leaves.append(leaf)
            return
        for half in itertools.product((0, 1), repeat=len(self.roots)):
            index = tuple(2 * np.array(leaf.index) + half[::-1])
            self._grow(Leaf(leaf.level + 1, index), refine)

    def _nodes(self, leaf, axis):
        cells = self.block[axis]
        widths = self.widths[axis](self.roots[axis] * cells * 2 ** (leaf.level - 1), leaf.level)
        fractions = np.concatenate([[0], np.cumsum(widths)]) / widths.sum()
        own = fractions[leaf.index[axis] * cells:][:cells + 1]
        return self.low[axis] + (self.high[axis] - self.low[axis]) * own

    def coordinates(self, leaf, centres):
        """In our geometry's order, indexed [k, j, i, coordinate]."""
        axes = [self._nodes(leaf, axis) for axis in range(len(self.roots))]
        axes = [space.midway(axis) if centres else axis for axis in axes] + [np.zeros(1)]
        return space.lattice(*axes[:3])[..., GEOMETRIES[self.geometry.split("_")[0]][1]]

    def positions(self, centres):
        """Of all the leaves' cell centres or corners, indexed [leaf, sample, axis]."""
        geometry = GEOMETRIES[self.geometry.split("_")[0]][0]
        return np.array([space.position(geometry, self.coordinates(leaf, centres)).reshape(-1, 3)
                         for leaf in self.leaves])

    def stored(self, leaf, variables):
        """Each stored variable by its name, from functions of Cartesian position."""
        geometry, order = GEOMETRIES[self.geometry.split("_")[0]]
        result = {}
        for name, field in variables.items():
            values = space.sample(geometry, self.coordinates(leaf, True), field)
            if values.ndim == 3:
                result[name] = values
            else:
                result |= {f"{name}{c + 1}": values[..., order[c]] for c in range(self.directions)}
        return result


def _pack(order, *parts):
    """Each part is a type and its values."""
    return b"".join(b"".join(f"{name:16}".encode() for name in values) if kind == "name"
                    else np.array(values, order + kind).tobytes() for kind, values in parts)


def _block(tree, leaf, variables, ghosts, faces, order):
    """Ghost cells and faces hold -999, which no reader should give."""
    last = np.array(tree.roots) * 2 ** (leaf.level - 1) - 1
    low, high = ghosts * np.equal(leaf.index, 0), ghosts * np.equal(leaf.index, last)
    padding = [(0, 0)] * (4 - len(last)) + list(zip(low, high))[::-1]
    cells = np.pad(list(tree.stored(leaf, variables).values()), padding, constant_values=-999)
    on_faces = faces * len(last) * np.prod(low + high + tree.block + 1)
    return _pack(order, ("i4", [low, high]), ("f8", cells), ("f8", [-999] * on_faces))


def write(path, tree, variables, time=0, physics="mhd", periodic=(0, 0, 0), ghosts=0,
          staggered=False, faces=None, order="<"):
    """A staggered file has its face values unless `faces` is false."""
    names, dimensions = list(tree.stored(tree.leaves[0], variables)), len(tree.roots)
    header = _pack(
        order, ("f8", [time, *tree.low, *tree.high]),
        ("i4", [np.multiply(tree.roots, tree.block), tree.block, periodic[:dimensions]]),
        ("name", [tree.geometry]), ("i4", staggered), ("name", names + [physics]), ("i4", 1),
        ("f8", 5 / 3), ("name", ["gamma"]), ("i4", [1, 0, 0]))
    levels = [leaf.level for leaf in tree.leaves]
    lists = _pack(order, ("i4", tree.flags), ("i4", levels),
                  ("i4", np.array([leaf.index for leaf in tree.leaves]) + 1))
    blocks = [_block(tree, leaf, variables, ghosts, staggered if faces is None else faces, order)
              for leaf in tree.leaves]
    tree_offset = 40 + len(header)
    offsets = np.cumsum([tree_offset + len(lists) + 8 * len(levels), *map(len, blocks[:-1])])
    counts = [5, tree_offset, offsets[0], len(names), tree.directions, dimensions, max(levels),
              len(levels), len(tree.flags) - len(levels), 0]
    Path(path).write_bytes(b"".join([_pack(order, ("i4", counts)), header, lists,
                                     _pack(order, ("i8", offsets)), *blocks]))
    return path
