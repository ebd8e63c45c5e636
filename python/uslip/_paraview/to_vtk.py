"""The core's outputs as VTK's data objects."""
from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from vtkmodules import vtkCommonDataModel as vtk
from vtkmodules.vtkCommonCore import vtkDataArray, vtkPoints
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkDataSetAttributes

from .. import _library
from .._dataset import Array, Dataset, Kind, Leaf, Location, Role
from .._filter import Outline
from .from_vtk import SURFACE_CELLS, leaves, places
from .values import adopt

_MESHES = {Kind.SAME_MESH: vtk.vtkPolyData, Kind.IMAGE: vtk.vtkImageData,
           Kind.RECTILINEAR_GRID: vtk.vtkRectilinearGrid,
           Kind.STRUCTURED_GRID: vtk.vtkStructuredGrid, Kind.POLY_DATA: vtk.vtkPolyData,
           Kind.UNSTRUCTURED_GRID: vtk.vtkUnstructuredGrid}
_ATTRIBUTES = {Role.SCALARS: vtkDataSetAttributes.SCALARS,
               Role.VECTORS: vtkDataSetAttributes.VECTORS,
               Role.NORMALS: vtkDataSetAttributes.NORMALS}


def _new_array(given: Array) -> vtkDataArray:
    assert given.values is not None
    array = adopt(given.values, given.name)
    array.SetName(_library.encode(given.name))
    if given.label is not None:
        array.GetInformation().Set(array.UNITS_LABEL(), given.label)
    return array


def _set_mesh(leaf: Leaf, mesh: vtkDataObject) -> None:
    parts = {given.name: _new_array(given) for given in leaf.arrays
             if given.location == Location.MESH}
    if leaf.kind <= Kind.STRUCTURED_GRID:
        mesh.SetExtent(leaf.extent)
    if leaf.kind == Kind.IMAGE:
        mesh.SetOrigin(leaf.values("Origin").ravel().tolist())  # type: ignore[union-attr]
        mesh.SetSpacing(leaf.values("Spacing").ravel().tolist())  # type: ignore[union-attr]
    elif leaf.kind == Kind.RECTILINEAR_GRID:
        for axis in "XYZ":
            getattr(mesh, f"Set{axis}Coordinates")(parts[axis])
    else:
        mesh.SetPoints(vtkPoints())
        mesh.GetPoints().SetData(parts.get("Points"))
    if leaf.kind == Kind.POLY_DATA:
        for kind, plural in SURFACE_CELLS.items():
            cells = vtk.vtkCellArray()
            if kind + "Offsets" in parts:
                cells.SetData(parts[kind + "Offsets"], parts[kind + "Connectivity"])
            getattr(mesh, "Set" + plural)(cells)


def _change_arrays(changes: Sequence[Array], data: vtkDataObject) -> None:
    for given in changes:
        if given.location == Location.MESH:
            continue
        arrays = data.GetAttributesAsFieldData(int(given.location))
        if given.values is None:
            arrays.RemoveArray(_library.encode(given.name))
            continue
        index = arrays.AddArray(_new_array(given))
        if given.role != Role.NONE:
            arrays.SetActiveAttribute(index, _ATTRIBUTES[given.role])


def _fill_leaf(leaf: Leaf, data: vtkDataObject) -> vtkDataObject:
    if leaf.kind != Kind.SAME_MESH:
        _set_mesh(leaf, data)
    _change_arrays(leaf.arrays, data)
    return data


def _new_copy(outline: Outline, original: vtkDataObject) -> vtkDataObject:
    return original.NewInstance() if outline.kind == Kind.SAME_MESH else _MESHES[outline.kind]()


def _fill_copy(outline: Outline, original: vtkDataObject, changes: Iterator[Leaf],
               copy: vtkDataObject) -> None:
    """Takes the next leaf's changes, unless the original is one that the core never saw."""
    is_described = len(leaves(original)) > 0
    if outline.kind == Kind.SAME_MESH:
        copy.ShallowCopy(original)
    elif is_described:
        for kind in vtkDataObject.POINT, vtkDataObject.CELL, vtkDataObject.FIELD:
            copy.GetAttributesAsFieldData(kind).ShallowCopy(original.GetAttributesAsFieldData(kind))
    if is_described:
        _fill_leaf(next(changes), copy)


def _becomes_list(outline: Outline, data: vtkDataObject) -> bool:
    """VTK's AMR types hold nothing but boxes, so with new meshes they become a list of blocks."""
    is_amr = data.IsA("vtkUniformGridAMR") or data.IsA("vtkAMRDataObject")
    return outline.kind != Kind.SAME_MESH and bool(is_amr)


def _fill_composite(outline: Outline, original: vtkDataObject, changes: Iterator[Leaf],
                    output: vtkDataObject) -> None:
    """A composite's own ShallowCopy shares the leaves in some versions of VTK."""
    is_list = _becomes_list(outline, original)
    if not is_list:
        output.CopyStructure(original)
    output.GetFieldData().ShallowCopy(original.GetFieldData())
    for at in places(original, with_empty=is_list):
        leaf, copy = at.GetCurrentDataObject(), None
        if leaf is not None:
            copy = _new_copy(outline, leaf)
            _fill_copy(outline, leaf, changes, copy)
        if is_list:
            output.SetBlock(output.GetNumberOfBlocks(), copy)
        else:
            output.SetDataSet(at, copy)


def _pass_texts(source: vtkDataObject, output: vtkDataObject) -> None:
    found = leaves(source)
    if len(found) == 1 and found[0].GetNumberOfPoints() == output.GetNumberOfPoints():
        arrays = found[0].GetPointData()
        for index in range(arrays.GetNumberOfArrays()):
            if arrays.GetArray(index) is None:
                output.GetPointData().AddArray(arrays.GetAbstractArray(index))


def new_output(outline: Outline, inputs: Sequence[vtkDataObject]) -> vtkDataObject | None:
    """An empty object of the type that an output needs. None if it copies a missing input."""
    if outline.has_blocks:
        return vtk.vtkPartitionedDataSet()
    if outline.copy_of is None:
        return _MESHES[outline.kind]()
    original = inputs[outline.copy_of]
    if original is None:
        return None
    if _becomes_list(outline, original):
        return vtk.vtkMultiBlockDataSet()
    is_composite = original.IsA("vtkCompositeDataSet")
    return original.NewInstance() if is_composite else _new_copy(outline, original)


def fill_output(outline: Outline, result: Dataset, inputs: Sequence[vtkDataObject],
                output: vtkDataObject) -> None:
    if outline.copy_of is not None:
        original = inputs[outline.copy_of]
        fill = _fill_composite if original.IsA("vtkCompositeDataSet") else _fill_copy
        fill(outline, original, iter(result.leaves), output)
    elif outline.has_blocks:
        output.SetNumberOfPartitions(len(result.leaves))
        for index, leaf in enumerate(result.leaves):
            output.SetPartition(index, _fill_leaf(leaf, _MESHES[leaf.kind]()))
    elif result.leaves:
        _fill_leaf(result.leaves[0], output)
    if outline.points_of is not None:
        _pass_texts(inputs[outline.points_of], output)
    _change_arrays(result.fields, output)
    if not math.isnan(result.time):
        output.GetInformation().Set(output.DATA_TIME_STEP(), result.time)
