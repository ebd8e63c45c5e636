"""Fields from files and from other libraries."""
from __future__ import annotations

import fnmatch
import math
import os
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Union

import numpy as np

from ._arguments import list_of, names, require, wrong_type
from ._errors import Error, FileError, InputError
from ._field import Field, Periodic
from ._filter import Reader
from ._numbers import reals
from ._options import set_options, snake_case
from ._pyvista import from_vtk
from ._running import Progress, run
from ._series import Series

File = Union[str, os.PathLike]
_PATHS = (str, bytes, os.PathLike)

# The files for which each reader is tried. A test compares them with those in xml/.
READERS = {
    "AMRVAC": "*.dat",
    "ARMS": "flicks.* bfield.*",
    "Cube": "*.sav *.npy *.bin *.binary *.h5 *.hdf5 *.fits",
    "DUMFRIC": "*.nc *.nc4",
    "Lare3d": "*.sdf",
    "Magnetogram": "*.fits *.fts *.fit *.fits.gz *.fts.gz *.fits.fz *.fts.fz *.h5",
    "PSI": "*.h5",
    "UFiT": "*.bin",
    "UFiTSeed": "*.inp",
}


def _ask_for_reader(problem: str, names: Iterable[str]) -> str:
    return f"{problem} Set reader to one of {', '.join(map(repr, names))}."


def _refuses(name: str, path: File) -> bool:
    trial = Reader(name + "Reader")
    trial.warn = lambda message: None
    trial.add_file(path)
    try:
        trial.run()
    except Error:
        return True
    return False


def _choose_reader(path: File, wanted: str | None) -> str:
    if wanted is not None:
        require(wanted, "reader", str, "the name of a reader")
        for name in READERS:
            if name.lower() == wanted.lower():
                return name
        raise InputError(_ask_for_reader(f"There is no reader {wanted!r}.", READERS))
    file_name = Path(os.fsdecode(path)).name.lower()
    offered = [name for name, patterns in READERS.items()
               if any(fnmatch.fnmatch(file_name, p) for p in patterns.split())]
    if len(offered) == 1 or (offered and not os.path.isfile(path)):
        return offered[0]  # which will say what is wrong
    if not os.path.isfile(path):
        raise FileError(f"There is no file '{os.fspath(path)}'. Check its name.")
    fitting = [name for name in offered if Reader(name + "Reader").recognises(path)]
    if len(fitting) > 1 and all(_refuses(name, path) for name in fitting):
        return fitting[0]  # as when the library that would tell them apart is missing
    if len(fitting) != 1:
        raise FileError(_ask_for_reader(f"The format of '{os.fspath(path)}' is not clear.",
                                        fitting or offered or READERS))
    return fitting[0]


def _open(paths: Sequence[File], reader: str | None, arrays: Iterable[str] | None,
          options: dict[str, Any], find_series: bool) -> Reader:
    name = _choose_reader(paths[0], reader)
    opened = Reader(name + "Reader")
    set_options(opened, options if name == "UFiTSeed" else {"find_series": find_series, **options})
    for path in paths:
        opened.add_file(path)
    opened.outline()
    if arrays is not None and (offered := opened.array_names()):
        spellings = {key: name for name in offered for key in (snake_case(name), name)}
        wanted = names(arrays, "arrays")
        if unknown := [name for name in wanted if name not in spellings]:
            raise InputError(f"'{os.fspath(paths[0])}' has no array {unknown[0]!r}. Choose from "
                             f"{', '.join(offered)}.")
        opened.select_arrays(spellings[name] for name in wanted)
    return opened


def read(path: File, *, reader: str | None = None, arrays: Iterable[str] | None = None,
         periodic: Periodic | None = None, period: Sequence[float] | None = None,
         progress: Progress = False, **options: Any) -> Field:
    """The snapshot, the magnetogram or the seeds in a file.

    The file's name and contents choose the reader, unless `reader` is one of "Lare3d", "DUMFRIC",
    "PSI", "ARMS", "AMRVAC", "Cube", "UFiT", "UFiTSeed" and "Magnetogram". `arrays` lists those to
    read. `periodic` and `period` are as in `Field.with_grid`. Other options are the reader's
    properties, such as `mesh="nodes"` or `spacing=(1, 1, 2)`.
    """
    require(path, "path", _PATHS, "the path of one file, or use uslip.read_series")
    contents = run(_open([path], reader, arrays, options, find_series=False), (), progress)[0]
    return Field(contents).with_grid(periodic=periodic, period=period)


def read_series(paths: File | Iterable[File], *, reader: str | None = None,
                arrays: Iterable[str] | None = None, periodic: Periodic | None = None,
                period: Sequence[float] | None = None, **options: Any) -> Series:
    """The snapshots in some files. Each is read when it is needed. The options are those of `read`.

    One path stands for all the files whose names differ from it only in the last number.
    """
    is_one = isinstance(paths, _PATHS)
    listed = list_of([paths] if is_one else paths, "paths", _PATHS, "the path of a file")
    if not listed:
        raise FileError("The list of files is empty. Give at least one.")
    opened = _open([os.path.abspath(path) for path in listed], reader, arrays, options, is_one)
    times = opened.schedule().steps

    def load(time: float) -> Field:
        try:
            contents = run(opened, time=time)[0]
        except Error:
            opened.schedule()  # or the reader would not explain the same failure a second time
            raise
        return Field(contents).with_grid(periodic=periodic, period=period)

    if not times:
        load(math.nan)
        raise FileError(f"'{os.fspath(listed[0])}' has no time. Use uslip.read.")
    return Series(times, lambda number: load(times[number]))


def from_pyvista(mesh: Any, *, periodic: Periodic | None = None,
                 period: Sequence[float] | None = None) -> Field:
    """The field on a grid or a MultiBlock of PyVista or VTK. It shares the mesh's arrays.

    Use `Field.prepare` if the mesh is not in real space or its vectors are not Cartesian.
    """
    return Field(from_vtk(mesh)).with_grid(periodic=periodic, period=period)


def from_sunpy(magnetogram: Any, **options: Any) -> Field:
    """A synoptic sunpy map of the radial field, for `Field.potential_field`.

    It goes through a FITS file, so its header is understood as `read` would understand it.
    Masked pixels are missing.
    """
    if not all(hasattr(magnetogram, part) for part in ("mask", "meta", "save")):
        raise wrong_type(magnetogram, "magnetogram", "a sunpy map, or use Field.magnetogram")
    if magnetogram.mask is not None:
        pixels = reals(np.ma.array(magnetogram.data, mask=magnetogram.mask), "magnetogram")
        magnetogram = type(magnetogram)(pixels, magnetogram.meta)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sunpy_map.fits")
        magnetogram.save(path)
        return read(path, reader="Magnetogram", **options)
