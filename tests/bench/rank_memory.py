"""Run on each rank by pieces.py: the memory that a piece of the grid takes, with USlip and then
with each of the filters that are named as arguments. The first argument is the field's file."""
import sys

import measure
from paraview import simple

SIDE = 256
WIDTH = 6.28
grid = simple.USlip(Input=simple.CubeReader(
    FileNames=sys.argv[1:2], Spacing=[WIDTH / (SIDE - 1)] * 3, AxisOrder="X Fastest, Z Slowest"))


def floor(count):
    """An even net of seeds on the lowest z."""
    low, high = 0.01 * WIDTH, 0.99 * WIDTH
    return simple.Plane(Origin=[low, low, 0], Point1=[high, low, 0], Point2=[low, high, 0],
                        XResolution=count - 1, YResolution=count - 1)


FILTERS = {
    "lines": lambda: simple.USlipFieldLinesWithCustomSource(Input=grid, SeedSource=floor(10)),
    "map": lambda: simple.USlipFieldLineMap(Input=grid, SeedSource=floor(SIDE)),
    "nulls": lambda: simple.USlipNullPoints(Input=grid)}

start = measure.resident()
print(f"peak USlip {measure.peak_growth(grid.UpdatePipeline) / 1e6:.0f}", file=sys.__stdout__)
for name in sys.argv[2:]:
    proxy = FILTERS[name]()
    peak = measure.resident() - start + measure.peak_growth(proxy.UpdatePipeline)
    print(f"peak {name} {peak / 1e6:.0f}", file=sys.__stdout__)
    simple.Delete(proxy)
    del proxy
