"""Smoothing, and the error of Sigma, must give on pieces what they give on the whole."""
import numpy as np
from paraview import simple

import harness
from harness import array, output
from mpi_solar_tools import RANKS, alone, part_like
from tracing import assert_near


def smoothed(geometry):
    field = simple.USlipAnalyticField(Field="Linear Force-Free", Geometry=geometry,
                                      Resolution=[9, 13, 21])
    return simple.USlipSmoothField(Input=field, Length=0.3)


def errors(geometry):
    rates = simple.USlip(Input=smoothed(geometry), ComputeError=1)
    return simple.Calculator(Input=rates, ResultArrayName="Both",
                             Function="SigmaError * iHat + SigmaSignificantMagnitude * jHat")


class Pieces(harness.TestCase):
    def test_the_smoothed_field_and_its_error(self):
        for geometry in "Cartesian", "Spherical":
            whole, piece = alone(errors(geometry)), output(errors(geometry))
            self.assertEqual(piece.GetNumberOfPoints() < whole.GetNumberOfPoints(), RANKS > 1)
            self.assertGreater(np.median(array(whole, "SigmaError")), 1e-4)
            assert_near(array(piece, "B"), part_like(piece, whole, "B"), 1e-13)
            assert_near(array(piece, "Both"), part_like(piece, whole, "Both"), 1e-9)


if __name__ == "__main__":
    harness.main()
