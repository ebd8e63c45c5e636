"""Slippage rates, field lines, squashing factors and nulls of magnetic fields."""
from ._errors import Cancelled, Error, FileError, InputError, OutOfMemory, USlipWarning
from ._version import __version__

__all__ = ["Cancelled", "Error", "FileError", "InputError", "OutOfMemory", "USlipWarning",
           "__version__"]
