"""The files in which force-free extrapolations come. A field is indexed [i, j, k, component]."""
import struct
import zlib
from pathlib import Path

import numpy as np

from . import space

IDL_TYPES = {"int16": 2, "int32": 3, "float32": 4, "float64": 5}


def buried_charges(x):
    """A potential field with no symmetry, for a box from the origin into positive x, y and z."""
    offsets = [x - place for place in ([2, 3, -4], [7, 5, -5])]
    first, second = (r / np.linalg.norm(r, axis=-1, keepdims=True) ** 3 for r in offsets)
    return first - 0.7 * second


def sample(size, spacing=(1, 1, 1), field=buried_charges):
    axes = [step * np.arange(count, dtype=float) for count, step in zip(size, spacing)]
    return field(space.lattice(*axes)).transpose(2, 1, 0, 3)


def arranged(b, order, interleaved):
    """The array whose C order is that of a file. `order` is such as "zyx", the fastest first."""
    axes = ["xyz".index(letter) for letter in order[::-1]]
    return np.ascontiguousarray(b.transpose(axes + [3] if interleaved else [3] + axes))


def _integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def _idl_text(text):
    return _integers(len(text)) + text.encode() + bytes(-len(text) % 4)


def _idl_variable(name, value, large):
    if isinstance(value, str):
        return _idl_text(name) + _integers(7, 0, 7, len(value)) + _idl_text(value)
    sizes = [*value.shape, *[1] * (8 - value.ndim)]
    if large:
        shape = struct.pack(">i3qi8x8q", 18, value.itemsize, value.nbytes, value.size, value.ndim,
                            *sizes)
    else:
        shape = _integers(8, value.itemsize, value.nbytes, value.size, value.ndim, 0, 0, 8, *sizes)
    stored = value.astype("u2").astype("u4") if value.dtype == "i2" else value
    return (_idl_text(name) + _integers(IDL_TYPES[value.dtype.name], 0x14) + shape + _integers(7)
            + stored.astype(stored.dtype.newbyteorder(">")).tobytes("F"))


def write_idl(path, variables, compressed=False, large=False):
    """Arrays are indexed as in IDL. `large` describes them as IDL does those above 2 GB."""
    version = _integers(9) + b"".join(map(_idl_text, ["x86_64", "linux", "8.5"]))
    records = [(14, version)] + [(2, _idl_variable(*item, large)) for item in variables.items()]
    data = b"SR\0" + bytes([6 if compressed else 4])
    for kind, body in records:
        body = zlib.compress(body) if compressed else body
        data += _integers(kind, len(data) + 16 + len(body), 0, 0) + body
    Path(path).write_bytes(data + _integers(6, 0, 0, 0))
    return path


def components(b, names=("BX", "BY", "BZ")):
    return {name: b[..., c] for c, name in enumerate(names)}


def write_wiegelmann(folder, b):
    values = dict(zip(["nx", "ny", "nz"], b.shape), mu=0.1, nd=2)
    (folder / "grid.ini").write_text("".join(f"{k}\n\t{v}\n" for k, v in values.items()))
    arranged(b, "zyx", False).astype("<f8").tofile(folder / "Bout.bin")
    return folder / "Bout.bin"


def write_hdf5(path, datasets, **attributes):
    import h5py
    with h5py.File(path, "w") as file:
        for name, values in datasets.items():
            file.create_dataset(name, data=values, dtype="f4", compression="gzip")
        file.attrs.update(attributes)
    return path


def write_fits(path, array, **cards):
    from astropy.io import fits
    fits.PrimaryHDU(array, fits.Header(cards.items())).writeto(path, overwrite=True)
    return path
