"""The memory that playing a series takes, against its first step alone."""
import tempfile
from pathlib import Path

import measure
import numpy as np
from formats import cubes
from measure import cost_against, row
from paraview import simple

SIDE = 128
STEPS = 4


def play(case, make, files):
    floor = simple.Plane(Origin=[1, 1, 0], Point1=[SIDE - 2, 1, 0], Point2=[1, SIDE - 2, 0],
                         XResolution=31, YResolution=31)
    reader = simple.CubeReader(FileNames=files, AxisOrder="X Fastest, Z Slowest")
    grid = simple.USlip(Input=reader)
    proxy = make(Input=grid, SeedSource=floor)
    start = measure.resident()
    peaks = [measure.resident() - start + measure.peak_growth(lambda: proxy.UpdatePipeline(time))
             for time in reader.TimestepValues]
    row("series", f"{case} of {len(peaks)} steps, {max(peaks) / 1e6:.0f} MB",
        **cost_against("the first step's memory", max(peaks), peaks[0], 1.2))
    for used in proxy, grid, reader:
        simple.Delete(used)


def series(_):
    b = cubes.sample([SIDE] * 3, field=lambda x: np.sin(np.roll(x, 1, -1) / 20) + [0, 0, 3])
    with tempfile.TemporaryDirectory() as folder:
        files = [str(Path(folder) / f"b{step}.npy") for step in range(STEPS)]
        for step, path in enumerate(files):
            np.save(path, cubes.arranged(b + 0.1 * step, "xyz", True))
        play("lines", simple.USlipFieldLinesWithCustomSource, files)
        play("a map", simple.USlipFieldLineMap, files)
