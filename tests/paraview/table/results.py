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
    if grid.null is None:
        return None

    def read(data):
        signs = array(data, "Sign")
        return {"nulls": ("position", points(data)[signs.argsort()]),
                "Sign": ("number", np.sort(signs))}
    return simple.USlipNullPoints(Input=source, MagneticField="N"), read


def footpoints(source, seeds, grid):
    return (simple.USlipAdvectFootpoints(Input=source, SeedSource=seeds, Velocity="V"),
            lambda data: {"feet": ("position", points(data))})


RESULTS = [rates, lines, line_map, nulls, footpoints]
