"""How many threads the core uses."""
import operator

from ._errors import InputError

_MOST = 4096
_count = 0


def set_threads(count: int) -> None:
    """Sets how many threads each later calculation uses. With 0, as at first, OpenMP decides."""
    global _count
    if not 0 <= operator.index(count) <= _MOST:
        raise InputError(f"There cannot be {count} threads. Give 1 to {_MOST}, or 0 for all.")
    _count = operator.index(count)


def thread_count() -> int:
    return _count
