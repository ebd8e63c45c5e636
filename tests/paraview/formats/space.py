"""A code's own coordinates and components. The last index of an array is the axis."""
import numpy as np


def lattice(first, second, third):
    """Every combination of three axes, indexed [k, j, i, axis]."""
    return np.stack(np.meshgrid(third, second, first, indexing="ij")[::-1], axis=-1)


def midway(values):
    return (values[1:] + values[:-1]) / 2


def basis(geometry, coordinates):
    """The three unit vectors of "Cartesian", "Spherical" or "Cylindrical" coordinates."""
    if geometry == "Cartesian":
        return np.eye(3)
    phi = coordinates[..., 2 if geometry == "Spherical" else 1, None]
    x, y, z = np.eye(3)
    outward, east = np.cos(phi) * x + np.sin(phi) * y, np.cos(phi) * y - np.sin(phi) * x
    if geometry == "Cylindrical":
        return outward, east, z
    sine, cosine = np.sin(coordinates[..., 1, None]), np.cos(coordinates[..., 1, None])
    return sine * outward + cosine * z, cosine * outward - sine * z, east


def to_cartesian(geometry, coordinates, components):
    units = basis(geometry, coordinates)
    return sum(components[..., c, None] * units[c] for c in range(3))


def position(geometry, coordinates):
    lengths = {"Cartesian": [1, 1, 1], "Spherical": [1, 0, 0], "Cylindrical": [1, 0, 1]}[geometry]
    return to_cartesian(geometry, coordinates, coordinates * lengths)


def sample(geometry, coordinates, field):
    """A function of Cartesian position. If it gives vectors, in the geometry's components."""
    values = field(position(geometry, coordinates))
    if values.shape != coordinates.shape:
        return values
    return np.stack([(values * unit).sum(-1) for unit in basis(geometry, coordinates)], axis=-1)


def linear_field(x):
    return x @ np.array([[1, 2, 3], [-4, 5, 6], [7, 8, -6]]) + [1, 2, 3]
