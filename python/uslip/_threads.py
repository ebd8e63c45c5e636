"""How many threads the core uses."""
import numbers

from ._arguments import require
from ._errors import InputError

_MOST = 4096
_count = 0


def set_threads(count: int) -> None:
    """Sets how many threads each later calculation uses. With 0, as at first, OpenMP decides."""
    global _count
    require(count, "count", numbers.Integral, "a whole number of threads")
    if not 0 <= count <= _MOST:
        raise InputError(f"There cannot be {count} threads. Give 1 to {_MOST}, or 0 for all.")
    _count = int(count)


def thread_count() -> int:
    return _count
