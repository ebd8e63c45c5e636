"""The slippage rate of the wave field on one grid."""
import ctypes

import measure
import numpy as np
import programs
import ufit_slippage
import wave_field
from harness import box_points, output, source, structured
from measure import cost_against, faster_than, row
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

COMPONENTS = [3, 1, 3, 3, 1, 1]  # of the six default arrays
SIGMA = 2
SIZE = 256


class Box:
    def __init__(self, size, dtype=np.float64):
        self.axes = [np.linspace(-1, 1, size), np.linspace(-1, 1, size), np.linspace(0, 2, size)]
        self.points = size**3
        self.b = np.empty((size, size, size, 3), dtype)
        for k in range(size):
            self.b[k] = wave_field.field(self.plane(k))

    def plane(self, k):
        return box_points(*self.axes[:2], self.axes[2][k:k + 1])[0]

    def source(self):
        image = vtkImageData()
        image.SetDimensions(self.b.shape[:3])
        image.SetOrigin([axis[0] for axis in self.axes])
        image.SetSpacing([axis[1] - axis[0] for axis in self.axes])
        b = numpy_to_vtk(self.b.reshape(-1, 3))
        b.SetName("B")
        image.GetPointData().AddArray(b)
        return source(image)

    def error(self, sigma):
        """The largest on the floor, the lid and some planes between."""
        planes = np.linspace(0, len(self.b) - 1, 9).astype(int)
        return wave_field.error(sigma.reshape(self.b.shape)[planes].reshape(-1, 3),
                                np.stack([self.plane(k) for k in planes]))


class Core:
    """Calls into core_calls.c, always with the same buffers."""

    def __init__(self, points):
        self.library = ctypes.CDLL(str(next(programs.BUILD.rglob("libuslip_bench.so"))))
        self.library.uslip_bench_allocate.restype = ctypes.c_void_p
        self.results = (ctypes.c_void_p * 6)(*(
            self.library.uslip_bench_allocate(ctypes.c_int64(8 * n * points)) for n in COMPONENTS))

    def floor(self, box):
        return measure.best(lambda: self.library.uslip_bench_floor(
            ctypes.c_int64(box.points), box.b.ctypes, self.results), 10)

    def run(self, box, scheme=0):
        """The time and the error."""
        def call():
            if self.library.uslip_bench_core(
                    (ctypes.c_int64 * 3)(*box.b.shape[:3]),
                    (ctypes.c_void_p * 3)(*(axis.ctypes.data for axis in box.axes)), box.b.ctypes,
                    int(box.b.dtype == np.float32), scheme, self.results):
                raise RuntimeError("the core failed")

        time_taken = measure.best(call, 10)
        sigma = (ctypes.c_char * box.b.nbytes).from_address(self.results[SIGMA])
        return time_taken, box.error(np.frombuffer(sigma, box.b.dtype))


def sigma_of(proxy):
    return vtk_to_numpy(output(proxy).GetPointData().GetArray("Sigma"))


def time_apply(proxy):
    return measure.best(lambda: measure.apply(proxy), 8)


def grid_cost_per_point():
    box = Box(SIZE)
    proxy = simple.USlip(Input=box.source())
    time_taken = time_apply(proxy)
    simple.Delete(proxy)
    return time_taken / box.points


def measure_filter(box):
    producer = box.source()
    gradient = simple.Gradient(Input=producer, ScalarArray="B", ComputeGradient=0,
                               ComputeVorticity=1)
    curl = measure.best(lambda: measure.apply(gradient), 2)
    simple.Delete(gradient)
    row("grid", "ParaView's Gradient, one curl", curl)
    proxy = simple.USlip(Input=producer)
    first = []
    memory = measure.peak_growth(lambda: first.append(measure.seconds(proxy.UpdatePipeline)))
    again = time_apply(proxy)
    row("grid", "Apply again", again, box.error(sigma_of(proxy)),
        **faster_than("Gradient", again, curl, 20))
    row("grid", "the process's first Apply", first[0],
        comparison=f"{curl / first[0]:.3g} times faster than Gradient")
    fresh = []
    for _ in range(3):
        simple.Delete(proxy)
        proxy = simple.USlip(Input=producer)
        fresh.append(measure.seconds(proxy.UpdatePipeline))
    row("grid", "a new filter's Apply", min(fresh), **faster_than("Gradient", min(fresh), curl, 20))
    row("grid", "memory", **cost_against("the outputs", memory, 4 * box.b.nbytes, 1.1))


def grid(options):
    box = Box(SIZE)
    measure_filter(box)
    core = Core(box.points)
    floor = core.floor(box)
    row("grid", "memory floor", floor)
    second, error = core.run(box)
    row("grid", "core", second, error, **cost_against("the floor", second, floor, 1.6))
    fourth, error = core.run(box, scheme=1)
    row("grid", "core, fourth order", fourth, error,
        **cost_against("second order", fourth, second, 2))
    single, error = core.run(Box(SIZE, np.float32))
    row("grid", "core, float32", single, error, **cost_against("float64", single, second, 1))
    odd = Box(SIZE - 1)
    staged, error = core.run(odd)
    row("grid", f"core, {SIZE - 1}^3: rows are not whole cache lines", staged, error,
        f"{staged / odd.points / (floor / box.points):.2f} times the floor, per point")
    if options.ufit:
        peer = ufit_slippage.time_two_passes(options.ufit, "Cartesian", box.axes, options.threads)
        row("grid", "the paper's USlip", peer)
        row("grid", "core", second, **faster_than("the paper's USlip", second, peer, 20))


def shell(options):
    axes = np.linspace(1, 2.5, 61), np.linspace(0, np.pi, 181), np.linspace(0, 2 * np.pi, 361)
    positions = wave_field.shell_points(*axes)
    proxy = simple.USlip(Input=source(structured(positions, B=wave_field.field(positions))))
    own = time_apply(proxy)
    row("shell", "Apply", own, wave_field.error(sigma_of(proxy), positions),
        **cost_against("grid, per point", own / (positions.size / 3), grid_cost_per_point(), 3))
    if options.ufit:
        peer = ufit_slippage.time_two_passes(options.ufit, "Spherical", axes, options.threads)
        row("shell", "the paper's USlip", peer)
        row("shell", "Apply", own, **faster_than("the paper's USlip", own, peer, 12))


def measure_size(size):
    box = Box(size, np.float32)
    proxy = simple.USlip(Input=box.source())
    memory = measure.peak_growth(proxy.UpdatePipeline)
    time_taken = time_apply(proxy)
    row("sizes", f"{size}^3, float32", time_taken, box.error(sigma_of(proxy)),
        f"{1e9 * time_taken / box.points:.2f} ns and {memory / box.points:.1f} bytes a point")
    simple.Delete(proxy)


def sizes(_):
    for size in 128, 256, 512:
        measure_size(size)
