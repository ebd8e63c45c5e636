"""Time series made by a function of the time."""
import tempfile
from pathlib import Path

import numpy as np
from paraview import simple
from vtkmodules.vtkIOXML import vtkXMLDataSetWriter

from harness import array

FOLDER = tempfile.TemporaryDirectory()
SUFFIXES = {"vtkRectilinearGrid": "vtr", "vtkStructuredGrid": "vts", "vtkPolyData": "vtp"}


def series(times, make):
    """A reader. `make` gives the grid of a time, or a list of blocks."""
    folder, entries = Path(tempfile.mkdtemp(dir=FOLDER.name)), ""
    for step, time in enumerate(times):
        made = make(time)
        for part, grid in enumerate(made if isinstance(made, list) else [made]):
            name = f"{step}_{part}.{SUFFIXES[grid.GetClassName()]}"
            writer = vtkXMLDataSetWriter()
            writer.SetInputData(grid)
            writer.SetFileName(str(folder / name))
            writer.SetCompressorTypeToNone()
            writer.Write()
            entries += f'<DataSet timestep="{time}" part="{part}" file="{name}"/>'
    path = folder / "run.pvd"
    path.write_text(f'<VTKFile type="Collection"><Collection>{entries}</Collection></VTKFile>')
    return simple.PVDReader(FileName=str(path))


def watch(reader):
    """A list that gets the time of each step that is read from now on."""
    times = []

    def note(algorithm, _):
        data = algorithm.GetOutputDataObject(0)
        times.append(data.GetInformation().Get(data.DATA_TIME_STEP()))
    reader.GetClientSideObject().AddObserver("EndEvent", note)
    return times


def joined(data, name):
    """The array of each block, one after another."""
    if not data.IsA("vtkMultiBlockDataSet"):
        return array(data, name)
    return np.concatenate([joined(data.GetBlock(n), name) for n in range(data.GetNumberOfBlocks())])
