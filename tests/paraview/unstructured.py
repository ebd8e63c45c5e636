"""Structured grids written as unstructured cells, in the ways that codes write them."""
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkUnstructuredGrid

import wave_field
from harness import array, attach, box_points, output, points, with_points

PIXEL, QUAD, VOXEL, HEXAHEDRON = 8, 9, 11, 12


def corners_of(positions):
    """Each cell's points, indexed [cell, k, j, i], or [cell, j, i] in a plane."""
    numbers = np.arange(positions[..., 0].size).reshape(positions.shape[:3]).squeeze()
    window = (2,) * numbers.ndim
    return np.lib.stride_tricks.sliding_window_view(numbers, window).reshape(-1, *window)


def turned(corners, random):
    """The same cells, each with its axes in an order and direction of its own."""
    axes = corners.ndim - 1
    return np.array([np.flip(cell.transpose(random.permutation(axes)),
                             np.flatnonzero(random.random(axes) < 0.5)) for cell in corners])


def nodes_of(leaf):
    if not leaf.IsA("vtkRectilinearGrid"):
        return points(leaf)
    axes = leaf.GetXCoordinates(), leaf.GetYCoordinates(), leaf.GetZCoordinates()
    return box_points(*map(vtk_to_numpy, axes)).reshape(-1, 3)


def mesh(positions, corners, kind=None):
    """With the wave field as B on points, and as C on cells."""
    positions, corners = positions.reshape(-1, 3), corners.reshape(len(corners), -1)
    kind = kind or (QUAD if corners.shape[1] == 4 else HEXAHEDRON)
    centres = positions[corners].mean(axis=1, dtype=float)
    if kind in (QUAD, HEXAHEDRON):
        corners = corners[:, [0, 1, 3, 2, 4, 5, 7, 6][:corners.shape[1]]]
    cells = vtkCellArray()
    cells.SetData(corners.shape[1], numpy_to_vtkIdTypeArray(corners.ravel(), deep=True))
    data = with_points(vtkUnstructuredGrid(), positions)
    data.SetCells(kind, cells)
    attach(data, B=wave_field.field(positions.astype(float)))
    return attach(data, on_cells=True, C=wave_field.field(centres))


def leaves(proxy):
    return _leaves_of(output(proxy))


def _leaves_of(data):
    if not data.IsA("vtkPartitionedDataSet"):
        return [data]
    return [leaf for leaf in map(data.GetPartition, range(data.GetNumberOfPartitions())) if leaf]


def gathered(proxy, name):
    return np.concatenate([array(leaf, name) for leaf in leaves(proxy)])


def _centres(leaf):
    shape = np.diff(leaf.GetExtent())[::-2] + 1
    corners = corners_of(nodes_of(leaf).reshape(*shape, 3))
    return nodes_of(leaf)[corners.reshape(len(corners), -1)].mean(axis=1)


def samples_in(data, name):
    """The positions of an array's samples, and its values."""
    blocks = _leaves_of(data)
    place = nodes_of if blocks[0].GetPointData().HasArray(name) else _centres
    return (np.concatenate([place(leaf) for leaf in blocks]),
            np.concatenate([array(leaf, name) for leaf in blocks]))


def samples(proxy, name):
    return samples_in(output(proxy), name)


def values_at(positions, known_positions, known_values):
    """Those of the nearest known samples, which must be in the same places."""
    skew = np.array([1, np.sqrt(2), np.pi])  # along which no two samples of a grid are level
    order = np.argsort(known_positions @ skew)
    keys = known_positions[order] @ skew
    nearest = order[np.searchsorted((keys[1:] + keys[:-1]) / 2, positions @ skew)]
    np.testing.assert_allclose(known_positions[nearest], positions, rtol=0, atol=1e-6)
    return known_values[nearest]
