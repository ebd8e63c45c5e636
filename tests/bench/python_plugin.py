"""The Python plugin's algorithms against the compiled ones, in one process and on one input."""
import grid
import lines_and_maps
import measure
import numpy as np
from harness import point_source
from measure import cost_against, row
from paraview import simple
from paraview.modules.vtkPVVTKExtensionsCore import vtkPVCompositeDataPipeline
from uslip._paraview import algorithms


def compare(workload, name, **inputs):
    """The two take turns, so that both meet the same conditions."""
    def first_and_second_apply(algorithm):
        first = measure.seconds(algorithm.Update)
        algorithm.Modified()
        return first, measure.seconds(algorithm.Update)

    def compiled():
        proxy = getattr(simple, name)(**inputs)
        times = first_and_second_apply(proxy.GetClientSideObject())
        simple.Delete(proxy)
        return times

    def python():
        algorithm = getattr(algorithms, "vtk" + name)()
        algorithm.SetExecutive(vtkPVCompositeDataPipeline())  # as ParaView does
        for port, producer in enumerate(inputs.values()):
            algorithm.SetInputConnection(port, producer.GetClientSideObject().GetOutputPort())
        return first_and_second_apply(algorithm)

    peers, owns = np.min([[compiled(), python()] for _ in range(5)], axis=0)
    for case, own, peer in zip(["a new filter's Apply", "Apply again"], owns, peers):
        row(workload, case, own, **cost_against("the compiled filter", own, peer, 1.2))


def plugin_grid(_):
    compare("plugin_grid", "USlip", Input=grid.Box(grid.SIZE).source())


def plugin_map(_):
    compare("plugin_map", "USlipFieldLineMap", Input=lines_and_maps.quadrupole()[0],
            SeedSource=point_source(lines_and_maps.floor_seeds(512)))
