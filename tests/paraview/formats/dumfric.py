"""DUMFRIC's netCDF files. Arrays are indexed [phi, theta, r], and theta falls."""
import struct
from pathlib import Path

import numpy as np

from . import space


def write_netcdf(path, arrays, date=None):
    """A classic file of float64 arrays, with one dimension for each length."""
    def counted(text):
        return struct.pack(f">i{-len(text) // 4 * -4}s", len(text), text.encode())

    lengths = sorted({length for values in arrays.values() for length in values.shape})
    header = b"CDF\1" + struct.pack(">3i", 0, 10, len(lengths))
    header += b"".join(counted(f"n{length}") + struct.pack(">i", length) for length in lengths)
    header += (struct.pack(">2i", 12, 1) + counted("date") + struct.pack(">i", 2) + counted(date)
               if date else bytes(8)) + struct.pack(">2i", 11, len(arrays))
    entries = [counted(name) + struct.pack(f">i{values.ndim}i8x2i", values.ndim,
                                           *map(lengths.index, values.shape), 6, 8 * values.size)
               for name, values in arrays.items()]
    start = len(header) + sum(len(entry) + 4 for entry in entries)
    for entry, values in zip(entries, arrays.values()):
        header += entry + struct.pack(">i", start)
        start += 8 * values.size
    Path(path).write_bytes(header + b"".join(v.astype(">f8").tobytes() for v in arrays.values()))
    return path


def buried_charges(x):
    """The potential of an active region and of a tilted dipole."""
    sources = [(1, [0.8, 0.1, 0.3]), (-1, [0.8, -0.1, 0.25]), (9, [0, 0.05, 0.1]), (-9, [0, 0, 0])]
    return sum(charge / np.linalg.norm(x - place, axis=-1) for charge, place in sources)


class Mesh:
    def __init__(self, nr, ns, nphi):
        self.r = np.geomspace(1, 2.5, nr + 1)
        self.s = np.linspace(-1, 1, ns + 1)
        self.th, self.ph = np.arccos(self.s), np.linspace(0, 2 * np.pi, nphi + 1)
        self.nodes = [self.r, self.th, self.ph]
        self.axes = dict(r=self.r, th=self.th, ph=self.ph)
        # Cell centres, with a ghost at each end. Those of theta lie beyond the poles.
        self.rc = 2.5 ** ((np.arange(nr + 2) - 0.5) / nr)
        inside = np.arccos(space.midway(self.s))
        self.thc = np.concatenate([[2 * np.pi - inside[0]], inside, [-inside[-1]]])
        self.phc = 2 * np.pi * (np.arange(nphi + 2) - 0.5) / nphi

    def on_nodes(self, field, names=("br", "bth", "bph")):
        values = space.sample("Spherical", space.lattice(*self.nodes), field)
        return {name: values[..., c] for c, name in enumerate(names)}

    def on_faces(self, field):
        arrays = {}
        for c, name in enumerate(["br", "bth", "bph"]):
            axes = [self.rc, self.thc, self.phc]
            axes[c] = self.nodes[c]
            arrays[name] = space.sample("Spherical", space.lattice(*axes), field)[..., c]
        return arrays

    def on_edges(self, potential):
        """A vector potential's integrals along the edges, by Simpson's rule on their chords."""
        points = space.position("Spherical", space.lattice(*self.nodes))
        arrays = {}
        for axis, name in [(2, "ar"), (1, "as"), (0, "ap")]:
            start, end = np.delete(points, -1, axis), np.delete(points, 0, axis)
            mean = (potential(start) + 4 * potential((start + end) / 2) + potential(end)) / 6
            arrays[name] = (mean * (end - start)).sum(-1)
        return arrays

    def gradient_on_faces(self, scalar):
        """The mesh's own gradient of a function of position, which has no curl on that mesh."""
        psi = scalar(space.position("Spherical", space.lattice(self.rc, self.thc, self.phc)))
        step = self.ph[1] * np.sin(self.thc)[:, None] * self.rc
        return dict(br=np.diff(psi, axis=2) / np.diff(self.rc),
                    bth=np.diff(psi, axis=1) / np.diff(self.thc)[:, None] / self.rc,
                    bph=np.diff(psi, axis=0) / step)

    def write(self, path, arrays, date=None):
        return write_netcdf(path, dict(self.axes, **arrays), date)
