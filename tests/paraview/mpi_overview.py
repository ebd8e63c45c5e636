"""Seeds and the overview on several ranks must be those of one rank, and come out once."""
import os

import numpy as np
import scenes
import wave_field
from harness import TestCase, array, box_points, main, output, points, source
from paraview import servermanager, simple
from tracing import assert_near
from vtkmodules.vtkParallelCore import vtkCommunicator

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()
SIDE = np.linspace(-1, 1, 19)
BOX = box_points(SIDE, SIDE, SIDE)


def field(positions):
    return source(scenes.grid(positions, scenes.peak_at([0.021, -0.033, 0.05]), wave_field.field))


def own_piece():
    cuts = np.linspace(0, len(SIDE) - 1, RANKS + 1).astype(int)
    return field(BOX[cuts[RANK]:cuts[RANK + 1] + 1])


def alone(proxy):
    algorithm = proxy.GetClientSideObject()
    algorithm.UpdatePiece(0, 1, 0)
    return [algorithm.GetOutputDataObject(n) for n in range(algorithm.GetNumberOfOutputPorts())]


class Overview(TestCase):
    def test_seeds(self):
        modes = [dict(Mode=mode, Resolution=12, NumberOfSeeds=9) for mode in range(3)]
        found = [output(simple.USlipSeeds(Input=own_piece(), **mode)) for mode in modes]
        for seeds, mode in zip(found, modes):
            if RANK == 0:
                expected, = alone(simple.USlipSeeds(Input=field(BOX), **mode))
                assert_near(points(seeds), points(expected), 1e-12)
            else:
                self.assertEqual(seeds.GetNumberOfPoints(), 0)

    def test_overview(self):
        surface, lines, floor, _ = scenes.ports(scenes.small_overview(own_piece()))
        facets = [0]
        CONTROLLER.AllReduce([surface.GetNumberOfCells()], facets, 1, vtkCommunicator.SUM_OP)
        expected = alone(scenes.small_overview(field(BOX)))
        for name in ("Level", "CameraPosition"):
            assert_near(array(surface, name), array(expected[0], name), 1e-9)
        self.assertEqual(lines.GetNumberOfLines(), 6 // RANKS)
        self.assertEqual(facets[0], expected[0].GetNumberOfCells())
        if RANK == 0 and "USLIP_GATHER_LIMIT" not in os.environ:
            self.assertEqual(scenes.open_edges(surface), 0)
        if RANK == 0:
            assert_near(array(floor, "SLogQ"), array(expected[2], "SLogQ"), 1e-9)
        else:
            self.assertEqual(floor.GetNumberOfPoints(), 0)


main()
