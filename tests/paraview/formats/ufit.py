"""UFiT's binary fields and seed files."""
from pathlib import Path

import numpy as np

from . import space


def _write(path, integers, reals, order):
    parts = [np.array(integers, order + "i4")] + [np.array(part, order + "f8") for part in reals]
    Path(path).write_bytes(b"".join(part.tobytes() for part in parts))
    return path


def write_field(path, geometry, axes, fields, order="<"):
    """One function of Cartesian position for a plain file; four for the paper's program's."""
    vectors = [space.sample(geometry, space.lattice(*axes), field) for field in fields]
    return _write(path, [len(axis) for axis in axes], list(axes) + vectors, order)


def write_separate_grids(path, geometry, grids, field):
    axes = [axis for grid in grids for axis in grid]
    arrays = [space.sample(geometry, space.lattice(*grid), field)[..., c]
              for c, grid in enumerate(grids)]
    return _write(path, [len(axis) for axis in axes], axes + arrays, "<")


def write_seeds(path, kind, counts, values, order="<"):
    return _write(path, [kind] + counts, [values], order)
