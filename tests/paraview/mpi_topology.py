"""X and O points, separatrices and skeletons on several ranks must be those of one rank."""
import os
from unittest import mock

import numpy as np
import tracing as t
from harness import TestCase, array, main, output, points, rectilinear, source
from paraview import servermanager, simple
from test_plane_nulls import islands
from test_separatrices import FLOOR
from test_skeleton import ACROSS, UP, buried_charge
from tracing import assert_near

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()


def own_part(count):
    cuts = np.linspace(0, count - 1, RANKS + 1).astype(int)
    return slice(cuts[RANK], cuts[RANK + 1] + 1)


def alone(proxy):
    proxy.GetClientSideObject().UpdatePiece(0, 1, 0)
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def gathered_and_lent(make):
    results = [output(make())]
    with mock.patch.dict(os.environ, USLIP_GATHER_LIMIT="0"):
        return results + [output(make())]


class Topology(TestCase):
    """Each test makes all its collective calls before it asserts, lest one rank fail alone."""

    def check_first_rank_has_all(self, make, field, x, y, z, name):
        results = gathered_and_lent(lambda: make(Input=t.box(field, x[own_part(len(x))], y, z)))
        expected = alone(make(Input=t.box(field, x, y, z)))
        self.assertGreater(expected.GetNumberOfPoints(), 0)
        for found in results:
            self.assertEqual(found.GetNumberOfCells(), expected.GetNumberOfCells() * (RANK == 0))
            if RANK == 0:
                assert_near(points(found), points(expected), 1e-10)
                assert_near(array(found, name), array(expected, name), 1e-10)

    def test_x_and_o_points(self):
        self.check_first_rank_has_all(simple.USlipNullPoints, islands(), np.linspace(-2, 14, 49),
                                      ACROSS, [0.0], "Kind")

    def test_skeleton(self):
        self.check_first_rank_has_all(simple.USlipSkeleton, buried_charge, ACROSS, ACROSS, UP, "B")

    def test_separatrices_that_cross_from_one_piece_of_the_seeds_to_another(self):
        x, y, z = np.linspace(-2.25, 2.25, 46), np.linspace(-1.4, 1.4, 29), UP
        rows = own_part(len(FLOOR[1]))

        def make(x, rows):
            return simple.USlipFieldLineMap(
                Input=t.box(t.quadrupole, x, y, z), MarkSeparatrices=1,
                SeedSource=source(rectilinear(FLOOR[0], FLOOR[1][rows], [0.0])))
        results = gathered_and_lent(lambda: make(x[own_part(len(x))], rows))
        expected = alone(make(x, slice(None)))
        self.assertGreater(array(expected, "Separatrix").sum(), 100)
        for found in results:
            for name in ("Separatrix", "Polarity", "SLogQ"):
                assert_near(array(found, name),
                            array(expected, name).reshape(len(FLOOR[1]), -1)[rows].ravel(), 1e-5)


if __name__ == "__main__":
    main()
