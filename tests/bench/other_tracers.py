"""FastQSL2 and UFiT, each driven through its own Python module, in the user's build of it, and the
tracers of python_tracers.py.

Only the compiled program is timed. It reads the field from a file in memory, which takes it a few
hundredths of a second.
"""
import collections
import importlib
import os
import subprocess
import sys
import tempfile
import types
from pathlib import Path

import measure
import numpy as np
from tracing import on_sphere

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


def _basis(theta, phi):
    """The unit vectors along r, theta and phi."""
    theta, phi = np.broadcast_arrays(theta, phi)
    up, east = on_sphere(1, theta, phi), on_sphere(1, np.pi / 2, phi + np.pi / 2)
    return up, np.cross(east, up), east


def _spherical_components(axes, b):
    units = _basis(axes[1][:, None], axes[2][:, None, None])
    return np.stack([(b * unit).sum(-1) for unit in units], -1)


def fastqsl_in_shell(options, axes, b, seeds):
    """`axes` are r, theta and phi, and the Cartesian `b` is indexed by them in reverse. `seeds` are
    in its own terms, which are longitude, latitude and radius."""
    def position(foot):
        return on_sphere(foot[:, 2], np.pi / 2 - foot[:, 1], foot[:, 0])

    r, theta, phi = axes
    east_north_up = _spherical_components(axes, b)[..., ::-1] * (1, -1, 1)
    found = _fastqsl(options, np.ascontiguousarray(east_north_up[:, ::-1].transpose(2, 1, 0, 3)),
                     seeds, spherical=True, xa=phi, ya=np.pi / 2 - theta[::-1], za=r)
    return found._replace(backward_foot=position(found.backward_foot),
                          forward_foot=position(found.forward_foot))


def python_tracer_in_shell(options, package, axes, b, seeds, is_outward):
    """The time and the far feet, or None if it is not installed. Places are r, theta and phi."""
    with _scratch() as scratch:
        np.savez(f"{scratch}/shell.npz", r=axes[0], theta=axes[1], phi=axes[2], seeds=seeds,
                 b=_spherical_components(axes, b), is_outward=is_outward)
        program = Path(__file__).with_name("python_tracers.py")
        subprocess.run([options.python, "-E", program, package, scratch], check=True,
                       env=dict(os.environ, RAYON_NUM_THREADS=str(options.threads)),
                       stdout=subprocess.DEVNULL)
        if not Path(scratch, "feet.npz").exists():
            return None
        found = np.load(f"{scratch}/feet.npz")
        return float(found["time"]), found["feet"]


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
