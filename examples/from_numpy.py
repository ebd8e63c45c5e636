"""From NumPy arrays to the slippage rate, and back. Run with pvpython."""
import argparse
from typing import Any

import numpy as np
from paraview import simple as pv
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid

import common
from common import Array


def slippage(x: Array, y: Array, z: Array, b: Array, **properties: Any) -> dict[str, Array]:
    """USlip's arrays for a field b[i, j, k, component] at the points (x[i], y[j], z[k]).

    They are indexed as b is. `properties` are the filter's, such as PeriodicX=1.
    """
    grid = vtkRectilinearGrid()
    grid.SetDimensions(len(x), len(y), len(z))
    grid.SetXCoordinates(numpy_to_vtk(x, deep=True))
    grid.SetYCoordinates(numpy_to_vtk(y, deep=True))
    grid.SetZCoordinates(numpy_to_vtk(z, deep=True))
    # In VTK it is i that runs fastest.
    field = numpy_to_vtk(b.swapaxes(0, 2).reshape(-1, 3), deep=True)
    field.SetName("B")
    grid.GetPointData().AddArray(field)

    source = pv.TrivialProducer()
    source.GetClientSideObject().SetOutput(grid)
    slip = pv.USlip(Input=source, **properties)
    slip.UpdatePipeline()
    arrays = common.arrays_of(slip.GetClientSideObject().GetOutputDataObject(0))
    pv.Delete(slip)
    pv.Delete(source)
    return {name: values.reshape(len(z), len(y), len(x), *values.shape[1:]).swapaxes(0, 2)
            for name, values in arrays.items()}


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    common.load_plugin()
    # The Gold-Hoyle flux tube, on a grid that is finest near its axis.
    axes = np.sinh(np.linspace(-1.5, 1.5, 81)), np.linspace(-2, 2, 91), np.linspace(0, 1, 6)
    x, y, _ = np.meshgrid(*axes, indexing="ij")
    g = 1 + x**2 + y**2
    b = np.stack([-y / g, x / g, 1 / g], axis=-1)

    sigma = slippage(*axes, b, Scheme="Fourth Order")["Sigma"]

    exact = np.stack([y, -x, x**2 + y**2], axis=-1) * (4 / g**2.5)[..., np.newaxis]
    print(f"Sigma has shape {sigma.shape}")
    print(f"Largest component {abs(sigma).max():.4f}, largest error {abs(sigma - exact).max():.1e}")


if __name__ == "__main__":
    main()
