"""VTK's data objects, described to the core."""
from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from vtkmodules.vtkCommonCore import vtkDataArray, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkDataObject, vtkDataSet, vtkFieldData

from .. import _library
from .._dataset import Array, Dataset, Kind, Leaf, Location, Role
from .values import view

SURFACE_CELLS = {"Vertex": "Verts", "Line": "Lines", "Polygon": "Polys", "Strip": "Strips"}


def places(composite: vtkDataObject, with_empty: bool = False) -> Iterator[Any]:
    """VTK's iterator, at each leaf in turn."""
    at = composite.NewIterator()
    at.SetSkipEmptyNodes(not with_empty)
    at.InitTraversal()
    while not at.IsDoneWithTraversal():
        yield at
        at.GoToNextItem()


def leaves(data: vtkDataObject) -> list[vtkDataSet]:
    """The data sets that have points: the object itself, or the leaves of a composite."""
    is_composite = data.IsA("vtkCompositeDataSet")
    found = [at.GetCurrentDataObject() for at in places(data)] if is_composite else [data]
    return [leaf for leaf in found if isinstance(leaf, vtkDataSet) and leaf.GetNumberOfPoints() > 0]


def _role(arrays: vtkFieldData, array: vtkDataArray) -> Role:
    if not arrays.IsA("vtkDataSetAttributes"):
        return Role.NONE
    if arrays.GetScalars() is array:
        return Role.SCALARS
    return Role.VECTORS if arrays.GetVectors() is array else Role.NONE


def label_of(array: vtkDataArray) -> str | None:
    return array.GetInformation().Get(array.UNITS_LABEL()) if array.HasInformation() else None


def text(name: str | bytes) -> str:
    """VTK gives bytes where they are not UTF-8."""
    return _library.decode(name) if isinstance(name, bytes) else name


def named_arrays(data: vtkDataObject, location: Location) -> list[tuple[str, vtkDataArray]]:
    """Points, cells and field data have the numbers of VTK's attribute types."""
    arrays = data.GetAttributesAsFieldData(int(location))
    found = () if arrays is None else map(arrays.GetArray, range(arrays.GetNumberOfArrays()))
    return [(text(name), array) for array in found
            if array is not None and (name := array.GetName()) is not None]


class _Describer:
    """Notes every time of modification and every address that it meets, for the version."""

    def __init__(self) -> None:
        self.notes: list[int] = []

    def values(self, array: vtkDataArray) -> np.ndarray:
        values = view(array)
        self.notes += array.GetMTime(), values.ctypes.data if values.size else 0
        return values

    def arrays(self, data: vtkDataObject, location: Location) -> list[Array]:
        arrays = data.GetAttributesAsFieldData(int(location))
        return [Array(name, location, self.values(array), _role(arrays, array), label_of(array))
                for name, array in named_arrays(data, location)]

    def mesh(self, **parts: vtkDataArray | None) -> list[Array]:
        return [Array(name, Location.MESH, self.values(array))
                for name, array in parts.items() if array is not None]

    def points(self, data: vtkDataSet) -> list[Array]:
        if data.IsA("vtkPointSet"):
            return self.mesh(Points=data.GetPoints().GetData())
        points = np.array([data.GetPoint(n) for n in range(data.GetNumberOfPoints())])
        self.notes.append(points.ctypes.data)
        return [Array("Points", Location.MESH, points)]

    def cells(self, kind: str, cells: vtkCellArray | None) -> list[Array]:
        if cells is None or cells.GetNumberOfCells() == 0:
            return []
        return self.mesh(**{kind + "Offsets": cells.GetOffsetsArray(),
                            kind + "Connectivity": cells.GetConnectivityArray()})

    def add_mesh(self, data: vtkDataSet, leaf: Leaf) -> None:
        if data.IsA("vtkImageData"):
            leaf.kind, leaf.extent, leaf.bounds = Kind.IMAGE, data.GetExtent(), data.GetBounds()
            numbers = {"Origin": data.GetOrigin(), "Spacing": data.GetSpacing(),
                       "Direction": data.GetDirectionMatrix().GetData()}
            leaf.arrays += [Array(name, Location.MESH, np.array(values))
                            for name, values in numbers.items()]
        elif data.IsA("vtkRectilinearGrid"):
            leaf.kind, leaf.extent = Kind.RECTILINEAR_GRID, data.GetExtent()
            leaf.arrays += self.mesh(X=data.GetXCoordinates(), Y=data.GetYCoordinates(),
                                     Z=data.GetZCoordinates())
        else:
            leaf.arrays += self.points(data)
        if data.IsA("vtkStructuredGrid"):
            leaf.kind, leaf.extent = Kind.STRUCTURED_GRID, data.GetExtent()
            leaf.bounds = data.GetPoints().GetBounds()  # which VTK remembers
        elif data.IsA("vtkPolyData"):
            leaf.kind = Kind.POLY_DATA
            for kind, plural in SURFACE_CELLS.items():
                leaf.arrays += self.cells(kind, getattr(data, "Get" + plural)())
        elif data.IsA("vtkUnstructuredGrid"):
            leaf.arrays += self.cells("Cell", data.GetCells())
            leaf.arrays += self.mesh(CellTypes=_cell_types(data))

    def leaf(self, data: vtkDataSet) -> Leaf:
        self.notes.append(data.GetMTime())
        leaf = Leaf(Kind.UNSTRUCTURED_GRID, data.GetNumberOfPoints(), data.GetNumberOfCells(), [])
        self.add_mesh(data, leaf)
        for location in Location.POINTS, Location.CELLS, Location.FIELD_DATA:
            leaf.arrays += self.arrays(data, location)
        return leaf


def _cell_types(mesh: vtkDataSet) -> vtkDataArray | None:
    is_renamed = (vtkVersion.GetVTKMajorVersion(), vtkVersion.GetVTKMinorVersion()) >= (9, 6)
    return mesh.GetCellTypes() if is_renamed else mesh.GetCellTypesArray()


def describe(data: vtkDataObject | None, upstream_fields: Sequence[Array] = ()) -> Dataset:
    if data is None:
        return Dataset()
    describer = _Describer()
    described = Dataset([describer.leaf(leaf) for leaf in leaves(data)],
                        describer.arrays(data, Location.FIELD_DATA),
                        upstream_fields=list(upstream_fields))
    described.version = hash((data.GetMTime(), *describer.notes)) % 2**64
    if data.GetInformation().Has(data.DATA_TIME_STEP()):
        described.time = data.GetInformation().Get(data.DATA_TIME_STEP())
    return described
