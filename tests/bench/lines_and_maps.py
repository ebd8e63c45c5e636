"""Field lines and maps of Q."""
import ctypes

import tracing as cases
import measure
import numpy as np
import other_tracers
from harness import attach, box_points, output, point_source, source
from tracing import norm
from measure import cost_against, faster_than, row
from other_tracers import Result
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkImageData

AXES = [np.linspace(-2.5, 2.5, 129), np.linspace(-2.5, 2.5, 129), np.linspace(0, 3.75, 97)]
DIPOLE_AXIS = np.array([np.sin(0.6), 0, np.cos(0.6)])


def quadrupole():
    """As image data, on which the stock tracer is at its fastest."""
    image = vtkImageData()
    image.SetDimensions([len(axis) for axis in AXES])
    image.SetOrigin([axis[0] for axis in AXES])
    image.SetSpacing([axis[1] - axis[0] for axis in AXES])
    b = cases.quadrupole(box_points(*AXES))
    return source(attach(image, B=b)), b


def floor_seeds(count):
    return box_points(np.linspace(-2, 2, count), np.linspace(-1, 1, count), [0.0])[0]


def first_apply(make_filter, repeats=3):
    """The time for a new filter, which has no tables yet, and the last such filter."""
    times, proxy = [], None
    for _ in range(repeats):
        if proxy:
            simple.Delete(proxy)
        proxy = make_filter()
        times.append(measure.seconds(proxy.GetClientSideObject().Update))
    return min(times), proxy


def our_map(grid, seeds):
    points = point_source(seeds)
    time_taken, proxy = first_apply(lambda: simple.USlipFieldLineMap(Input=grid, SeedSource=points))
    arrays = cases.arrays_of(output(proxy).GetPointData())
    return Result(time_taken, arrays["Q"], arrays["BackwardFoot"], arrays["ForwardFoot"]), proxy


def quadrupole_errors(seeds, found, perpendicular=False):
    """Of the far foot and of Q, on closed lines whose feet are more than 0.1 apart."""
    seeds = seeds.reshape(-1, 3)
    feet = found.backward_foot, found.forward_foot
    kept = (np.maximum(feet[0][:, 2], feet[1][:, 2]) < 1e-3) & (norm(feet[0] - feet[1]) > 0.1)
    near, far = seeds[kept], (feet[0] + feet[1] - seeds)[kept]
    x, q = cases.exact_quadrupole_map(near[:, 0], near[:, 1], far[:, 0], perpendicular)
    return np.hypot(far[:, 0] - x, far[:, 1] - near[:, 1]), np.abs(found.q[kept] / q - 1)


def dipole_errors(seeds, found):
    """Of the far foot on closed lines, and of Q on all."""
    q, is_open = cases.exact_dipole_map(seeds @ DIPOLE_AXIS)
    mirrored = seeds - 2 * np.outer(seeds @ DIPOLE_AXIS, DIPOLE_AXIS)
    far = found.backward_foot + found.forward_foot - seeds
    return norm(far - mirrored)[~is_open], np.abs(found.q / q - 1)


def summarise(errors):
    feet, q = errors
    return np.array([np.nanmedian(feet), np.nanmedian(q), np.nanpercentile(q, 99)])


def describe(errors):
    return "foot {:.1e}, Q {:.1e}, Q at 99% {:.1e}".format(*summarise(errors))


def compare_with_fastqsl(workload, ours, theirs, errors_of, target):
    row(workload, "FastQSL2, tangent transport", theirs.time, describe(errors_of(theirs)))
    row(workload, "USlip against it", **faster_than("FastQSL2", ours.time, theirs.time, target))
    ratios = summarise(errors_of(ours)) / summarise(errors_of(theirs))
    row(workload, "USlip's errors over its errors",
        comparison=", ".join(f"{ratio:.2g}" for ratio in ratios), target="1 or less",
        met=ratios.max() <= 1)


def line_ends(data, seeds):
    lines = cases.split_lines(data)
    ends = [np.array([line["Points"][end] for line in lines]) for end in (0, -1)]
    return np.median(quadrupole_errors(seeds, Result(0, np.ones(len(lines)), *ends))[0])


def lines(options):
    slip = simple.USlip(Input=quadrupole()[0])
    slip.UpdatePipeline()
    seeds = floor_seeds(100)
    points = point_source(seeds)
    stock_time, stock = first_apply(lambda: simple.StreamTracerWithCustomSource(
        Input=slip, SeedSource=points, Vectors=["POINTS", "B"], MaximumStreamlineLength=60,
        ComputeVorticity=0))
    row("lines", f"Stream Tracer, {output(stock).GetNumberOfPoints()} points", stock_time)
    time_taken, ours = first_apply(
        lambda: simple.USlipFieldLinesWithCustomSource(Input=slip, SeedSource=points), 7)
    row("lines", f"USlip, first Apply, {output(ours).GetNumberOfPoints()} points", time_taken,
        f"foot {line_ends(output(ours), seeds):.1e}",
        **faster_than("Stream Tracer", time_taken, stock_time, 15))
    again = measure.best(lambda: measure.apply(ours))
    row("lines", "USlip, after moving the seeds", again,
        **faster_than("Stream Tracer", again, stock_time, 15))


def map(options):
    grid, b = quadrupole()
    seeds = floor_seeds(512)
    ours, proxy = our_map(grid, seeds)
    row("map", "USlip, first Apply", ours.time, describe(quadrupole_errors(seeds, ours)))
    row("map", "USlip, after moving the seeds", measure.best(lambda: measure.apply(proxy), 3))
    if options.fastqsl:
        compare_with_fastqsl("map", ours, other_tracers.fastqsl_in_box(options, AXES, b, seeds),
                             lambda found: quadrupole_errors(seeds, found), 5)
    for name, settings in (("defaults", []), ("RK4, step 0.04", ["-is", "4", "-dl", "0.04"])):
        if options.ufit:
            theirs = other_tracers.ufit_in_box(options, AXES, b, seeds, *settings)
            row("map", f"UFiT, {name} (Q-perp)", theirs.time,
                describe(quadrupole_errors(seeds, theirs, perpendicular=True)))
    ctypes.CDLL("libgomp.so.1").omp_set_num_threads(1)
    alone = our_map(grid, seeds)[0].time
    row("map", "USlip, first Apply, one thread", alone)
    row("map", f"USlip on {options.threads} threads",
        **faster_than("one thread", ours.time, alone, 0.9 * options.threads))


def shell_map(options):
    field = cases.dipole(DIPOLE_AXIS)
    r, theta, phi = np.linspace(1, 2.5, 61), np.linspace(0, np.pi, 181), np.radians(range(361))
    places = box_points(np.radians(np.arange(720) + 0.5) / 2,
                        np.radians(np.arange(360) - 179.5) / 2, [1.0])[0]
    seeds = cases.on_sphere(1, np.pi / 2 - places[..., 1], places[..., 0]).reshape(-1, 3)
    ours, proxy = our_map(cases.curved(field, cases.shell_points(r, theta, phi)), seeds)
    row("shell_map", "USlip, first Apply", ours.time, describe(dipole_errors(seeds, ours)))
    row("shell_map", "USlip, after moving the seeds", measure.best(lambda: measure.apply(proxy), 3))
    if options.fastqsl:
        theirs = other_tracers.fastqsl_in_shell(options, (phi, theta - np.pi / 2, r), field, places)
        compare_with_fastqsl("shell_map", ours, theirs,
                             lambda found: dipole_errors(seeds, found), 3)


def seeds(options):
    """With the tables built, so that only what grows with the seeds is counted."""
    proxy = cases.map_from(quadrupole()[0], floor_seeds(100))
    output(proxy)
    costs = []
    for side in 316, 1000:
        proxy.SeedSource = point_source(floor_seeds(side))
        growth = measure.peak_growth(proxy.UpdatePipeline) / side**2
        time_taken = measure.best(lambda: measure.apply(proxy), 3)
        costs.append(time_taken / side**2)
        row("seeds", f"a map of {side**2}: {1e6 * costs[-1]:.2f} µs and {growth:.0f} bytes a seed",
            time_taken)
    row("seeds", "time per seed, at the larger",
        **cost_against("that at the smaller", costs[1], costs[0], 1.25))
