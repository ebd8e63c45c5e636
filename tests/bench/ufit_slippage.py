"""The paper's own program, through the routines that its shared library exports."""
import ctypes
import tempfile
from pathlib import Path

import measure
import wave_field
from formats import ufit

GEOMETRIES = {"Cartesian": 0, "Spherical": 1}
NAME_LENGTH = 300


def time_two_passes(folder, geometry, axes, threads):
    """Warm, on the wave field, without the reading and writing of files."""
    library = ctypes.CDLL(str(folder / "USlip_Python_Callable.so"))

    def variable(kind, name):
        return kind.in_dll(library, f"__ufit_definitions_fortran_MOD_{name}")

    def routine(module, name):
        return library[f"__{module}_functions_fortran_MOD_{name}"]

    routine("ufit", "initialize_variables")()
    variable(ctypes.c_int, "geometry").value = GEOMETRIES[geometry]
    variable(ctypes.c_int, "num_proc").value = threads
    with tempfile.TemporaryDirectory() as scratch:
        path = ufit.write_field(Path(scratch) / "wave.bin", geometry, axes, [wave_field.field])
        variable(ctypes.c_char * NAME_LENGTH, "b_filename").raw = bytes(path).ljust(NAME_LENGTH)
        routine("ufit", "load_bfield")()
    routine("ufit", "process_bfield")()
    routine("uslip", "process_bfield_slip")()
    time_taken = measure.best(routine("uslip", "slip_calculation"), 3)
    routine("ufit", "cleanup")()
    routine("uslip", "slip_cleanup")()
    return time_taken
