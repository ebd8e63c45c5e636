"""Field lines and maps of Q."""
import ctypes

import tracing as cases
import measure
import numpy as np
import other_tracers
from harness import attach, box_points, output, point_source, source, structured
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


def photosphere_seeds(rows):
    """As longitude, latitude and radius, and as a list of positions."""
    angles = (np.arange(2 * rows) + 0.5) * np.pi / rows
    places = box_points(angles, angles[:rows] - np.pi / 2, [1.0])[0]
    return places, cases.on_sphere(1, np.pi / 2 - places[..., 1], places[..., 0]).reshape(-1, 3)


def first_apply(make_filter, repeats=3):
    """The time for a new filter, which has no tables yet, and the last such filter."""
    times, proxy = [], None
    for _ in range(repeats):
        if proxy:
            simple.Delete(proxy)
        proxy = make_filter()
        times.append(measure.seconds(proxy.GetClientSideObject().Update))
    return min(times), proxy


def time_again(proxy):
    """With the tables that it has made."""
    return measure.best(lambda: measure.apply(proxy), 3)


def our_map(grid, seeds, **properties):
    points = point_source(seeds)
    time_taken, proxy = first_apply(
        lambda: simple.USlipFieldLineMap(Input=grid, SeedSource=points, **properties))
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


def line_ends(data):
    lines = cases.split_lines(data)
    return [np.array([line["Points"][end] for line in lines]) for end in (0, -1)]


def time_after(change, proxy):
    """The median of several Applies, each after another change. The shortest would hide a cost that
    only some changes have."""
    times = []
    for turn in range(7):
        change(turn)
        times.append(measure.seconds(proxy.UpdatePipeline))
    return np.median(times)


def changes_to_lines(proxy, seeds):
    def drag(turn):
        proxy.SeedSource = point_source(seeds + (0.01 * (turn + 1), 0, 0))

    def tighten(turn):
        proxy.Tolerance = 0.001 - 0.00001 * (turn + 1)

    def drop_an_integral(_):
        proxy.ComputeTransportedSlip = 1
        proxy.UpdatePipeline()
        proxy.ComputeTransportedSlip = 0

    def renew_input(turn):
        proxy.Input.Resistivity = 2 + turn
        proxy.Input.UpdatePipeline()

    return {"dragging the seeds": drag, "a new tolerance": tighten,
            "switching an integral off": drop_an_integral, "a new input": renew_input}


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
    found = Result(0, np.ones(seeds.size // 3), *line_ends(output(ours)))
    row("lines", f"USlip, first Apply, {output(ours).GetNumberOfPoints()} points", time_taken,
        f"foot {np.median(quadrupole_errors(seeds, found)[0]):.1e}",
        **faster_than("Stream Tracer", time_taken, stock_time, 30))
    for name, change in changes_to_lines(ours, seeds).items():
        again = time_after(change, ours)
        row("lines", f"USlip, after {name}", again,
            **faster_than("Stream Tracer", again, stock_time, 30))


def map(options):
    grid, b = quadrupole()
    seeds = floor_seeds(512)
    ours, proxy = our_map(grid, seeds)
    row("map", "USlip, first Apply", ours.time, describe(quadrupole_errors(seeds, ours)))
    row("map", "USlip, after moving the seeds", time_again(proxy))
    if options.fastqsl:
        compare_with_fastqsl("map", ours, other_tracers.fastqsl_in_box(options, AXES, b, seeds),
                             lambda found: quadrupole_errors(seeds, found), 20)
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


def bent_points():
    """The box's points, moved by up to three cells in a way that keeps its floor flat."""
    positions = box_points(*AXES)
    x, y, z = np.moveaxis(positions, -1, 0)
    wave = 0.1 * np.sin(np.pi * x / 2.5) * np.sin(np.pi * y / 2.5)
    return positions + wave[..., None] * cases.vectors(np.cos(z), np.sin(z + 1),
                                                       np.sin(np.pi * z / 3.75))


def curvilinear_map(_):
    seeds = floor_seeds(512)
    in_box, box_proxy = our_map(quadrupole()[0], seeds)
    box_again = time_again(box_proxy)
    row("curvilinear_map", "the box, first Apply", in_box.time)
    bent, proxy = our_map(cases.curved(cases.quadrupole, bent_points()), seeds,
                          Photosphere="Low Z or Phi")
    row("curvilinear_map", "the bent grid, first Apply", bent.time,
        describe(quadrupole_errors(seeds, bent)),
        **cost_against("the box", bent.time, in_box.time, 2))
    again = time_again(proxy)
    row("curvilinear_map", "the bent grid, after moving the seeds", again,
        **cost_against("the box", again, box_again, 2))


def shell_map(options):
    axes = np.linspace(1, 2.5, 61), np.linspace(0, np.pi, 181), np.radians(range(361))
    positions = cases.shell_points(*axes)
    b = cases.dipole(DIPOLE_AXIS)(positions)
    places, seeds = photosphere_seeds(360)
    ours, proxy = our_map(source(structured(positions, B=b)), seeds)
    row("shell_map", "USlip, first Apply", ours.time, describe(dipole_errors(seeds, ours)))
    row("shell_map", "USlip, after moving the seeds", time_again(proxy))
    if options.fastqsl:
        theirs = other_tracers.fastqsl_in_shell(options, axes, b, places)
        compare_with_fastqsl("shell_map", ours, theirs,
                             lambda found: dipole_errors(seeds, found), 8)


def seeds(options):
    """With the tables built, so that only what grows with the seeds is counted."""
    proxy = cases.map_from(quadrupole()[0], floor_seeds(100))
    output(proxy)
    costs = []
    for side in 316, 1000:
        proxy.SeedSource = point_source(floor_seeds(side))
        growth = measure.peak_growth(proxy.UpdatePipeline) / side**2
        time_taken = time_again(proxy)
        costs.append(time_taken / side**2)
        row("seeds", f"a map of {side**2}: {1e6 * costs[-1]:.2f} µs and {growth:.0f} bytes a seed",
            time_taken)
    row("seeds", "time per seed, at the larger",
        **cost_against("that at the smaller", costs[1], costs[0], 1.25))
