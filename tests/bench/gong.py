"""Lines and a map in the potential field of a real magnetogram, which is rough down to its cells.

No formula gives its lines. The errors are against lines that NumPy traces here, with short steps
through a cubic interpolation of the samples. None of the programs interpolates in that way, but
USlip's bent edges come nearest to it.
"""
import os
from pathlib import Path

import lines_and_maps
import numpy as np
import other_tracers
import tracing as cases
from harness import array, output, point_source, points, source, structured
from measure import faster_than, row
from paraview import simple
from tracing import norm

MAGNETOGRAM = "magnetogram/gong_cr2254.fits"
CHECKED = 1000  # seeds whose errors are found


def places_of(positions):
    x, y, z = np.moveaxis(positions, -1, 0)
    return norm(positions), np.arctan2(np.hypot(x, y), z), np.arctan2(y, x) % (2 * np.pi)


class Shell:
    """The samples, indexed by phi, theta and r, which are even in phi, theta and log r."""

    def __init__(self, data):
        shape = np.diff(data.GetExtent())[::-2] + 1
        positions, b = (values.reshape(*shape, 3) for values in (points(data), array(data, "B")))
        first_phi = places_of(positions[0, 1, 0])[2]  # the peers want 0, so the Sun is turned
        cos, sin = np.cos(first_phi), np.sin(first_phi)
        turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
        self.positions, self.b = positions @ turn, b @ turn
        self.axes = (np.geomspace(1, norm(positions[0, 0, -1]), shape[2]),
                     np.linspace(0, np.pi, shape[1]), np.linspace(0, 2 * np.pi, shape[0]))
        assert np.abs(self.positions - cases.shell_points(*self.axes)).max() < 1e-9
        self.radial_cell = np.log(self.axes[0][1] / self.axes[0][0])

    def field(self, positions):
        r, theta, phi = places_of(positions)
        indices = phi / self.axes[2][1], theta / self.axes[1][1], np.log(r) / self.radial_cell
        (k, on_k), (j, on_j), (i, on_i) = (cubic_weights(index, size)
                                           for index, size in zip(indices, self.b.shape))
        near = self.b[k[:, :, None, None], j[:, None, :, None], i[:, None, None, :]]
        for weights in on_k, on_j, on_i:
            near = np.einsum("na,na...->n...", weights, near)
        return near

    def far_feet(self, seeds):
        """By the classical Runge-Kutta method, in steps that shrink towards a wall."""
        def slope(positions):
            b = self.field(positions)
            return b * (signs[going] / norm(b))[:, None]

        signs, feet = np.sign((self.field(seeds) * seeds).sum(-1)), seeds.copy()
        going = np.arange(len(seeds))
        for _ in range(5000):
            at = feet[going]
            r, k1 = norm(at), slope(at)
            climb = (k1 * at).sum(-1) / r
            to_wall = (np.where(climb > 0, self.axes[0][-1], self.axes[0][0]) - r) / climb
            h = np.minimum(0.25 * self.radial_cell * r, to_wall)[:, None]
            k2 = slope(at + h / 2 * k1)
            k3 = slope(at + h / 2 * k2)
            feet[going] = at + h / 6 * (k1 + 2 * k2 + 2 * k3 + slope(at + h * k3))
            going = going[np.abs(to_wall) > 1e-8]
            if not going.size:
                break
        feet[going] = np.nan
        return feet


def cubic_weights(index, size):
    """The four nearest samples along an axis, and Lagrange's weight for each."""
    first = np.clip(np.floor(index).astype(int) - 1, 0, size - 4)
    t = index - first
    weights = [np.prod([(t - m) / (n - m) for m in range(4) if m != n], axis=0) for n in range(4)]
    return first[:, None] + np.arange(4), np.transpose(weights)


def foot_errors(shell, seeds):
    """A function that describes the error of far feet, in degrees."""
    chosen = np.random.default_rng(1).choice(len(seeds), CHECKED, replace=False)
    expected = shell.far_feet(seeds[chosen])

    def describe(feet):
        errors = np.degrees(norm(feet[chosen] - expected) / norm(expected))
        errors = np.nan_to_num(errors, nan=180)[np.isfinite(expected[:, 0])]
        return "foot {:.1e} degrees, at 90% {:.1e}".format(*np.percentile(errors, [50, 90]))
    return describe


def compare_maps(options, shell, grid):
    places, seeds = lines_and_maps.photosphere_seeds(360)
    describe = foot_errors(shell, seeds)
    ours, _ = lines_and_maps.our_map(grid, seeds)
    row("gong", "USlip, a 360x720 map", ours.time,
        describe(ours.backward_foot + ours.forward_foot - seeds))
    if options.fastqsl:
        theirs = other_tracers.fastqsl_in_shell(options, shell.axes, shell.b, places)
        row("gong", "FastQSL2, tangent transport", theirs.time,
            describe(theirs.backward_foot + theirs.forward_foot - seeds))
        row("gong", "USlip against it", None,
            f"Q differs by {np.nanmedian(np.abs(theirs.q / ours.q - 1)):.1e}",
            **faster_than("FastQSL2", ours.time, theirs.time, 1))


def compare_lines(options, shell, grid):
    seeds = lines_and_maps.photosphere_seeds(72)[1]
    describe = foot_errors(shell, seeds)
    seed_source = point_source(seeds)
    first, proxy = lines_and_maps.first_apply(
        lambda: simple.USlipFieldLinesWithCustomSource(Input=grid, SeedSource=seed_source))
    ends = lines_and_maps.line_ends(output(proxy))
    row("gong", f"USlip, {len(seeds)} lines, first Apply", first, describe(sum(ends) - seeds))
    again = lines_and_maps.time_again(proxy)
    row("gong", "USlip, with its tables made", again)
    is_outward = (shell.field(seeds) * seeds).sum(-1) > 0
    for package, note in ("mapflpy", "which has one thread"), ("streamtracer", "half-cell steps"):
        found = other_tracers.python_tracer_in_shell(
            options, package, shell.axes, shell.b, np.transpose(places_of(seeds)), is_outward)
        if found:
            time_taken, feet = found
            row("gong", f"{package}, {note}", time_taken, describe(cases.on_sphere(*feet.T)))
            for case, own_time in ("first Apply", first), ("with its tables made", again):
                row("gong", f"USlip, {case}", **faster_than(package, own_time, time_taken, 1))
        else:
            row("gong", f"not run: {options.python} has no {package}")


def gong(options):
    path = Path(os.environ.get("USLIP_TEST_DATA", "")) / MAGNETOGRAM
    if not path.exists():
        row("gong", f"not run: USLIP_TEST_DATA has no {MAGNETOGRAM}")
        return
    data = output(simple.USlipPFSS(Input=simple.MagnetogramReader(FileNames=[str(path)])))
    shell = Shell(data)
    grid = source(structured(shell.positions, B=shell.b))
    compare_maps(options, shell, grid)
    compare_lines(options, shell, grid)
