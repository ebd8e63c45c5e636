"""On ranks too, what a filter downstream asks for does not change a result."""
import numpy as np
from harness import SAMPLE_DATA, TestCase, array, main, output, points
from paraview import simple

PERIODIC = {"PeriodicX": 1, "PeriodicY": 1}


def rates():
    reader = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "dome/0002.sdf")], FindSeries=0)
    return simple.USlip(Input=reader, **PERIODIC)


class Downstream(TestCase):
    @classmethod
    def setUpClass(cls):
        alone = rates().GetClientSideObject()
        alone.UpdatePiece(0, 1, 0)
        data = alone.GetOutputDataObject(0)
        cls.whole = dict(zip(map(tuple, points(data)), array(data, "SigmaMagnitude")))

    def assert_as_in_the_whole(self, last):
        data = output(last)
        if data.GetNumberOfPoints() > 0:  # a small subset leaves some ranks nothing
            expected = [self.whole[tuple(point)] for point in points(data)]
            np.testing.assert_allclose(array(data, "SigmaMagnitude"), expected, 0, 1e-10)

    def test_a_subset(self):
        for part in [0, 55, 0, 47, 6, 6], [8, 20, 8, 20, 4, 12]:
            self.assert_as_in_the_whole(simple.ExtractSubset(Input=rates(), VOI=part))

    def test_a_filter_that_asks_for_ghosts(self):
        self.assert_as_in_the_whole(simple.Gradient(Input=rates(), ScalarArray=["POINTS", "Alpha"]))


main()
