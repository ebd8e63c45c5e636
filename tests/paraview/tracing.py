"""What the tests of field lines and maps share: fields with known lines, and meshes to hold them.

A field is a function of positions whose last index is x, y, z.
"""
import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

from harness import box_points, output, point_source, points, rectilinear, source, structured

X_LOW, X_HIGH, Y_LOW, Y_HIGH, Z_LOW, Z_HIGH = range(1, 7)
INNER, OUTER = 1, 2
NULL, BAD_DATA, LENGTH, STEPS, OUTSIDE = range(10, 15)
CLOSED, OPEN, DISCONNECTED, UNKNOWN = 0, 1, 2, -1
SOURCE_SURFACE = 2.5
CHARGES = ((1, -1.5), (-1, -0.5), (1, 0.5), (-1, 1.5))


def vectors(x, y, z):
    return np.stack(np.broadcast_arrays(x, y, z), axis=-1).astype(float)


def norm(values):
    return np.linalg.norm(values, axis=-1)


def of_xyz(components):
    return lambda p: vectors(*components(p[..., 0], p[..., 1], p[..., 2])) + 0 * p


hyperbolic = of_xyz(lambda x, y, z: (x, -y, 1))
linear_null = of_xyz(lambda x, y, z: (x, y, -2 * z))
shear = of_xyz(lambda x, y, z: (0, x, 1))
circles = of_xyz(lambda x, y, z: (-y, x, 0))
along_x = of_xyz(lambda x, y, z: (1, 0, 0))
force_free = of_xyz(lambda x, y, z: (np.sin(z) + np.cos(y), np.sin(x) + np.cos(z),
                                     np.sin(y) + np.cos(x)))


def gold_hoyle(p):
    x, y = p[..., 0], p[..., 1]
    return vectors(-y, x, 1) / (1 + x * x + y * y)[..., None]


def z_pinch(p):
    x, y = p[..., 0], p[..., 1]
    square = np.maximum(x * x + y * y, 1e-30)
    rate = -0.5 * np.expm1(-square) / square
    return vectors(-y * rate, x * rate, 1)


def dipole(axis=(0, 0, 1)):
    """The potential field that is radial at the source surface."""
    def field(p):
        r = norm(p)[..., None]
        along = (p @ np.array(axis, dtype=float))[..., None]
        cube = SOURCE_SURFACE ** 3
        return (cube * (3 * along * p / r ** 2 - axis) / r ** 3 + axis) / (1 + 2 * cube)
    return field


def exact_dipole_map(cos_foot):
    """Q of the line from each colatitude on the inner sphere, and whether it is open."""
    sin_square = 1.72 * (1 - cos_foot ** 2)
    is_open = sin_square < 1
    ratio = np.abs(cos_foot) / np.sqrt(np.where(is_open, 1 - sin_square, 1))
    return np.where(is_open, ratio + 1 / np.maximum(ratio, 1e-300), 2), is_open


def quadrupole(p):
    offsets = [(charge, p - (x, 0, -0.5)) for charge, x in CHARGES]
    return sum(charge * d / norm(d)[..., None] ** 3 for charge, d in offsets)


def quadrupole_flux(x, y):
    """On the floor: a function that is constant along lines, and its x and y derivatives."""
    flux = np.zeros((3,) + np.shape(x))
    for charge, centre in CHARGES:
        d = np.sqrt((x - centre) ** 2 + y ** 2 + 0.25)
        flux += charge * np.array([(x - centre) / d, (y ** 2 + 0.25) / d ** 3,
                                   -(x - centre) * y / d ** 3])
    return flux


def exact_quadrupole_map(x, y, near, perpendicular=False):
    """The far foot's x and Q (or Q-perp), for lines from (x, y, 0) that land near x = `near`."""
    here = quadrupole_flux(x, y)
    far = np.array(near, dtype=float)
    for _ in range(30):
        there = quadrupole_flux(far, y)
        far -= np.clip((there[0] - here[0]) / there[1], -0.05, 0.05)
    stretch, skew = here[1] / there[1], (here[2] - there[2]) / there[1]
    if not perpendicular:
        return far, (stretch ** 2 + skew ** 2 + 1) / np.abs(stretch)
    (u, v), (far_u, far_v) = (
        [np.cross(step, quadrupole(foot) / norm(quadrupole(foot))[..., None]) for step in steps]
        for foot, steps in ((vectors(x, y, 0), ((1, 0, 0), (0, 1, 0))),
                            (vectors(far, y, 0), (vectors(stretch, 0, 0), vectors(skew, 1, 0)))))
    mapping = far_u[..., None] * v[..., None, :] - far_v[..., None] * u[..., None, :]
    areas = norm(np.cross(u, v)) * norm(np.cross(far_u, far_v))
    return far, (mapping ** 2).sum((-2, -1)) / areas


def on_sphere(r, theta, phi):
    return vectors(r * np.sin(theta) * np.cos(phi), r * np.sin(theta) * np.sin(phi),
                   r * np.cos(theta))


def shell_points(r, theta, phi):
    return on_sphere(*np.moveaxis(box_points(r, theta, phi), -1, 0))


def cylinder_points(r, phi, z):
    r, phi, z = np.moveaxis(box_points(r, phi, z), -1, 0)
    return vectors(r * np.cos(phi), r * np.sin(phi), z)


def full_turn(count, start=0.0):
    return start + np.linspace(0, 2 * np.pi, count, endpoint=False)


def box_grid(field, x, y, z, **more):
    """`more` holds other arrays, as functions like the field."""
    positions = box_points(x, y, z)
    return rectilinear(x, y, z, B=field(positions),
                       **{name: values(positions) for name, values in more.items()})


def box(field, x, y, z, **more):
    return source(box_grid(field, x, y, z, **more))


def curved(field, positions):
    return source(structured(positions, B=field(positions)))


def blocks(grids):
    composite = vtkMultiBlockDataSet()
    for number, grid in enumerate(grids):
        composite.SetBlock(number, grid)
    return source(composite)


def lines_from(grid, seeds, **properties):
    return simple.USlipFieldLinesWithCustomSource(Input=grid, SeedSource=point_source(seeds),
                                                  **properties)


def map_from(grid, seeds, **properties):
    return simple.USlipFieldLineMap(Input=grid, SeedSource=point_source(seeds), **properties)


def arrays_of(attributes):
    names = [attributes.GetArrayName(i) for i in range(attributes.GetNumberOfArrays())]
    return {name: vtk_to_numpy(attributes.GetArray(name)).copy() for name in names}


def split_lines(data):
    """Per line, its part of each point array, its value of each cell array, and its "Points"."""
    offsets = vtk_to_numpy(data.GetLines().GetOffsetsArray())
    order = vtk_to_numpy(data.GetLines().GetConnectivityArray())
    on_points = dict(arrays_of(data.GetPointData()), Points=points(data))
    on_cells = arrays_of(data.GetCellData())
    return [{**{name: values[order[first:end]] for name, values in on_points.items()},
             **{name: values[line] for name, values in on_cells.items()}}
            for line, (first, end) in enumerate(zip(offsets, offsets[1:]))]


def trace(grid, seeds, **properties):
    return split_lines(output(lines_from(grid, seeds, **properties)))


def trace_map(grid, seeds, **properties):
    return arrays_of(output(map_from(grid, seeds, **properties)).GetPointData())


def ends(line):
    return line["BackwardEnd"], line["ForwardEnd"]


def assert_near(actual, expected, absolute=0.0, relative=0.0):
    """Unlike NumPy's own check, fails on NaN and lets `expected` broadcast."""
    np.testing.assert_allclose(actual, np.broadcast_to(expected, np.shape(actual)), relative,
                               absolute, equal_nan=False)
