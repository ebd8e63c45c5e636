"""Synthetic ARMS runs, of any field on any tree.

    tree = arms.Tree("Spherical Exponential", (0, 1.3, -np.pi), (1, -1.3, np.pi), roots=(2, 2, 4),
                     refine=lambda level, low, high: level < 3 and low[0] == 0)
    arms.write(folder / "flicks.0000100", tree, {"Magnetic Field": dipole})
"""
import itertools
from collections import namedtuple
from pathlib import Path

import numpy as np

from . import space

Block = namedtuple("Block", "level parent children low high")
PROCESSORS = 3
BATCH = 256  # leaves whose nodes are in memory at once


class Tree:
    """Blocks from `low` to `high` in the stored coordinates, which for a sphere are r or ln r,
    falling latitude, and phi. A block is split if `refine(level, low, high)` is true."""

    def __init__(self, geometry, low, high, roots, refine=lambda *_: False, nodes=(9, 9, 9)):
        self.geometry, self.nodes, self.refine, self.blocks = geometry, nodes, refine, []
        edges = [np.linspace(a, b, n + 1) for a, b, n in zip(low, high, roots)]
        for index in itertools.product(*map(range, roots)):
            self._grow(1, None, *(np.array([e[i + end] for e, i in zip(edges, index)])
                                  for end in (0, 1)))
        self.leaves = [block for block in self.blocks if not block.children]

    def _grow(self, level, parent, low, high):
        number = len(self.blocks)
        self.blocks.append(Block(level, parent, [], low, high))
        if self.refine(level, low, high):
            half = (high - low) / [2, 2, 2 if self.nodes[2] > 2 else 1]
            for child in range(8 if self.nodes[2] > 2 else 4):
                corner = low + half * [child & 1, child >> 1 & 1, child >> 2]
                self.blocks[number].children.append(len(self.blocks))
                self._grow(level + 1, number, corner, corner + half)

    def coordinates(self, leaves):
        """The geometry's true coordinates of the nodes, indexed [leaf, node, axis]."""
        shares = space.lattice(*(np.linspace(0, 1, n) for n in self.nodes)).reshape(-1, 3)
        low = np.array([leaf.low for leaf in leaves])[:, None]
        values = low + (np.array([leaf.high for leaf in leaves])[:, None] - low) * shares
        if self.geometry == "Spherical Exponential":
            values[..., 0] = np.exp(values[..., 0])
        if self.geometry.startswith("Spherical"):
            values[..., 1] = np.pi / 2 - values[..., 1]
        return values


def _records(values, dtype):
    """One Fortran record for each row."""
    values = np.atleast_2d(values)
    marker = dtype[0] + "i4"
    records = np.empty(len(values), [("a", marker), ("", dtype, values.shape[1:]), ("b", marker)])
    records["a"] = records["b"] = records.itemsize - 8
    records["f1"] = values
    return records


def _tree_words(tree, number, only_b):
    def name(index):
        return [-1, -1] if index is None else [index // PROCESSORS + 1, index % PROCESSORS]

    block = tree.blocks[number]
    kind = 1 + bool(block.children) + any(tree.blocks[c].children for c in block.children)
    words = name(number) + [kind] + name(block.parent)
    for child in (block.children + [None] * 8)[:8]:
        words += name(child)
    return words + [block.level, 1] + [-1] * 12 if only_b else words


def _node_values(tree, leaves, variables):
    coordinates = tree.coordinates(leaves)
    columns = [space.sample(tree.geometry.split()[0], coordinates, field)
               for field in variables.values()]
    return [values.reshape(*coordinates.shape[:2], -1) for values in columns]


def _write_header(path, tree, variables, only_b, real):
    lines = [tree.geometry] + [f"{n:2}" for n in tree.nodes]
    if not only_b:
        widths = [values.shape[-1] for values in _node_values(tree, tree.leaves[:1], variables)]
        lines = [f"real {8 * int(real[-1])}"] + lines + ["unknown", "unknown"]
        lines += [f"{width}{name}" for width, name in zip(widths, variables)]
    path.with_suffix(".hdr").write_text("\n".join(["synthetic"] + lines) + "\n")


def write(path, tree, variables, time=0.0, real=">f4"):
    """Writes a snapshot, and the header beside it. `variables` maps the header's names to functions
    of Cartesian position. A name that starts "bfield" gives that kind of file."""
    path = Path(path)
    only_b = path.name.startswith("bfield")
    integer = real[0] + "i4"
    real = real[0] + "f8" if only_b else real
    _write_header(path, tree, variables, only_b, real)
    nodes = (leaf for first in range(0, len(tree.leaves), BATCH) for leaf in np.concatenate(
        _node_values(tree, tree.leaves[first:first + BATCH], variables), axis=-1))
    with path.open("wb") as file:
        if not only_b:
            file.write(_records(list(b"HelioSpaceV10"), real[0] + "u1"))
        file.write(_records([time], real))
        file.write(_records([len(tree.blocks), len(tree.leaves)] + [0] * (not only_b), integer))
        for number, block in enumerate(tree.blocks):
            file.write(_records(_tree_words(tree, number, only_b), integer))
            file.write(_records(np.column_stack([block.low, block.high]).ravel(), real))
            if not block.children:
                file.write(_records(next(nodes), real))
    return path
