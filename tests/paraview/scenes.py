"""Fields with a rate of known shape, for the tests of seeds and of the overview."""
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

import tracing as t
from harness import attach, output, points, rectilinear, structured


def upward(positions):
    return t.vectors(0 * positions[..., 0], 0, 1)


def peak_at(centre):
    """A rate that is 1 / (1 + d^2) at distance d from the centre."""
    return lambda positions: 1 / (1 + t.norm(positions - centre) ** 2)


def grid(positions, rate, field=upward, on_cells=False, name="SigmaMagnitude", is_box=False):
    places = positions
    for axis in range(3) if on_cells else ():
        places = (np.delete(places, 0, axis) + np.delete(places, -1, axis)) / 2
    mesh = (rectilinear(positions[0, 0, :, 0], positions[0, :, 0, 1], positions[:, 0, 0, 2])
            if is_box else structured(positions))
    return attach(mesh, on_cells, B=field(places), **{name: rate(places)})


def ports(overview, time=None):
    output(overview, time)
    return [overview.GetClientSideObject().GetOutputDataObject(port) for port in range(4)]


def small_overview(data, **properties):
    return simple.USlipOverview(Input=data, **{"Resolution": 8, "NumberOfLines": 6, **properties})


def polygons(surface, corners):
    return vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, corners)


def open_edges(surface):
    """How many edges are not walked once in each direction, as all are on a closed surface."""
    triangles = polygons(surface, 3)
    edges = list(zip(triangles.ravel(), np.roll(triangles, 1, axis=1).ravel()))
    return len(edges) - len(set(edges) & {edge[::-1] for edge in edges})


def enclosed_volume(surface):
    return np.linalg.det(points(surface)[polygons(surface, 3)]).sum() / 6
