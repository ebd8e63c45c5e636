"""Playing a series must not hold two steps at once."""
import numpy as np
import tracing
import wave_field
from harness import TestCase, box_points, main, output, rectilinear
from paraview import simple
from series import series
from vtkmodules.vtkCommonCore import vtkWeakReference

AXIS = np.linspace(0, 1, 9)


def step(time):
    return rectilinear(AXIS, AXIS, AXIS, B=wave_field.field(box_points(AXIS, AXIS, AXIS) + time))


class Playing(TestCase):
    def test_the_last_rates_are_gone_before_the_next_are_made(self):
        rates = simple.USlip(Input=series([0, 1], step))
        lines = tracing.lines_from(rates, [[0.5, 0.5, 0.5]])
        output(lines, 0)
        algorithm = rates.GetClientSideObject()
        last, alive = vtkWeakReference(), []
        last.Set(algorithm.GetOutputDataObject(0).GetPointData().GetArray("Sigma"))
        self.assertIsNotNone(last.Get())

        def note(*_):
            if algorithm.GetProgress() < 1:
                alive.append(last.Get() is not None)
        algorithm.AddObserver("ProgressEvent", note)
        self.assertEqual(output(lines, 1).GetNumberOfLines(), 1)
        self.assertFalse(alive[-1])  # the first report is VTK's own, from before the run


main()
