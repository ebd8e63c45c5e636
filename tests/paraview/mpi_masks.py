"""Masks on ranks: each rank has one slab of a box, with ghost layers of zeros all round."""
import numpy as np
from harness import TestCase, array, attach, main, output, points, rectilinear, source
from masked import HIDDEN_POINT, places, with_ghosts
from paraview import servermanager, simple
from tracing import BAD_DATA, X_HIGH, along_x, assert_near, norm, of_xyz, trace_map

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()
SPACING = 0.125
AXES = [low + SPACING * np.arange(-1, 10) for low in (RANK, 0, 0)]


def slab(on_cells, field):
    return with_ghosts((RANK, 0, 0), (RANK + 1, 1, 1), SPACING, 1, on_cells, field)


class Slabs(TestCase):
    def test_ghosts_get_the_results_of_other_ranks(self):
        for on_cells in False, True:
            grid = slab(on_cells, of_xyz(lambda x, y, z: (0, x * x, 1)))
            curl = array(output(simple.USlip(Input=source(grid))), "CurlB")
            inset = SPACING / 2 * on_cells
            x = places(AXES, on_cells)[..., 0].ravel().clip(inset, RANKS - inset)
            assert_near(curl[:, 2], 2 * x, 1e-13)

    def test_ghosts_get_the_field_of_other_ranks(self):
        grid = slab(True, of_xyz(lambda x, y, z: (0, x, 1)))
        found = array(output(simple.USlip(Input=source(grid))), "B")
        x = places(AXES, True)[..., 0].ravel().clip(SPACING / 2, RANKS - SPACING / 2)
        assert_near(found[:, 1], x, 1e-13)

    def test_averages_of_cells_are_joined_across_ranks(self):
        null = np.array([RANKS // 2 + 0.01 if RANKS > 1 else 0.4, 0.52, 0.43])
        axes = [axis[1:-1] for axis in AXES]
        grid = attach(rectilinear(*axes), True, B=(places(axes, True) - null) * (1, 1, -2))
        found = output(simple.USlipNullPoints(Input=simple.CellDatatoPointData(Input=source(grid))))
        if RANK == 0:
            assert_near(points(found), [null], 1e-12)

    def test_a_tracer_obeys_the_masks_of_other_ranks(self):
        grid = slab(False, along_x)
        hole = norm(places(AXES, False) - (RANKS - 0.5, 0.75, 0.75)) < 0.1
        marks = array(grid, "vtkGhostType") | HIDDEN_POINT * hole.ravel().astype(np.uint8)
        found = trace_map(source(attach(grid, vtkGhostType=marks)),
                          [(0.1, 0.25, 0.25), (0.1, 0.75, 0.75)])
        self.take_messages()
        if RANK == 0:
            self.assertEqual(list(found["ForwardEnd"]), [X_HIGH, BAD_DATA])
            assert_near(found["Length"][0], RANKS, 1e-13)


main()
