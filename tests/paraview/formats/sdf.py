"""Lare3d's SDF files. Arrays are indexed [k, j, i]."""
import struct
from pathlib import Path

import numpy as np

from . import space

FILE_HEADER = 112
BLOCK_HEADER = 200


def read(path):
    """The 3D arrays of a little-endian file by id, and its three axes as 'grid'."""
    data = Path(path).read_bytes()
    offset, count, header = struct.unpack_from("<q12xii", data, 48)
    arrays = {}
    for _ in range(count):
        following, start, name, size, kind, real, rank = struct.unpack_from(
            "<qq32sqiii", data, offset)
        if rank == 3 and kind in (1, 3):
            values = np.frombuffer(data[start:start + size], {3: "<f4", 4: "<f8"}[real])
            shape = struct.unpack_from("<3i", data, offset + header + (268 if kind == 1 else 72))
            values = values.reshape(shape[::-1]) if kind == 3 else np.split(
                values, np.cumsum(shape[:2]))
            arrays[name.rstrip(b"\0 ").decode()] = values
        offset = following
    return arrays


def write(path, axes, arrays, time=0.0, order="<"):
    """With two axes, it is Lare2d's."""
    rank = len(axes)
    blocks = [(name, 3, struct.pack(f"{order}d32x32s{rank}i4x", 1, b"grid", *values.shape[::-1]),
               values) for name, values in arrays.items()]
    grid = struct.pack(f"{order}{72 * rank}xi{16 * rank}x{rank}i", 1, *map(len, axes))
    blocks.append(("grid", 1, grid, np.concatenate(axes)))
    data = struct.pack(order + "4siii32sq12xiiid24x", b"SDF1", 0x01020E0F, 1, 4, b"Lare3D",
                       FILE_HEADER, len(blocks), BLOCK_HEADER, 1, time)
    for name, kind, metadata, values in blocks:
        reals = values.astype(order + "f8").tobytes()
        start = len(data) + BLOCK_HEADER + len(metadata)
        data += struct.pack(order + "qq32sqiii132x", start + len(reals), start, name.encode(),
                            len(reals), kind, 4, rank) + metadata + reals
    Path(path).write_bytes(data)


def staggered(axes, field):
    """Bx, By and Bz on their faces. `field` takes and gives arrays whose last index is the axis."""
    arrays = {}
    for c, name in enumerate(["Bx", "By", "Bz"]):
        faces = [axis if i == c else space.midway(axis) for i, axis in enumerate(axes)]
        arrays[name] = field(space.lattice(*faces))[..., c]
    return arrays
