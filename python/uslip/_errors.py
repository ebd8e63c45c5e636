"""The core's failures and warnings, as Python knows them."""
import inspect
import warnings


class Error(Exception):
    """A calculation failed. The message gives the cause and the cure."""


class InputError(Error, ValueError):
    """An array or an option is unfit."""


class FileError(Error, OSError):
    """A file is missing, damaged, or of a kind that cannot be read."""


class OutOfMemory(Error, MemoryError):
    """The result would not fit in memory."""


class Cancelled(Error):
    """The progress function returned False."""


class USlipWarning(UserWarning):
    """Something was guessed, was left out, or could not be computed."""


ERROR_OF_STATUS = {1: InputError, 2: FileError, 3: OutOfMemory, 4: Cancelled}


def warn(message: str) -> None:
    """Warns on behalf of the nearest caller outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, USlipWarning, stacklevel=level)
