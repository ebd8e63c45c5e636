"""The slippage rate of the wave field in many blocks, and on several MPI ranks."""
import tempfile
from pathlib import Path

import grid
import measure
import numpy as np
import programs
import wave_field
from formats import arms
from harness import array, output, points
from measure import cost_against, row
from paraview import simple


def refined_tree(roots):
    """About two blocks for each root: those within a ball are split."""
    return arms.Tree("Cartesian", (-1, -1, 0), (1, 1, 2), (roots,) * 3, lambda level, low, high: (
        level == 1 and np.linalg.norm((low + high) / 2 - (0, 0, 1)) < 0.63))


def measure_tree(roots, grid_cost):
    """Returns the times per block to read and to apply."""
    tree = refined_tree(roots)
    count = len(tree.leaves)
    with tempfile.TemporaryDirectory() as folder:
        path = arms.write(Path(folder) / "flicks.0000001", tree,
                          {"Magnetic Field": wave_field.field}, real=">f8")
        reader = simple.ARMSReader(FileNames=[str(path)])
        reader.UpdatePipeline()
        read = measure.best(lambda: measure.apply(reader), 3)
        proxy = simple.USlip(Input=reader)
        own = measure.best(lambda: measure.apply(proxy), 3)
        passing = simple.PassArrays(Input=reader, PointDataArrays=["B"])
        stock = measure.best(lambda: measure.apply(passing), 3)
        leaves = [output(proxy).GetPartition(n) for n in range(0, count, count // 100)]
    error = wave_field.error(np.concatenate([array(leaf, "Sigma") for leaf in leaves]),
                             np.concatenate([points(leaf) for leaf in leaves]))
    row("blocks", f"read {count} blocks", read, comparison=f"{1e6 * read / count:.0f} us a block")
    row("blocks", f"ParaView's Pass Arrays on {count} blocks, which computes nothing", stock,
        comparison=f"{stock / count / 9**3 / grid_cost:.1f} times grid, per point")
    row("blocks", f"Apply on {count} blocks ({1e6 * own / count:.0f} us each)", own, error,
        **cost_against("grid, per point", own / count / 9**3, grid_cost, 5))


def blocks(_):
    grid_cost = grid.grid_cost_per_point()
    for roots in 10, 22:
        measure_tree(roots, grid_cost)


def ranks(_):
    for count in 1, 2, 4:
        printed = programs.run(*programs.on_ranks(count), programs.CACHE["USLIP_PVBATCH"], "--dr",
                               "--symmetric", Path(__file__).with_name("rank_memory.py"),
                               OMP_NUM_THREADS=1)
        peaks = [line.split()[1] for line in printed.splitlines() if line.startswith("peak ")]
        row("ranks", f"256^3 on {count}", comparison="peak MB on each rank: " + ", ".join(peaks))
