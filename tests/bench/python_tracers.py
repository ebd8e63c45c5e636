"""Usage: python_tracers.py PACKAGE FOLDER

Traces lines through a shell with mapflpy or streamtracer. Both need a newer NumPy than ParaView may
have, so this runs in a Python of its own. It reads shell.npz in the folder, and writes feet.npz if
the package is installed. Places are r, theta and phi, and B is in those components.
"""
import importlib.util
import sys
import time
from pathlib import Path

import numpy as np


def with_mapflpy(axes, b):
    """At its default step. Forward from the photosphere is away from it, whatever the sign of B."""
    from mapflpy.tracer import Tracer
    tracer = Tracer(*((b[..., c], *axes) for c in range(3)), domain_r_max_=axes[0][-1])
    tracer.set_tracing_direction("f")
    tracer.run()

    def trace(seeds, _):
        start = time.perf_counter()
        found = tracer.trace(seeds.T, buffer_size=500)
        return time.perf_counter() - start, found.end_pos.T
    return trace


def with_streamtracer(axes, b):
    """It knows only boxes, so it gets one in log r, theta and phi. A step is half a radial cell."""
    from streamtracer import StreamTracer, VectorGrid
    r, theta, phi = axes
    rates = b.transpose(2, 1, 0, 3).copy()
    rates[..., 2] /= np.maximum(np.sin(theta), 1e-3)[:, None]
    rates[:, :, -1] = rates[:, :, 0]
    walls = np.log(r[[0, -1]])
    grid = VectorGrid(rates, grid_coords=[np.log(r), theta, phi], cyclic=[False, False, True])
    tracer = StreamTracer(1000, 0.5 * np.log(r[1] / r[0]))

    def foot(line):
        """It stops short of the wall, so a last step that leads there is continued."""
        wall = walls[np.argmin(np.abs(walls - line[-1, 0]))]
        step = line[-1] - line[max(0, len(line) - 2)]
        step[2] = (step[2] + np.pi) % (2 * np.pi) - np.pi
        share = np.clip((wall - line[-1, 0]) / step[0], 0, 1) if step[0] else 0
        return np.exp(wall), *(line[-1] + share * step)[1:]

    def trace(seeds, along_b):
        starts = np.column_stack([np.log(seeds[:, 0]) + 1e-12, seeds[:, 1:]])
        start = time.perf_counter()
        tracer.trace(starts, grid, 1 if along_b else -1)
        time_taken = time.perf_counter() - start
        return time_taken, np.array([foot(line) for line in tracer.xs])
    return trace


def main(package, folder):
    if not importlib.util.find_spec(package):
        return
    shell = np.load(folder / "shell.npz")
    prepare = {"mapflpy": with_mapflpy, "streamtracer": with_streamtracer}[package]
    trace = prepare([shell[axis] for axis in ("r", "theta", "phi")], shell["b"])
    seeds, total = shell["seeds"], 0
    seeds[:, 0] = shell["r"][0]  # and not just outside, by rounding
    feet = np.empty_like(seeds)
    for along_b in True, False:
        chosen = shell["is_outward"] == along_b
        time_taken, feet[chosen] = min((trace(seeds[chosen], along_b) for _ in range(2)),
                                       key=lambda run: run[0])
        total += time_taken
    np.savez(folder / "feet.npz", time=total, feet=feet)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
