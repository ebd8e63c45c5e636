"""Loads the core, and declares the parts of its public headers that the package uses."""
import ctypes
import functools
import os
import sys
from ctypes import POINTER, c_bool, c_char, c_char_p, c_double, c_int, c_int64, c_uint64, c_void_p
from pathlib import Path
from typing import Any, Optional

from ._errors import ERROR_OF_STATUS

_NAME = "libuslip_python" + (".dll" if sys.platform == "win32" else ".so")
# After `pip install --editable`, the package has two folders: the sources, and what was built.
_PLACES = [Path(os.path.abspath(folder), _NAME) for folder in sys.modules[__package__].__path__]
PATH = next((place for place in _PLACES if place.exists()), _PLACES[0])

MOST_PORTS = 4
NO_PORT = -1

# Its first argument, the context's progress_data, is a Python object.
ProgressFunction = ctypes.CFUNCTYPE(c_bool, ctypes.py_object, c_double)


class Context(ctypes.Structure):
    _fields_ = [("threads", c_int), ("instructions", c_int), ("progress", ProgressFunction),
                ("progress_data", ctypes.py_object), ("message", c_char * 1024)]


class NamedArray(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("location", c_int), ("type", c_int), ("role", c_int),
                ("components", c_int), ("tuples", c_int64), ("data", c_void_p)]


class NamedArrays(ctypes.Structure):
    _fields_ = [("items", POINTER(NamedArray)), ("count", c_int)]


class Leaf(ctypes.Structure):
    _fields_ = [("kind", c_int), ("extent", c_int64 * 6), ("point_count", c_int64),
                ("cell_count", c_int64), ("bounds", c_double * 6), ("arrays", NamedArrays)]


class Dataset(ctypes.Structure):
    _fields_ = [("leaves", POINTER(Leaf)), ("leaf_count", c_int64), ("fields", NamedArrays),
                ("time", c_double), ("version", c_uint64), ("upstream_fields", NamedArrays)]


class Outline(ctypes.Structure):
    _fields_ = [("copy_of", c_int), ("kind", c_int), ("has_blocks", c_bool),
                ("whole_extent", c_int64 * 6), ("origin", c_double * 3), ("spacing", c_double * 3),
                ("points_of", c_int)]


class Times(ctypes.Structure):
    _fields_ = [("steps", POINTER(c_double)), ("step_count", c_int64), ("range", c_double * 2)]


class Processes(ctypes.Structure):
    _fields_ = [("rank", c_int), ("count", c_int), ("exchange", c_void_p), ("data", c_void_p)]


class Request(ctypes.Structure):
    _fields_ = [("inputs", POINTER(Dataset)), ("time", c_double), ("extent", POINTER(c_int64)),
                ("processes", Processes)]


class Lattice(ctypes.Structure):
    _fields_ = [("geometry", c_int), ("size", c_int64 * 3), ("values", c_void_p * 3),
                ("coordinate", c_int * 3)]


class Output(ctypes.Structure):
    _fields_ = [("data", c_void_p), ("type", c_int)]


_CONTEXT, _FILTER, _STATUS = POINTER(Context), c_void_p, c_int

# The result of each function, and then its arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "uslip_lattice_points": (_STATUS, _CONTEXT, POINTER(Lattice), Output),
    "uslip_keep_values": (None, c_void_p),
    "uslip_release_values": (None, c_void_p),
    "uslip_find_filter": (c_void_p, c_char_p),
    "uslip_filter_create": (_STATUS, _CONTEXT, c_void_p, POINTER(_FILTER)),
    "uslip_filter_destroy": (None, _FILTER),
    "uslip_filter_input_count": (c_int, _FILTER),
    "uslip_filter_output_count": (c_int, _FILTER),
    "uslip_filter_set_numbers": (_STATUS, _CONTEXT, _FILTER, c_char_p, POINTER(c_double), c_int),
    "uslip_filter_set_text": (_STATUS, _CONTEXT, _FILTER, c_char_p, c_char_p),
    "uslip_filter_choose_array": (_STATUS, _CONTEXT, _FILTER, c_char_p, c_char_p, c_int),
    "uslip_filter_outline": (None, _CONTEXT, _FILTER, POINTER(Outline)),
    "uslip_filter_schedule": (_STATUS, _CONTEXT, _FILTER, POINTER(Times), POINTER(Times)),
    "uslip_filter_next_time": (c_double, _FILTER, c_double),
    "uslip_filter_run": (_STATUS, _CONTEXT, _FILTER, POINTER(Request)),
    "uslip_filter_is_unfinished": (c_bool, _FILTER),
    "uslip_filter_output": (POINTER(Dataset), _FILTER, c_int),
    "uslip_filter_take_warning": (c_char_p, _FILTER),
    "uslip_find_reader": (c_void_p, c_char_p),
    "uslip_reader_recognises": (c_bool, _FILTER, c_char_p),
    "uslip_reader_add_file": (_STATUS, _CONTEXT, _FILTER, c_char_p),
    "uslip_reader_clear_files": (None, _FILTER),
    "uslip_reader_array_name": (c_char_p, _FILTER, c_int),
    "uslip_reader_select_array": (_STATUS, _CONTEXT, _FILTER, c_char_p),
    "uslip_reader_clear_selection": (None, _FILTER),
    "uslip_reader_set_piece": (None, _FILTER, c_int, c_int),
}


@functools.lru_cache(maxsize=None)
def core() -> ctypes.CDLL:
    """The library, loaded at its first use. Other threads run during each call into it."""
    try:
        library = ctypes.CDLL(str(PATH))
    except OSError as error:
        raise ImportError(f"USlip's library cannot be loaded: {error}. Install the package with "
                          "pip, on the kind of computer that will run it.") from error
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def check(status: Optional[int], context: Context) -> None:
    if status:
        raise ERROR_OF_STATUS[status](context.message.decode("utf-8", "replace"))


def encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def decode(text: bytes) -> str:
    """A name keeps any bytes that are not UTF-8, so that it can go back to the core."""
    return text.decode("utf-8", "surrogateescape")
