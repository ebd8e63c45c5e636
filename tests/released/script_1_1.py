"""A user's script from release 1.1: its new proxies and properties, away from their defaults.

state_1_1.pvsm was saved from it. Both must keep working as they are.
"""
import os

from paraview.simple import (
    AMRVACReader, AppendDatasets, ARMSReader, CubeReader, Lare3dReader, PSIReader, USlip,
    USlipAnalyticField, USlipConnectivityChange, USlipFieldLineMap, USlipMeasuredSlippage,
    USlipOverview, USlipRebuildGrid, USlipSeeds, USlipSkeleton, USlipSmoothField)

SAMPLES = os.environ["USLIP_SAMPLE_DATA"]
SMALL = os.path.dirname(SAMPLES) + "/tests/data/small"

dome = Lare3dReader(FileNames=[SAMPLES + "/dome/0002.sdf"], FindSeries=0)
checked = USlip(Input=dome, ComputeError=1)
floor = USlipSeeds(Input=checked, Height=0.1, Resolution=8)
balanced = USlipSeeds(Input=checked, Mode="Equal Flux", NumberOfSeeds=5, Resolution=20)
ridges = USlipFieldLineMap(Input=checked, SeedSource=floor, MarkSeparatrices=1)
figure = USlipOverview(Input=checked, Level=2, NumberOfLines=4, Resolution=10, HoldChoices=1)
skeleton = USlipSkeleton(Input=checked, MaximumLength=5)
smooth = USlipSmoothField(Input=dome, Length=0.05)

flow = Lare3dReader(FileNames=[SAMPLES + "/flow/0003.sdf"])
measured = USlipMeasuredSlippage(Input=flow, Scheme="Second Order", PeriodicX=1, PeriodicY=1)
corners = USlipSeeds(Input=flow, Resolution=3)
change = USlipConnectivityChange(Input=flow, SeedSource=corners, PeriodicX=1, PeriodicY=1)

box = USlipAnalyticField(Field="Shear", Resolution=[5, 6, 7])
rebuilt = USlipRebuildGrid(Input=AppendDatasets(Input=box))

amrvac = AMRVACReader(FileNames=[SMALL + "/amrvac/data0000.dat"], FindSeries=0, MergeBlocks=0)
merged = ARMSReader(FileNames=[SMALL + "/arms/flicks.0000001"], FindSeries=0, MergeBlocks=1,
                    PointArrays=["B"])
cube = CubeReader(FileNames=[SMALL + "/numpy/b.npy"], AxisOrder="Z Fastest, X Slowest",
                  Spacing=[1, 2, 3], Origin=[-1, 0, 0])
psi = PSIReader(FileNames=[SMALL + "/psi/br002.h5"], FindSeries=0)
