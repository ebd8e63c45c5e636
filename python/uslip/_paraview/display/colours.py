"""The core's choice of colours, uslip/colours.h, for a sample of what is shown."""
from __future__ import annotations

import ctypes
import math
from collections.abc import Iterator, Sequence
from ctypes import c_bool, c_char_p, c_double, c_int, c_int64, c_void_p

import numpy as np
from vtkmodules.vtkCommonDataModel import vtkDataObject

from ... import _library
from ..from_vtk import leaves
from ..values import view

LOGARITHMIC_SCALE, CENTRED_SCALE, CATEGORIES = range(3)
_MOST_COLOURS = 16
_SAMPLE_SIZE = 5000


class Colours(ctypes.Structure):
    _fields_ = [("scale", c_int), ("count", c_int), ("values", c_double * _MOST_COLOURS),
                ("rgb", c_double * 3 * _MOST_COLOURS), ("labels", c_char_p * _MOST_COLOURS),
                ("nan_rgb", c_double * 3)]


def has_colours(array: str) -> bool:
    function = ctypes.CFUNCTYPE(c_bool, c_char_p)(("uslip_has_colours", _library.core()))
    return function(_library.encode(array))


def choose(array: str, is_component: bool, samples: Sequence[np.ndarray]) -> Colours:
    function = ctypes.CFUNCTYPE(c_bool, c_char_p, c_bool, c_void_p, c_int64, c_void_p)(
        ("uslip_choose_colours", _library.core()))
    values, colours = np.concatenate([np.empty(0), *samples]), Colours()
    function(_library.encode(array), is_component, values.ctypes.data, len(values),
             ctypes.byref(colours))
    return colours


def sample(data: vtkDataObject, association: int, name: str,
           component: int) -> Iterator[np.ndarray]:
    """One value from each run, out of step with a grid's rows. A negative component is a length."""
    run, taken = data.GetNumberOfElements(association) // _SAMPLE_SIZE + 1, 0
    for leaf in leaves(data):
        array = leaf.GetAttributesAsFieldData(association).GetArray(name)
        if array is None:
            continue
        values = view(array)
        firsts = np.arange(0, len(values), run)
        turns = (taken + 1 + np.arange(len(firsts))) * (math.sqrt(5) - 1) / 2 % 1
        taken += len(firsts)
        places = firsts + (turns * run).astype(int)
        chosen = values[places[places < len(values)]].astype(float)
        if chosen.shape[1] == 1:
            yield chosen[:, 0]
        elif 0 <= component < chosen.shape[1]:
            yield chosen[:, component]
        else:
            yield np.hypot.reduce(chosen, axis=1)
