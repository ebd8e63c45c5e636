"""Any filter or reader of the core, by its name: uslip/filter.h and reader.h as two classes."""
from __future__ import annotations

import ctypes
import itertools
import math
import os
import threading
import types
from collections.abc import Generator, Iterable, Sequence
from typing import Any, Callable, NamedTuple

from . import _errors
from . import _library as c
from ._dataset import Dataset, Kind, Location, adopt, describe

Listener = Callable[[float], Any]  # it is given the fraction done

# ctypes would print and drop an exception that left a callback, and Python raises that of Ctrl-C
# as a function is entered, before any `try`. So the core resumes a generator, inside its `try`.
_RESUME = c.ProgressFunction(types.GeneratorType.send)


def _relay(progress: Listener | None,
           failures: list[BaseException]) -> Generator[bool, float, None]:
    """Takes each fraction from the core, and answers whether to go on."""
    try:
        fraction = yield True
        while True:
            fraction = yield progress is None or progress(fraction) is not False
    except GeneratorExit:
        return
    except BaseException as failure:
        failures.append(failure)
    while True:
        yield False


class Outline(NamedTuple):
    """What one output will be. None stands for no port."""

    copy_of: int | None
    kind: Kind
    has_blocks: bool
    whole_extent: tuple[int, ...]
    origin: tuple[float, ...]
    spacing: tuple[float, ...]
    points_of: int | None


class Times(NamedTuple):
    steps: Sequence[float] = ()
    range: Sequence[float] = (math.nan, math.nan)


def _port(number: int) -> int | None:
    return None if number == c.NO_PORT else number


def _doubles(values: Sequence[float]) -> ctypes.Array:
    return (ctypes.c_double * len(values))(*values)


class Filter:
    """A filter of the core. A call that fails raises an Error, whose message may be empty.

    Three attributes may be set at any time. `warn` is given each warning. `progress` is given the
    fraction done, and cancels by returning False or by raising. `threads` is 0 for all.
    """

    _FINDER = "uslip_find_filter"

    def __init__(self, name: str) -> None:
        self.warn: Callable[[str], None] = _errors.warn
        self.progress: Listener | None = None
        self.threads = 0
        self._core = c.core()
        self._lock = self._new_lock()
        self._handle = ctypes.c_void_p()
        context = c.Context()
        found = getattr(self._core, self._FINDER)(c.encode(name))
        c.check(self._core.uslip_filter_create(context, found, self._handle), context)
        self.input_count: int = self._core.uslip_filter_input_count(self._handle)
        self.output_count: int = self._core.uslip_filter_output_count(self._handle)

    def __del__(self) -> None:
        if getattr(self, "_handle", None):
            self._core.uslip_filter_destroy(self._handle)

    def _new_lock(self) -> threading.RLock:
        return threading.RLock()

    def _call(self, function: Callable[..., Any], *arguments: Any) -> None:
        """Calls a function whose first arguments are a context and this filter."""
        failures: list[BaseException] = []
        relay = _relay(self.progress, failures)
        next(relay)
        context = c.Context(self.threads)
        # Each report waits for the interpreter's lock, and Ctrl-C reaches only the main thread.
        if self.progress or threading.current_thread() is threading.main_thread():
            context.progress, context.progress_data = _RESUME, relay
        with self._lock:
            status = function(context, self._handle, *arguments)
            warnings = []
            while warning := self._core.uslip_filter_take_warning(self._handle):
                warnings.append(warning)
        if failures:
            raise failures.pop()
        for warning in warnings:
            self.warn(warning.decode("utf-8", "replace"))
        c.check(status, context)

    def set_numbers(self, name: str, values: Sequence[float]) -> None:
        """Switches and choices from a list are numbers too."""
        self._call(self._core.uslip_filter_set_numbers, c.encode(name), _doubles(values),
                   len(values))

    def set_text(self, name: str, text: str | None) -> None:
        self._call(self._core.uslip_filter_set_text, c.encode(name), c.encode(text or ""))

    def choose_array(self, name: str, array: str | None,
                     location: Location = Location.POINTS) -> None:
        self._call(self._core.uslip_filter_choose_array, c.encode(name), c.encode(array or ""),
                   location)

    def outline(self) -> list[Outline]:
        """One for each output."""
        outlines = (c.Outline * c.MOST_PORTS)()
        self._call(self._core.uslip_filter_outline, outlines)
        return [Outline(_port(o.copy_of), Kind(o.kind), o.has_blocks, tuple(o.whole_extent),
                        tuple(o.origin), tuple(o.spacing), _port(o.points_of))
                for o in outlines[:self.output_count]]

    def schedule(self, inputs: Sequence[Times] = ()) -> Times:
        """The outputs' times, from those of each input. It forgets what earlier runs have read."""
        padded = itertools.islice(itertools.chain(inputs, itertools.repeat(Times())), c.MOST_PORTS)
        given = (c.Times * c.MOST_PORTS)(
            *(c.Times(_doubles(t.steps), len(t.steps), tuple(t.range)) for t in padded))
        times = c.Times()
        with self._lock:
            self._call(self._core.uslip_filter_schedule, given, times)
            return Times(tuple(times.steps[:times.step_count]), tuple(times.range))

    def next_time(self, wanted: float = math.nan) -> float:
        """The time at which the next run needs its inputs, on the way to the time `wanted`."""
        with self._lock:
            return self._core.uslip_filter_next_time(self._handle, wanted)

    def run(self, inputs: Sequence[Dataset] = (), time: float = math.nan,
            extent: Sequence[int] | None = None) -> list[Dataset] | None:
        """The outputs, or None if the filter first needs its inputs at the next time as well.

        An output that copies an input lists only what changes. Missing inputs are empty.
        """
        described = [describe(data) for data in inputs]
        described += [describe(Dataset())] * (c.MOST_PORTS - len(described))
        request = c.Request((c.Dataset * c.MOST_PORTS)(*described), time,
                            None if extent is None else (ctypes.c_int64 * 6)(*extent))
        with self._lock:
            self._call(self._core.uslip_filter_run, request)
            if self._core.uslip_filter_is_unfinished(self._handle):
                return None
            return [adopt(self._core.uslip_filter_output(self._handle, port).contents)
                    for port in range(self.output_count)]


class Reader(Filter):
    """A filter that has no input, and reads one file or a series."""

    _FINDER = "uslip_find_reader"
    _LOCK = threading.RLock()  # netCDF and HDF5 serve one thread at a time

    def _new_lock(self) -> threading.RLock:
        return self._LOCK

    def recognises(self, path: str | os.PathLike) -> bool:
        """Whether to offer this reader for a file that has one of its extensions."""
        with self._lock:
            return self._core.uslip_reader_recognises(self._handle, os.fsencode(path))

    def add_file(self, path: str | os.PathLike) -> None:
        self._call(self._core.uslip_reader_add_file, os.fsencode(path))

    def clear_files(self) -> None:
        with self._lock:
            self._core.uslip_reader_clear_files(self._handle)

    def array_names(self) -> list[str]:
        """Those that the last outline found."""
        with self._lock:
            names = (self._core.uslip_reader_array_name(self._handle, n) for n in itertools.count())
            return [c.decode(name) for name in itertools.takewhile(lambda n: n is not None, names)]

    def select_arrays(self, names: Iterable[str]) -> None:
        """Reads only these from now on."""
        with self._lock:
            self._core.uslip_reader_clear_selection(self._handle)
            for name in names:
                self._call(self._core.uslip_reader_select_array, c.encode(name))

    def set_piece(self, piece: int, piece_count: int) -> None:
        with self._lock:
            self._core.uslip_reader_set_piece(self._handle, piece, piece_count)
