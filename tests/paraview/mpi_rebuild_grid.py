"""Blocks that each rank rebuilds from its own cells must give the whole grid's Sigma."""
import numpy as np
from paraview import servermanager, simple

import wave_field
from harness import TestCase, array, attach, box_points, main, source, structured
from unstructured import corners_of, leaves, mesh, samples, values_at

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()
BOX = box_points(*[np.linspace(0, 1, 9)] * 3)
SPHERE = wave_field.shell_points(np.linspace(1, 2, 8), np.linspace(0, np.pi, 9),
                                 np.linspace(0, 2 * np.pi, 13))


class Pieces(TestCase):
    def check(self, positions, owners):
        """Every rank also has all the others' cells, as ghosts."""
        corners = corners_of(positions)
        order = np.random.default_rng(RANK).permutation(len(corners))
        data = attach(mesh(positions, corners[order]), on_cells=True,
                      vtkGhostType=(owners != RANK)[order].astype("u1"))
        grid = simple.USlipRebuildGrid(Input=source(data))
        self.assertEqual(sum(leaf.GetNumberOfCells() for leaf in leaves(grid)),
                         np.sum(owners == RANK))
        in_order = mesh(positions, corners)
        whole = attach(structured(positions, B=array(in_order, "B")), True, C=array(in_order, "C"))
        nodes = positions.reshape(-1, 3)
        centres = nodes[corners.reshape(-1, 8)].mean(axis=1)
        for field, places in (["POINTS", "B"], nodes), (["CELLS", "C"], centres):
            alone = simple.USlip(Input=source(whole), MagneticField=field).GetClientSideObject()
            alone.UpdatePiece(0, 1, 0)
            shared = simple.USlip(Input=grid, MagneticField=field)
            if leaves(shared):
                at, found = samples(shared, "Sigma")
                expected = values_at(at, places, array(alone.GetOutputDataObject(0), "Sigma"))
                np.testing.assert_allclose(found, expected, rtol=0, atol=1e-9)

    def test_shares_that_end_in_the_middle_of_a_row(self):
        for positions in BOX, SPHERE:
            count = len(corners_of(positions))
            self.check(positions, np.arange(count) * RANKS // (count + 5))

    def test_shells_that_each_rank_opens_at_another_longitude(self):
        self.check(SPHERE, np.arange(7 * 8 * 12) % 7 * RANKS // 7)

    def test_a_rank_with_no_cells_of_its_own(self):
        self.check(BOX, np.zeros(512))


if __name__ == "__main__":
    main()
