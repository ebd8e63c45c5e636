"""A user's script from release 1.0: every proxy, with settings away from their defaults.

state.pvsm was saved from it. Both must keep working as they are.
"""
import os

from paraview.simple import (
    ARMSReader, DUMFRICReader, Lare3dReader, MagnetogramReader, PolyPointSource, UFiTReader,
    UFiTSeedReader, USlip, USlipAdvectFootpoints, USlipAnalyticField, USlipFieldLineMap,
    USlipFieldLines, USlipFieldLinesWithCustomSource, USlipNullPoints, USlipPFSS,
    USlipPrepareField)

SAMPLES = os.environ["USLIP_SAMPLE_DATA"]
SMALL = os.path.dirname(SAMPLES) + "/tests/data/small"

run = Lare3dReader(FileNames=[SAMPLES + "/dome/0002.sdf"], Mesh="Nodes", FindSeries=0,
                   PointArrays=["B", "V"])
slip = USlip(Input=run, MagneticField=["POINTS", "B"], PeriodicX=1, PeriodicY=1,
             Scheme="Fourth Order", Units="SI", LengthScale=7.5e6, FieldScale=0.1, Resistivity=130,
             ComputeDecomposition=1)
lines = USlipFieldLines(Input=slip, SeedType="Line", IntegrationDirection="FORWARD",
                        Tolerance=1e-4, MaximumLength=30, MaximumSteps=5000,
                        ComputeTransportedSlip=1)
lines.SeedType.Point1, lines.SeedType.Point2 = [-0.9, 0.1, 0.1], [0.9, 0.2, 0.1]
lines.SeedType.Resolution = 4
seeds = PolyPointSource(Points=[-0.8, 0.1, 0, 0.5, 0.2, 0])
feet = USlipAdvectFootpoints(Input=run, SeedSource=seeds, Velocity=["POINTS", "V"], PeriodicX=1,
                             PeriodicY=1, SteadyDuration=0.5)
carried = USlipFieldLinesWithCustomSource(Input=slip, SeedSource=feet)
line_map = USlipFieldLineMap(Input=slip, SeedSource=seeds, ComputeTransportedSlip=1)
nulls = USlipNullPoints(Input=slip)

dipole = USlipAnalyticField(Field="PFSS Dipole", Tilt=20, Resolution=[6, 13, 25])
potential = USlipPFSS(Input=dipole, SourceSurfaceRadius=2, NumberOfCells=[6, 12, 24])

box = USlipAnalyticField(Field="Shear", ShearRate=2, Resolution=[5, 6, 7], UseCustomBounds=1,
                         Bounds=[1, 2, 0, 90, 0, 1])
wedge = USlipPrepareField(Input=box, Coordinates="Cylindrical", AngleUnit="Degrees")
varied = USlip(Input=wedge, Units="CGS (EMU)", OutputAlpha=0)

arms = ARMSReader(FileNames=[SMALL + "/arms/flicks.0000001"], FindSeries=0,
                  PointArrays=["B", "Level", "RelativeResistivity"])
dumfric = DUMFRICReader(FileNames=[SMALL + "/dumfric/faces.nc"], FindSeries=0)
ufit = UFiTReader(FileNames=[SMALL + "/ufit/plain.bin"], Geometry="Cartesian")
ufit_seeds = UFiTSeedReader(FileNames=[SMALL + "/seeds/text0.inp"], Geometry="Cylindrical")
magnetogram = MagnetogramReader(FileNames=[SAMPLES + "/magnetogram/synoptic.fits"],
                                RowSpacing="Sine Latitude")
