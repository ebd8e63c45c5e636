"""To and from PyVista, which is imported only when it is needed."""
from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ._block import Block
from ._dataset import Array, Kind, Location, Role
from ._errors import InputError
from ._running import Contents

_SURFACE_CELLS = {"Vertex": "verts", "Line": "lines", "Polygon": "faces", "Strip": "strips"}


def _own(array: Array) -> Array:
    """Scalars lose their second index. A mesh is copied, since VTK may move it to other memory."""
    assert array.values is not None
    values = array.values[:, 0] if array.values.shape[1:] == (1,) else array.values
    return replace(array, values=values.copy() if array.location == Location.MESH else values)


def from_vtk(mesh: Any) -> Contents:
    if not hasattr(mesh, "GetDataObjectType"):
        raise InputError(f"A {type(mesh).__name__} is no mesh. Give one of PyVista or of VTK.")
    from ._paraview.from_vtk import describe
    data = describe(mesh)
    if not data.leaves:
        raise InputError("The mesh has no points. Check the step that made it.")
    leaves = [replace(leaf, arrays=list(map(_own, leaf.arrays))) for leaf in data.leaves]
    return Contents.of(replace(data, leaves=leaves, fields=list(map(_own, data.fields))))


def _cells(pyvista: Any, block: Block, kind: str) -> Any:
    return pyvista.CellArray.from_arrays(block.mesh(kind + "Offsets"),
                                         block.mesh(kind + "Connectivity"), deep=True)


def _new_mesh(pyvista: Any, block: Block) -> Any:
    leaf = block.leaf
    if leaf.kind == Kind.IMAGE:
        mesh = pyvista.ImageData(origin=block.mesh("Origin"), spacing=block.mesh("Spacing"))
        mesh.SetDirectionMatrix(block.direction().ravel())
    elif leaf.kind == Kind.RECTILINEAR_GRID:
        mesh = pyvista.RectilinearGrid(*(block.mesh(name).copy() for name in "XYZ"))
    elif leaf.kind == Kind.STRUCTURED_GRID:
        mesh = pyvista.StructuredGrid()
        mesh.SetPoints(pyvista.vtk_points(block.mesh("Points"), deep=True))
    elif leaf.values("CellTypes") is not None:
        mesh = pyvista.UnstructuredGrid()
        mesh.SetPoints(pyvista.vtk_points(block.mesh("Points"), deep=True))
        mesh.SetCells(pyvista.convert_array(block.mesh("CellTypes"), deep=True),
                      _cells(pyvista, block, "Cell"))
    else:
        cells = {argument: _cells(pyvista, block, kind) for kind, argument in _SURFACE_CELLS.items()
                 if leaf.values(kind + "Offsets") is not None}
        mesh = pyvista.PolyData(block.mesh("Points"), deep=True, **cells)
    if leaf.kind <= Kind.STRUCTURED_GRID:
        mesh.SetExtent(*leaf.extent)
    return mesh


def _add_arrays(pyvista: Any, mesh: Any, arrays: Iterable[Array]) -> None:
    """They are copied: VTK's filters would go on using shared memory after its owner had gone."""
    for array in arrays:
        if array.location == Location.MESH:
            continue
        copy = pyvista.convert_array(np.asarray(array.values), array.name, deep=True)
        if array.label is not None:
            copy.GetInformation().Set(copy.UNITS_LABEL(), array.label)
        attributes = mesh.GetAttributesAsFieldData(int(array.location))
        attributes.AddArray(copy)
        if array.role != Role.NONE:
            getattr(attributes, "SetActive" + array.role.name.capitalize())(array.name)


def to_pyvista(contents: Contents) -> Any:
    try:
        import pyvista
    except ImportError as error:
        raise ImportError("This needs PyVista. Install it with: pip install pyvista") from error
    meshes = []
    for block in (block.in_order("F") for block in contents.blocks):
        meshes.append(_new_mesh(pyvista, block))
        _add_arrays(pyvista, meshes[-1], block.leaf.arrays)
    whole = meshes[0] if len(meshes) == 1 else pyvista.MultiBlock(meshes)
    _add_arrays(pyvista, whole, contents.fields)
    return whole
