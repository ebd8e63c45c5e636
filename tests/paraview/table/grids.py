"""Each kind of grid, as two equal snapshots on disk, so that a real reader serves it."""
from collections import namedtuple

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkMultiBlockDataSet
from vtkmodules.vtkIOXML import vtkXMLDataObjectWriter, vtkXMLMultiBlockDataWriter

from harness import attach, box_points, rectilinear, structured

# `crop` is a subset that the seeds' lines and the null stay well inside, or None.
Grid = namedtuple("Grid", "make seeds null crop settings floor", defaults=[{}, "Automatic"])

X, Y, Z = np.linspace(-1, 1.5, 21), np.linspace(0, 2, 17), np.linspace(0, 1, 11)
BOX_SEEDS = [[0.3, 1.9, 0.53], [-0.45, 0.7, 0.42]]  # the first line crosses the periodic side
BOX_NULL = [0.21, 0.53, 0.47]
HIDDEN_POINT = 2


def fields(positions, null):
    """B slips and leads upwards, N has nulls, and V is a steady flow."""
    x, y, z = np.moveaxis(positions, -1, 0)
    b = np.stack([0.1 * np.sin(z), 0.5 + 0.4 * np.sin(x + 1.2), 1 + 0 * y], axis=-1)
    n = (positions - null) * [1, 1, -2]
    if null is BOX_NULL:  # a box is periodic in y
        n[..., 1] = np.sin(np.pi * n[..., 1])
    return {"B": b, "N": n, "V": 0 * b + [0.1, 0.05, 0],
            "eta": 1 + 0.2 * x}


def centres(axis):
    return (axis[1:] + axis[:-1]) / 2


def image(y=Y):
    grid = vtkImageData()
    grid.SetDimensions(len(X), len(y), len(Z))
    grid.SetOrigin(X[0], Y[0], Z[0])
    grid.SetSpacing(X[1] - X[0], Y[1] - Y[0], Z[1] - Z[0])
    return attach(grid, **fields(box_points(X, y, Z), BOX_NULL))


def box(x):
    return rectilinear(x, Y, Z, **fields(box_points(x, Y, Z), BOX_NULL))


def cells():
    return attach(rectilinear(X, Y, Z), on_cells=True,
                  **fields(box_points(centres(X), centres(Y), centres(Z)), BOX_NULL))


def blocks():
    tree = vtkMultiBlockDataSet()
    for number, part in enumerate([X[:10], X[9:]]):
        tree.SetBlock(number, box(x=part))
    return tree


def masked():
    """The last planes in x are hidden, and hold numbers that would spoil any result."""
    arrays = fields(box_points(X, Y, Z), BOX_NULL)
    marks = np.zeros(arrays["eta"].shape, np.uint8)
    marks[..., -2:] = HIDDEN_POINT
    for values in arrays.values():
        values[:, :, -2:] = -999
    return rectilinear(X, Y, Z, vtkGhostType=marks, **arrays)


def shell():
    """A polar cap of a spherical shell."""
    axes = np.linspace(2, 3, 11), np.linspace(0, 0.8, 17), np.linspace(0, 2 * np.pi, 33)
    r, theta, phi = np.moveaxis(box_points(*axes), -1, 0)
    positions = r[..., None] * np.stack(
        [np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], axis=-1)
    positions[-1] = positions[0]
    return structured(positions, **fields(positions, GRIDS["shell"].null))


def ring():
    """A curvilinear grid that closes on itself."""
    axes = np.linspace(1, 3, 17), np.linspace(0, 2 * np.pi, 65), np.linspace(0, 1, 9)
    r, phi, z = np.moveaxis(box_points(*axes), -1, 0)
    r = r * (1 + 0.08 * np.cos(2 * phi) + 0.05 * z)
    positions = np.stack([r * np.cos(phi), r * np.sin(phi), z], axis=-1)
    positions[:, -1] = positions[:, 0]
    return structured(positions, **fields(positions, GRIDS["ring"].null))


PERIODIC = {"PeriodicY": 1}
GRIDS = {
    "image": Grid(image, BOX_SEEDS, BOX_NULL, [0, 16, 0, 16, 0, 10], PERIODIC),
    "stretched": Grid(lambda: box(x=X + 0.1 * X**2), BOX_SEEDS, BOX_NULL, [0, 16, 0, 16, 0, 10],
                      PERIODIC),
    "cells": Grid(cells, BOX_SEEDS, BOX_NULL, [0, 16, 0, 16, 0, 10], PERIODIC),
    "2.5D": Grid(lambda: image(Y[:1]), [[0.3, 0, 0.5], [-0.45, 0, 0.4]], None,
                 [0, 16, 0, 0, 0, 10]),
    "blocks": Grid(blocks, BOX_SEEDS, BOX_NULL, None, PERIODIC),
    "masked": Grid(masked, BOX_SEEDS, BOX_NULL, [0, 16, 0, 16, 0, 10], PERIODIC),
    "shell": Grid(shell, [[0.3, -0.1, 2.45], [-0.4, -0.2, 2.5]], [0.31, 0.2, 2.43],
                  [0, 10, 0, 13, 0, 32]),
    "ring": Grid(ring, [[1.9, -0.1, 0.5], [-0.3, 1.8, 0.4]], [1.93, -0.05, 0.47],
                 [0, 13, 0, 64, 0, 8], floor="Low Z or Phi"),
}


def write(data, stem):
    if data.IsA("vtkMultiBlockDataSet"):
        writer = vtkXMLMultiBlockDataWriter()
    else:
        writer = vtkXMLDataObjectWriter.NewWriter(data.GetDataObjectType())
    path = f"{stem}.{writer.GetDefaultFileExtension()}"
    writer.SetFileName(path)
    writer.SetDataModeToBinary()
    writer.SetInputData(data)
    writer.Write()
    return path


def open_series(name, folder):
    data = GRIDS[name].make()
    return simple.OpenDataFile([write(data, folder / f"grid{step}") for step in range(2)])
