"""Positions from coordinates."""
from __future__ import annotations

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _library as c
from ._numbers import axis
from ._options import number_of_choice
from ._threads import thread_count

Coordinates = Literal["cartesian", "spherical", "cylindrical"]


def points(first: ArrayLike, second: ArrayLike, third: ArrayLike,
           geometry: Coordinates = "cartesian") -> np.ndarray:
    """x, y and z at every combination of three coordinates, for use as seeds.

    The coordinates are (x, y, z), (r, theta, phi) or (r, phi, z), with angles in radians. Each
    list gives the result an index, and a single number gives none. So `points(x, y, 0)` is a
    plane of shape (len(x), len(y), 3), and `points(1, theta, phi, "spherical")` is a sphere.
    """
    given = {"first": first, "second": second, "third": third}
    axes = [axis(values, name) for name, values in given.items()][::-1]  # the last runs fastest
    lattice = c.Lattice(number_of_choice("geometry", geometry), tuple(map(len, axes)),
                        tuple(values.ctypes.data for values in axes), (2, 1, 0))
    result = np.empty([size for values in given.values() for size in np.shape(values)] + [3])
    context = c.Context(thread_count())
    c.check(c.core().uslip_lattice_points(context, lattice, c.Output(result.ctypes.data)), context)
    return result
