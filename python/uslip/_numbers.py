"""Whatever a caller gives, as arrays of real numbers."""
from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._dataset import storage_type
from ._errors import InputError


def reals(given: ArrayLike, name: str) -> np.ndarray:
    """As float32 or float64, with NaN where it is masked. It is copied only if it has to be."""
    values = np.ma.asanyarray(given)
    dtype = storage_type(values.dtype, name)
    values = values.astype(dtype if dtype.kind == "f" else np.float64, copy=False)
    return np.asarray(values.filled(np.nan) if np.ma.is_masked(values) else values.data)


def positions(given: ArrayLike, name: str) -> np.ndarray:
    """Dropping the units of some, such as degrees, would give a wrong grid that looks right."""
    if hasattr(given, "unit") or hasattr(given, "units") and not hasattr(given, "dims"):
        raise InputError(f"'{name}' has units. Give plain numbers: all lengths in one unit, and "
                         "angles in radians.")
    return reals(given, name)


def axis(given: ArrayLike, name: str) -> np.ndarray:
    """One list of coordinates, which is always a copy. A number is a list of one."""
    values = np.array(positions(given, name), np.float64, ndmin=1)
    if values.ndim != 1 or not values.size:
        raise InputError(f"'{name}' has shape {values.shape}. Give one list of coordinates.")
    return values
