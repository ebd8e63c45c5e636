"""Predictive Science's HDF5 files. Arrays are indexed [phi, theta, r]."""
import unittest

import numpy as np

from . import space


def open_hdf5(path, mode):
    try:
        import h5py
    except ImportError:
        raise unittest.SkipTest("h5py is not installed")
    return h5py.File(path, mode)


def write(path, scales, values, real="f8", **storage):
    with open_hdf5(path, "w") as file:
        data = file.create_dataset("Data", data=np.asarray(values, real), **storage)
        for axis, scale in enumerate(scales):
            file[f"dim{axis + 1}"] = np.asarray(scale, real)
            file[f"dim{axis + 1}"].make_scale(f"dim{axis + 1}")
            data.dims[axis].attach_scale(file[f"dim{axis + 1}"])
    return path


def half_mesh(main, periodic=False):
    """Midway between the points, and half a step beyond each end."""
    steps = np.diff(main)[[0, -1]]
    before, after = steps[::-1] if periodic else steps
    return space.midway(np.concatenate([[main[0] - before], main, [main[-1] + after]]))


def stretched(low, high, cells):
    even = np.linspace(0, 1, cells + 1)
    return low + (high - low) * (even + 0.04 * (np.sin(2 * np.pi * even + 1) - np.sin(1)))


class Mesh:
    """The layout says where a component of B is on the half mesh: "MAS" along its own axis, "POT3D"
    along the other two, and "Main" nowhere."""

    def __init__(self, layout, cells, theta=(0, np.pi), phi=(0, 2 * np.pi)):
        self.layout = layout
        self.main = [stretched(*ends, n) for ends, n in zip([(1, 2.5), theta, phi], cells)]
        self.half = [half_mesh(main, np.ptp(main) > 6) for main in self.main]

    def scales(self, component, layout=None):
        own, other = {"MAS": (self.half, self.main), "POT3D": (self.main, self.half),
                      "Main": (self.main, self.main)}[layout or self.layout]
        return [(own if axis == component else other)[axis] for axis in range(3)]

    def write_vector(self, folder, field, name="b{}.h5", layout=None, **options):
        """Gives the path of the first component."""
        for c, letter in enumerate("rtp"):
            scales = self.scales(c, layout)
            values = space.sample("Spherical", space.lattice(*scales), field)[..., c]
            write(folder / name.format(letter), scales, values, **options)
        return folder / name.format("r")

    def write_scalar(self, path, function):
        values = space.sample("Spherical", space.lattice(*self.half), function)
        return write(path, self.half, values)

    def write_gradient(self, folder, scalar):
        """The mesh's own gradient of a function of position, which has no curl on that mesh."""
        centres = self.main if self.layout == "MAS" else self.half
        if self.layout == "MAS":  # its outermost faces need a further cell
            centres = [np.concatenate([[2 * half[0] - main[0]], main, [2 * half[-1] - main[-1]]])
                       for main, half in zip(self.main, self.half)]
        potential = scalar(space.position("Spherical", space.lattice(*centres)))
        r, theta, phi = centres[0], centres[1][:, None], centres[2][:, None, None]
        lengths = [np.diff(r), r * np.diff(theta, axis=0),
                   r * np.where(abs(np.sin(theta)) < 1e-9, np.inf, np.sin(theta))
                   * np.diff(phi, axis=0)]
        for c, letter in enumerate("rtp"):
            inner = [slice(1, -1) if self.layout == "MAS" and axis != c else slice(None)
                     for axis in (2, 1, 0)]
            values = np.diff(potential, axis=2 - c) / lengths[c]
            write(folder / f"b{letter}.h5", self.scales(c), values[tuple(inner)])
        return folder / "br.h5"
