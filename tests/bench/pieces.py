"""The slippage rate of the wave field in many blocks, and on several MPI ranks."""
import re
import tempfile
from pathlib import Path

import grid
import measure
import numpy as np
import programs
import wave_field
from formats import arms
from harness import array, box_points, output, source
from measure import cost_against, row
from paraview import simple
from unstructured import corners_of, mesh, nodes_of
from vtkmodules.vtkCommonCore import vtkSMPTools


def refined_tree(roots):
    """About two blocks for each root: those within a ball are split."""
    return arms.Tree("Cartesian", (-1, -1, 0), (1, 1, 2), (roots,) * 3, lambda level, low, high: (
        level == 1 and np.linalg.norm((low + high) / 2 - (0, 0, 1)) < 0.63))


def measure_reader(reader, case, point_count, grid_cost, target=None):
    """Costs are for each point of the file, so that merged blocks compare with the others."""
    reader.UpdatePipeline()
    read = measure.best(lambda: measure.apply(reader), 3)
    row("blocks", f"read {case}", read)
    passing = simple.PassArrays(Input=reader, PointDataArrays=["B"])
    stock = measure.best(lambda: measure.apply(passing), 3)
    row("blocks", f"ParaView's Pass Arrays on {case}, which computes nothing", stock,
        comparison=f"{stock / point_count / grid_cost:.1f} times grid, per point")
    proxy = simple.USlip(Input=reader)
    own = measure.best(lambda: measure.apply(proxy), 3)
    count = output(proxy).GetNumberOfPartitions()
    leaves = [output(proxy).GetPartition(n) for n in range(0, count, max(count // 100, 1))]
    error = wave_field.error(np.concatenate([array(leaf, "Sigma") for leaf in leaves]),
                             np.concatenate([nodes_of(leaf) for leaf in leaves]))
    cost = cost_against("grid, per point", own / point_count, grid_cost, target or 0)
    row("blocks", f"Apply on {case}" + (f" into {count}" if target else ""), own, error,
        **(cost if target else {"comparison": cost["comparison"]}))
    for each in proxy, passing, reader:
        simple.Delete(each)


def measure_tree(roots, grid_cost):
    tree = refined_tree(roots)
    count = len(tree.leaves)
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(arms.write(Path(folder) / "flicks.0000001", tree,
                                {"Magnetic Field": wave_field.field}, real=">f8"))]
        measure_reader(simple.ARMSReader(FileNames=paths), f"{count} blocks", count * 9**3,
                       grid_cost)
        measure_reader(simple.ARMSReader(FileNames=paths, MergeBlocks=1),
                       f"{count} blocks, merged", count * 9**3, grid_cost, target=5)


def measure_rebuilding(size):
    positions = box_points(*[np.linspace(0, 1, size + 1)] * 3)
    corners = np.random.default_rng(0).permutation(corners_of(positions))
    proxy = simple.USlipRebuildGrid(Input=source(mesh(positions, corners)))
    own = measure.best(lambda: measure.apply(proxy), 2)
    row("blocks", f"Rebuild Grid on {size}^3 shuffled cells", own,
        comparison=f"{1e6 * own / size**3:.2f} us a cell")


def blocks(_):
    vtkSMPTools.SetBackend("Sequential")  # or ParaView starts threads for each array of each block
    grid_cost = grid.grid_cost_per_point()
    for roots in 10, 22:
        measure_tree(roots, grid_cost)
    for size in 64, 128:
        measure_rebuilding(size)


def write_wave(path, precision):
    """On the grid of rank_memory.py, with x fastest."""
    side = np.linspace(0, 6.28, 256)
    cube = np.lib.format.open_memmap(path, "w+", precision, (256, 256, 256, 3))
    y, x = np.meshgrid(side, side, indexing="ij")
    for plane, z in zip(cube, side):
        points = np.stack([x, y, np.full_like(x, z)], -1).reshape(-1, 3)
        plane[:] = wave_field.field(points).reshape(plane.shape)
    cube.flush()


def run_on_ranks(count, field, *filters):
    """Returns the greatest peak of each step in MB, and the messages and MB that a rank sends on
    average. Open MPI counts those."""
    with tempfile.TemporaryDirectory() as folder:
        printed = programs.run(
            *programs.on_ranks(count), programs.CACHE["USLIP_PVBATCH"], "--dr", "--symmetric",
            Path(__file__).with_name("rank_memory.py"), field, *filters, OMP_NUM_THREADS=1,
            OMPI_MCA_pml_monitoring_enable=1, OMPI_MCA_pml_monitoring_enable_output=3,
            OMPI_MCA_pml_monitoring_filename=f"{folder}/sent")
        counted = "".join(path.read_text() for path in Path(folder).iterdir())
    peaks = {}
    for name, peak in re.findall(r"peak (\w+) (\d+)", printed):
        peaks[name] = max(peaks.get(name, 0), int(peak))
    sent = re.findall(r"(?m)^E\s+\d+\s+\d+\s+(\d+) bytes\s+(\d+) msgs", counted)
    return peaks, np.array(sent, float).reshape(-1, 2).sum(0)[::-1] / count / (1, 1e6)


def report_memory(case, peaks):
    alone = peaks.pop("USlip")
    for name, peak in peaks.items():
        row("ranks", f"{name} {case}, {peak} MB each",
            **cost_against(f"USlip's {alone} MB", peak, alone, 1.5))


def count_messages(field, filters):
    before = 0
    for names in [], *zip(filters):
        sent = run_on_ranks(8, field, *names)[1]
        messages, megabytes = sent - before
        row("ranks", f"{names[0] if names else 'USlip'} on 8 ranks",
            comparison=f"each sends {messages:.0f} messages and {megabytes:.1f} MB")
        before = before if names else sent


def ranks(_):
    filters = "nulls", "lines", "map"
    with tempfile.TemporaryDirectory() as folder:
        field = Path(folder) / "wave.npy"
        for precision in "float32", "float64":
            write_wave(field, precision)
            for count in 2, 4, 8:
                report_memory(f"in {precision} on {count} ranks",
                              run_on_ranks(count, field, *filters)[0])
        count_messages(field, filters)
