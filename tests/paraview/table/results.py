"""What each of our filters says about a grid, at places that do not depend on the mesh.

Each function takes USlip's output, the seeds and the kind of grid. It gives the filter, and a
function that reads its output into numbers, vectors and positions. A new filter adds one here.
"""
import numpy as np
from paraview import simple
from vtkmodules.vtkFiltersCore import vtkProbeFilter

from harness import array, output, points


def probed(data, seeds, name):
    if data.IsA("vtkCompositeDataSet"):
        at, found = data.NewIterator(), 0
        while not at.IsDoneWithTraversal():  # a leaf gives zeros at seeds that it does not hold
            found = np.where(found == 0, probed(at.GetCurrentDataObject(), seeds, name), found)
            at.GoToNextItem()
        return found
    probe = vtkProbeFilter()
    probe.SetInputData(output(seeds))
    probe.SetSourceData(data)
    probe.Update()
    return array(probe.GetOutput(), name)


def rates(source, seeds, grid):
    return source, lambda data: {"Sigma": ("vector", probed(data, seeds, "Sigma"))}


def lines(source, seeds, grid):
    def read(data):
        ends = [data.GetCell(line).GetPointIds() for line in range(data.GetNumberOfCells())]
        last = [ids.GetId(ids.GetNumberOfIds() - 1) for ids in ends]
        return {"ends": ("position", points(data)[last]),
                "Length": ("number", array(data, "Length")),
                "VSlip": ("vector", array(data, "VSlip")[last])}
    return simple.USlipFieldLinesWithCustomSource(Input=source, SeedSource=seeds), read


def line_map(source, seeds, grid):
    kinds = {"Voltage": "number", "Twist": "number", "SLogQ": "number", "Connectivity": "number",
             "VSlip": "vector", "ForwardFoot": "position"}
    return (simple.USlipFieldLineMap(Input=source, SeedSource=seeds, Photosphere=grid.floor),
            lambda data: {name: (kind, array(data, name)) for name, kind in kinds.items()})


def nulls(source, seeds, grid):
    def read(data):
        signs = array(data, "Sign" if grid.null else "Kind")
        return {"nulls": ("position", points(data)[signs.argsort()]),
                "Sign": ("number", np.sort(signs))}
    return simple.USlipNullPoints(Input=source, MagneticField="N"), read


def footpoints(source, seeds, grid):
    return (simple.USlipAdvectFootpoints(Input=source, SeedSource=seeds, Velocity="V"),
            lambda data: {"feet": ("position", points(data))})


def smoothed(source, seeds, grid):
    return (simple.USlipSmoothField(Input=source, MagneticField="N", Length=0.15),
            lambda data: {"N": ("vector", probed(data, seeds, "N"))})


def measured(source, seeds, grid):
    return (simple.USlipMeasuredSlippage(Input=source, Scheme="Second Order", TimeScale=2),
            lambda data: {"rate": ("vector", probed(data, seeds, "SigmaMeasured"))})


def change(source, seeds, grid):
    return (simple.USlipConnectivityChange(Input=source, SeedSource=seeds, StartTime=1,
                                           Photosphere=grid.floor),
            lambda data: {"FootSlip": ("vector", array(data, "FootSlip"))})


def floor(source, seeds, grid):
    return (simple.USlipSeeds(Input=source, Mode="Equal Flux", NumberOfSeeds=1, Resolution=12,
                              Photosphere=grid.floor),
            lambda data: {"Flux": ("number", array(data, "Flux"))})


def skeleton(source, seeds, grid):
    if grid.null is None:
        return None
    return (simple.USlipSkeleton(Input=source, MagneticField="N"),
            lambda data: {"ArcLength": ("number", array(data, "ArcLength").max())})


def overview(source, seeds, grid):
    return (simple.USlipOverview(Input=source, NumberOfLines=2, Resolution=4,
                                 Photosphere=grid.floor),
            lambda data: {"Level": ("number", array(data, "Level"))})


RESULTS = [rates, lines, line_map, nulls, footpoints, smoothed, measured, change, floor, skeleton,
           overview]
