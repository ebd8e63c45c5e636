"""The filters that compare snapshots must give on pieces what they give on the whole."""
from paraview import simple

import harness
from harness import SAMPLE_DATA, array, output, point_source
from mpi_solar_tools import RANK, RANKS, alone, part_like
from tracing import assert_near


def measured_flow(PeriodicZ=1):
    run = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "flow/0003.sdf")])
    return simple.USlipMeasuredSlippage(Input=run, PeriodicX=1, PeriodicY=1, PeriodicZ=PeriodicZ)


def dome_change():
    run = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "dome/0000.sdf")], Mesh="Nodes")
    seeds = [(0.9, 0.1, 0), (-0.3, 0.5, 0), (0.1, 0.1, 0)] if RANK == 0 else [(-0.6, -0.3, 0)]
    return simple.USlipConnectivityChange(Input=run, SeedSource=point_source(seeds), PeriodicX=1,
                                          PeriodicY=1)


class Pieces(harness.TestCase):
    def test_the_measured_rate_and_its_fit(self):
        whole, piece = alone(measured_flow(), 0.31), output(measured_flow(), 0.31)
        self.assertEqual(piece.GetNumberOfPoints() < whole.GetNumberOfPoints(), RANKS > 1)
        assert_near(array(piece, "SigmaMeasured"), part_like(piece, whole, "SigmaMeasured"), 1e-7)
        for name in "FittedResistivity", "FitResidual", "TimeDerivativeError":
            assert_near(array(piece, name), array(whole, name), relative=1e-9)

    def test_the_measured_rate_along_lines(self):
        def mapped():
            return simple.USlipFieldLineMap(Input=measured_flow(PeriodicZ=0), ComputeTwist=0,
                                            SeedSource=point_source([(1, 2, 3)]),
                                            SlippageArray="SigmaMeasured")
        whole = array(alone(mapped(), 0.31), "VSlip")
        assert_near(array(output(mapped(), 0.31), "VSlip"), whole, 1e-5)

    def test_the_change_of_connectivity(self):
        whole, piece = alone(dome_change(), 0.75), output(dome_change(), 0.75)
        self.assertGreater(array(whole, "FootSlipMagnitude").min(), 1e-4)
        assert_near(array(piece, "FootSlip"), array(whole, "FootSlip"), 1e-4)

    def test_a_seed_that_several_ranks_have_is_counted_once(self):
        run = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "dome/0000.sdf")], Mesh="Nodes")
        outside = [(0, 0, 99), (0, 1, 99)] + [(1, 1, 99)] * (RANK == RANKS - 1)
        seeds = point_source([(0.9, 0.1, 0)] + outside)
        for make, words in ((simple.USlipConnectivityChange, "NaN at 3 seeds. For 3,"),
                            (simple.USlipFieldLineMap, "3 of 4 field lines")):
            output(make(Input=run, SeedSource=seeds, PeriodicX=1, PeriodicY=1))
            self.assert_messages(*[[words]] * (RANK == 0))

    def test_an_error_is_reported_once(self):
        box = simple.USlipAnalyticField(Resolution=[8] * 3)
        self.assertEqual(output(simple.USlipMeasuredSlippage(Input=box)).GetNumberOfPoints(), 0)
        self.assertEqual(len(self.take_messages()), RANK == 0)


if __name__ == "__main__":
    harness.main()
