"""FastQSL2 and UFiT, each driven through its own Python module, in the user's build of it.

Only the compiled program is timed. It reads the field from a file in memory, which takes it a few
hundredths of a second.
"""
import collections
import importlib
import subprocess
import sys
import tempfile
import types
from pathlib import Path

import measure
import numpy as np

Result = collections.namedtuple("Result", "time q backward_foot forward_foot")


def _module(folder, name):
    sys.path.append(str(folder))
    return importlib.import_module(name)


def _scratch():
    return tempfile.TemporaryDirectory(dir="/dev/shm" if Path("/dev/shm").is_dir() else None)


def _time(command, **where):
    return measure.seconds(
        lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **where))


def _fastqsl(options, b, seeds, **grid):
    module = _module(options.fastqsl, "fastqsl")
    times = []
    # The module has a placeholder where the path of its program should be.
    module.subprocess = types.SimpleNamespace(
        run=lambda *_, **__: times.append(_time([options.fastqsl / "fastqsl.x"])))
    for _ in range(2):
        with _scratch() as scratch:
            found = module.fastqsl(b, seed=seeds, scottFlag=True, rF_out=True, silent=True,
                                   nthreads=options.threads, tmp_dir=scratch, keep_tmp=True, **grid)
    feet = (found[foot].reshape(-1, 3).astype(float) for foot in ("rFs", "rFe"))
    return Result(min(times), found["q"].ravel(), *feet)


def fastqsl_in_box(options, axes, b, seeds):
    """With cubic cells, in units of cells: that is its fastest mode."""
    origin, spacing = np.array([axis[0] for axis in axes]), axes[0][1] - axes[0][0]
    found = _fastqsl(options, b, (seeds - origin) / spacing)
    return found._replace(backward_foot=origin + spacing * found.backward_foot,
                          forward_foot=origin + spacing * found.forward_foot)


def fastqsl_in_shell(options, axes, field, seeds):
    """`axes` and `seeds` are in longitude, latitude and radius."""
    def basis(longitude, latitude):
        east = np.stack([-np.sin(longitude), np.cos(longitude), 0 * longitude], -1)
        up = np.stack([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude),
                       np.sin(latitude)], -1)
        return east, np.cross(up, east), up

    def position(foot):
        return foot[:, 2:] * basis(foot[:, 0], foot[:, 1])[2]

    radius, latitude, longitude = np.meshgrid(*axes[::-1], indexing="ij")
    units = basis(longitude, latitude)
    cartesian = field(radius[..., None] * units[2])
    b = np.stack([(cartesian * unit).sum(-1) for unit in units], -1)
    found = _fastqsl(options, b, seeds, spherical=True, xa=axes[0], ya=axes[1], za=axes[2])
    return found._replace(backward_foot=position(found.backward_foot),
                          forward_foot=position(found.forward_foot))


def ufit_in_box(options, axes, b, seeds, *settings):
    """Its Q is Q-perp."""
    module = _module(options.ufit, "UFiT_Functions_Python")
    with _scratch() as scratch:
        module.write_B_file(*axes, b.T, f"{scratch}/b.bin")
        module.write_input_irregular(*seeds.reshape(-1, 3).T, f"{scratch}/seeds.inp")
        time_taken = _time([options.ufit / "Run_UFiT", "-g", "0", "-np", str(options.threads),
                            "-nb", "-se", "-sq", "-sc", "-b", "b.bin", "-i", "seeds.inp",
                            "-o", "out.flf", *settings], cwd=scratch)
        found = module.read_UFiT_output(f"{scratch}/out.flf")
    feet = np.reshape(found.endpoints, (-1, 6))
    return Result(time_taken, np.abs(found.Q_out).ravel(), feet[:, :3], feet[:, 3:])
