"""Whatever a caller gives, as arrays of real numbers."""
from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ._dataset import storage_type
from ._errors import InputError


def _has_units(given: ArrayLike) -> bool:
    """Whether it is a quantity, as in astropy, unyt or Pint. A file's array only has a label."""
    return any(getattr(given, key, None) is not None for key in ("unit", "units")
               if isinstance(given, np.ndarray) or hasattr(type(given), key))


def reals(given: ArrayLike, name: str) -> np.ndarray:
    """As float32 or float64, with NaN where it is masked. It is copied only if it has to be."""
    if _has_units(given):  # dropping degrees or gauss could give a wrong result that looks right
        raise InputError(f"'{name}' has units. Give plain numbers, with all lengths in one unit "
                         "and angles in radians.")
    try:
        values = np.ma.asanyarray(given)
    except ValueError:
        raise InputError(f"The rows of '{name}' differ in length. Give an array.") from None
    dtype = storage_type(values.dtype, name)
    values = values.astype(dtype if dtype.kind == "f" else np.float64, copy=False)
    return np.asarray(values.filled(np.nan) if np.ma.is_masked(values) else values.data)


def one_number(given: ArrayLike, name: str) -> float:
    values = reals(given, name)
    if values.size != 1:
        raise InputError(f"'{name}' has {values.size} values. Give one number, and make a call for "
                         "each.")
    return float(values.item())


def axis(given: ArrayLike, name: str) -> np.ndarray:
    """One list of coordinates, which is always a copy. A number is a list of one."""
    values = np.array(reals(given, name), np.float64, ndmin=1)
    if values.ndim != 1 or not values.size:
        raise InputError(f"'{name}' has shape {values.shape}. Give one list of coordinates.")
    return values
