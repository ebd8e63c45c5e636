"""Slippage rates, field lines, squashing factors and nulls of magnetic fields.

    field = uslip.read("0002.sdf")  # or uslip.Field.cartesian(x, y, z, b), and others
    rates = field.slippage()        # rates.sigma[i, j, k, component]
    q = rates.map(uslip.points(x, y, 0)).q

Start from `Field` for one snapshot, and from `Series` for several.
"""
from ._data import Data
from ._errors import Cancelled, Error, FileError, InputError, OutOfMemory, USlipWarning
from ._field import Field, Slippage
from ._lattice import points
from ._reading import from_pyvista, from_sunpy, read, read_series
from ._results import ConnectivityChange, Footpoints, Line, Lines, Map, Nulls, Skeleton
from ._series import MeasuredSlippage, Series
from ._threads import set_threads
from ._version import __version__

__all__ = [
    "Cancelled", "ConnectivityChange", "Data", "Error", "Field", "FileError", "Footpoints",
    "InputError", "Line", "Lines", "Map", "MeasuredSlippage", "Nulls", "OutOfMemory", "Series",
    "Skeleton", "Slippage", "USlipWarning", "__version__", "from_pyvista", "from_sunpy", "points",
    "read", "read_series", "set_threads",
]
