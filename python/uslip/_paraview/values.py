"""The values of an array, between VTK and NumPy. Large ones are shared, not copied."""
from __future__ import annotations

import ctypes
import functools
from typing import Any

import numpy as np
from vtkmodules import vtkCommonCore as vtk
from vtkmodules.vtkCommonCore import vtkDataArray

from .. import _library
from .._dataset import VALUE_TYPES

_VTK_TYPES = dict(zip(VALUE_TYPES, [
    vtk.VTK_DOUBLE, vtk.VTK_FLOAT, vtk.VTK_SIGNED_CHAR, vtk.VTK_UNSIGNED_CHAR, vtk.VTK_SHORT,
    vtk.VTK_UNSIGNED_SHORT, vtk.VTK_INT, vtk.VTK_UNSIGNED_INT,
    vtk.VTK_ID_TYPE if vtk.vtkIdTypeArray().GetDataTypeSize() == 8 else vtk.VTK_LONG_LONG,
    vtk.VTK_UNSIGNED_LONG_LONG]))


def _new_array(vtk_type: int, components: int, tuples: int) -> vtkDataArray:
    array = vtkDataArray.CreateDataArray(vtk_type)
    array.SetNumberOfComponents(components)
    if not array.SetNumberOfValues(components * tuples):
        raise MemoryError
    return array


def _contiguous(array: vtkDataArray) -> vtkDataArray:
    is_bits = array.GetDataType() == vtk.VTK_BIT
    if array.HasStandardMemoryLayout() and not is_bits:
        return array
    copy = _new_array(vtk.VTK_UNSIGNED_CHAR if is_bits else array.GetDataType(),
                      array.GetNumberOfComponents(), array.GetNumberOfTuples())
    copy.InsertTuples(0, array.GetNumberOfTuples(), 0, array)
    return copy


def view(array: vtkDataArray) -> np.ndarray:
    """Of shape (tuples, components). It keeps the array alive."""
    array = _contiguous(array)
    is_real = array.GetDataType() in (vtk.VTK_DOUBLE, vtk.VTK_FLOAT)
    kind = "f" if is_real else "i" if array.GetDataTypeMin() < 0 else "u"
    dtype = np.dtype(f"{kind}{array.GetDataTypeSize()}")
    shape = array.GetNumberOfTuples(), array.GetNumberOfComponents()
    if shape[0] == 0:
        return np.empty(shape, dtype)
    return np.frombuffer(array, dtype, shape[0] * shape[1]).reshape(shape)


@functools.lru_cache(maxsize=None)
def _free_function_setter(code: str) -> Any:
    """vtkAOSDataArrayTemplate<T>::SetArrayFreeFunction for "d" or "f", or None if it is not found.

    VTK does not offer it to Python, but nothing else is safe: a shallow copy of an array uses its
    memory after the array, and any Python object that we could tie to it, have gone.
    """
    try:
        library = ctypes.PyDLL(getattr(vtk, "__file__", None))
        setter = library[f"_ZN23vtkAOSDataArrayTemplateI{code}E20SetArrayFreeFunctionEPFvPvE"]
    except (OSError, AttributeError, TypeError):
        return None
    setter.restype, setter.argtypes = None, [ctypes.c_void_p, ctypes.c_void_p]
    return setter


def adopt(values: np.ndarray, name: str) -> vtkDataArray:
    """Takes the whole of an array that the core has made."""
    components = values.shape[1] if values.ndim > 1 else 1
    is_real = values.dtype.kind == "f" and values.size > 0
    set_free_function = _free_function_setter(values.dtype.char) if is_real else None
    # VTK's probes fail on a mask of any other type than their own.
    is_mask = name == "vtkValidPointMask" and values.dtype == np.int8
    array = _new_array(vtk.VTK_CHAR if is_mask else _VTK_TYPES[values.dtype], components,
                       0 if set_free_function else len(values))
    if not set_free_function:
        view(array)[:] = values.reshape(-1, components)
        return array
    core, address = _library.core(), values.ctypes.data
    core.uslip_keep_values(address)
    array.SetVoidArray((ctypes.c_char * values.nbytes).from_address(address), values.size, 1)
    set_free_function(int(array.__this__.split("_")[1], 16), core.uslip_release_values)
    return array
