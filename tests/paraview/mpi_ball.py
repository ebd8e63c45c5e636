"""The centre of a ball is shared by the pieces of every rank."""
import numpy as np
from paraview import simple

import harness
from harness import array, output, point_source, points
from mpi_solar_tools import RANK, alone, part_like
from tracing import assert_near


def ball(field):
    return simple.USlipAnalyticField(Field=field, Geometry="Spherical", Resolution=[9, 9, 17],
                                     UseCustomBounds=1, Bounds=[0, 1, 0, 180, 0, 360])


class Pieces(harness.TestCase):
    def test_the_null_there_is_listed_once(self):
        found = output(simple.USlipNullPoints(Input=ball("Linear Null")))
        self.assertEqual(found.GetNumberOfPoints(), RANK == 0)
        if RANK == 0:
            assert_near(points(found), 0, 1e-13)

    def test_a_line_passes_through(self):
        found = output(simple.USlipFieldLineMap(Input=ball("Gold-Hoyle"),
                                                SeedSource=point_source([0, 0, 0])))
        assert_near(array(found, "Length"), 2, 1e-6)
        self.assertTrue(np.isfinite(array(found, "Q")).all())

    def test_the_rate_is_that_of_the_whole(self):
        whole, piece = alone(simple.USlip(ball("Wave"))), output(simple.USlip(ball("Wave")))
        assert_near(array(piece, "Sigma"), part_like(piece, whole, "Sigma"), 1e-7)

    def test_smoothing_gives_the_values_of_the_whole(self):
        def smoothed():
            return simple.USlipSmoothField(Input=ball("Wave"), Length=0.15)
        whole, piece = alone(smoothed()), output(smoothed())
        assert_near(array(piece, "B"), part_like(piece, whole, "B"), 1e-13)


if __name__ == "__main__":
    harness.main()
