"""Run on each rank by pieces.py: the memory that a piece of the grid and its results take."""
import sys

import measure
from paraview import simple

proxy = simple.USlip(Input=simple.USlipAnalyticField(Field="Wave", Resolution=[256] * 3))
print(f"peak {measure.peak_growth(proxy.UpdatePipeline) / 1e6:.0f}", file=sys.__stdout__)
