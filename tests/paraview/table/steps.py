"""ParaView's own steps. Each takes a source, its kind of grid and a folder, and gives a source."""
from collections import namedtuple
from itertools import count

import numpy as np
from paraview import simple
from vtkmodules.vtkCommonTransforms import vtkTransform

from harness import output
from table.grids import write

EXACT = 1e-9
# These two are shares of each result's largest value.
ROUNDED = 2e-3  # points or values have lost digits, which second derivatives magnify
INTERPOLATED = 0.2  # the walls move by half a cell, which is a tenth of a line's length

# `motion` is the 4 x 4 matrix by which the step moves the grid.
Step = namedtuple("Step", "apply tolerance motion", defaults=[EXACT, np.eye(4)])
NUMBERS = count()
TIME = 0.4  # between the two snapshots


def on_cells(source):
    source.UpdatePipeline(TIME)
    return "B" in source.CellData.keys()


def subset(source, grid, folder):
    return simple.ExtractSubset(Input=source, VOI=grid.crop) if grid.crop else None


def moved(shift, angles=(0, 0, 0), scale=1):
    def apply(source, grid, folder):
        result = simple.Transform(Input=source)
        result.Transform.Translate, result.Transform.Rotate = shift, angles
        result.Transform.Scale = [scale] * 3
        return result

    motion = vtkTransform()
    motion.Translate(shift)
    motion.RotateZ(angles[2])
    motion.RotateX(angles[0])
    motion.RotateY(angles[1])
    motion.Scale([scale] * 3)
    matrix = [[motion.GetMatrix().GetElement(i, j) for j in range(4)] for i in range(4)]
    return Step(apply, ROUNDED, np.array(matrix))


def converted(source, grid, folder):
    convert = simple.CellDatatoPointData if on_cells(source) else simple.PointDatatoCellData
    return convert(Input=source)


def calculator(source, grid, folder):
    kind = "Cell Data" if on_cells(source) else "Point Data"
    return simple.Calculator(Input=source, AttributeType=kind, Function="2*V", ResultArrayName="W")


def gradient(source, grid, folder):
    kind = "CELLS" if on_cells(source) else "POINTS"
    return simple.Gradient(Input=source, ScalarArray=[kind, "eta"], ResultArrayName="Slope")


def resampled(source, grid, folder):
    return simple.ResampleToImage(Input=source, SamplingDimensions=[21, 17 if grid.null else 1, 11])


def with_ghosts(source, grid, folder):
    generate = getattr(simple, "GhostCells", None) or simple.GhostCellsGenerator
    ghosts = generate(Input=source, BuildIfRequired=0)
    levels = next(name for name in ghosts.ListProperties() if name.startswith("Min"))
    setattr(ghosts, levels, 2)
    return ghosts


def reopened(source, grid, folder):
    data = output(source, TIME)
    timeless = data.NewInstance()
    timeless.DeepCopy(data)
    timeless.GetInformation().Remove(data.DATA_TIME_STEP())
    timeless.GetFieldData().RemoveArray("TimeValue")
    if timeless.IsA("vtkDataSet") and timeless.HasAnyBlankPoints():
        # Gradient leaves hidden points unset, and VTK may fail to read back the range of those.
        timeless.GetPointData().RemoveArray("Slope")
    return simple.OpenDataFile(write(timeless, folder / f"saved{next(NUMBERS)}"))


def reopened_as_text(source, grid, folder):
    data = output(source, TIME)
    if data.IsA("vtkCompositeDataSet") or data.HasAnyBlankPoints():
        return None  # VTK's text files hold neither blocks nor NaN
    path = str(folder / f"saved{next(NUMBERS)}.vtk")
    writer = simple.CreateWriter(path, source, FileType="Ascii")
    writer.UpdatePipeline(TIME)
    return simple.OpenDataFile(path)


def plain(name, **settings):
    return lambda source, grid, folder: getattr(simple, name)(Input=source, **settings)


def chain(*steps):
    def apply(source, grid, folder):
        for step in steps:
            source = source and step(source, grid, folder)
        return source
    return apply


interpolated_in_time = plain("TemporalInterpolator")
shifted, turned = moved([0.5, -2, 3]), moved([0.5, -2, 3], [7.25, 0, 20])

STEPS = {
    "subset": Step(subset, INTERPOLATED),
    "shift": shifted,
    "turn": turned,
    "scale": moved([0, 0, 0], scale=0.5),
    "subset, turn": Step(chain(subset, turned.apply), INTERPOLATED, turned.motion),
    "convert": Step(converted, INTERPOLATED),
    "calculator": Step(calculator),
    "gradient": Step(gradient),
    "resample": Step(resampled, INTERPOLATED),
    "group": Step(plain("GroupDatasets")),
    "group times": Step(plain("GroupTimeSteps")),
    "interpolate in time": Step(interpolated_in_time),
    "cache in time": Step(plain("TemporalCache")),
    "ghosts": Step(with_ghosts),
    "reopen": Step(reopened),
    "reopen text": Step(reopened_as_text, ROUNDED),
    "gradient, reopen": Step(chain(gradient, reopened)),
    "interpolate, subset": Step(chain(interpolated_in_time, subset), INTERPOLATED),
    "interpolate, reopen": Step(chain(interpolated_in_time, reopened)),
}
