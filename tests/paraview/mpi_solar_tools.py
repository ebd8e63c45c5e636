"""Prepare Field, PFSS, nulls and footpoints on pieces must give what they give on the whole."""
import numpy as np
from paraview import servermanager, simple
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid

import harness
from harness import SAMPLE_DATA, array, output, point_source, points, rectilinear, source
from tracing import assert_near, dipole, force_free, norm

CONTROLLER = servermanager.vtkProcessModule.GetProcessModule().GetGlobalController()
RANK, RANKS = CONTROLLER.GetLocalProcessId(), CONTROLLER.GetNumberOfProcesses()


def alone(proxy, time=None):
    """The result on this rank only: a request for one piece involves no other."""
    proxy.UpdatePipelineInformation()
    algorithm = proxy.GetClientSideObject()
    if time is None:
        algorithm.UpdatePiece(0, 1, 0)
    else:
        algorithm.UpdateTimeStep(time, 0, 1, 0)
    return algorithm.GetOutputDataObject(0)


def part_like(piece, whole, name):
    i, j, k = np.reshape(piece.GetExtent(), (3, 2)) + (0, 1)
    shape = np.array(whole.GetExtent()[5::-2]) + 1
    return array(whole, name).reshape(*shape, 3)[slice(*k), slice(*j), slice(*i)].reshape(-1, 3)


def sample_model():
    reader = simple.MagnetogramReader(FileNames=[str(SAMPLE_DATA / "magnetogram/synoptic.fits")])
    return simple.USlipPFSS(Input=reader, NumberOfCells=[8, 24, 48])


def dome_footpoints(seeds):
    run = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "dome/0000.sdf")], Mesh="Nodes")
    return simple.USlipAdvectFootpoints(Input=run, SeedSource=point_source(seeds), PeriodicX=1,
                                        PeriodicY=1)


class Pieces(harness.TestCase):
    def test_each_rank_makes_its_own_piece_of_an_analytic_field(self):
        for geometry in ("Cartesian", "Spherical"):
            piece = output(simple.USlipAnalyticField(Field="Linear Force-Free", Geometry=geometry,
                                                     Resolution=[7, 7, 13]))
            self.assertEqual(piece.GetNumberOfPoints() < 7 * 7 * 13, RANKS > 1)
            assert_near(array(piece, "B"), force_free(points(piece)), 1e-14)

    def test_prepare_field_with_a_rank_that_has_nothing(self):
        phi = np.linspace(0, 2 * np.pi, 9)[4 * RANK:4 * RANK + 5]
        axes = (np.array([1.0, 2]), np.linspace(0, np.pi, 5), phi)
        r = harness.box_points(*axes)[..., 0]
        box = rectilinear(*axes, Br=r, Bth=0 * r, Bph=0 * r) if RANK < 2 else vtkRectilinearGrid()
        piece = output(simple.USlipPrepareField(Input=source(box), Coordinates="Spherical"))
        if RANK < 2:
            assert_near(array(piece, "B"), points(piece), 1e-14)
        self.assertEqual(array(piece, "USlipGeometry"), 2)

    def test_pfss_of_a_map(self):
        whole, piece = alone(sample_model()), output(sample_model())
        self.assertEqual(piece.GetNumberOfPoints() < whole.GetNumberOfPoints(), RANKS > 1)
        assert_near(array(piece, "B"), part_like(piece, whole, "B"), 3e-12)
        assert_near(array(piece, "OpenFlux"), array(whole, "OpenFlux"), 3e-13)

    def test_pfss_of_a_shell_that_is_cut_along_r(self):
        shell = simple.USlipAnalyticField(Field="PFSS Dipole", Tilt=90, Resolution=[99, 25, 49])
        piece = output(simple.USlipPFSS(Input=shell, NumberOfCells=[4, 24, 48]))
        assert_near(array(piece, "B"), dipole((1, 0, 0))(points(piece)), 1e-5)

    def test_nulls_come_out_once(self):
        field = simple.USlipAnalyticField(Field="Linear Null", Resolution=[9, 9, 9])
        nulls = output(simple.USlipNullPoints(Input=field))
        self.assertEqual(nulls.GetNumberOfPoints(), RANK == 0)
        assert_near(norm(points(nulls)), 0, 1e-14)
        whole = alone(simple.USlipNullPoints(Input=sample_model()))
        nulls = output(simple.USlipNullPoints(Input=sample_model()))
        self.assertGreater(whole.GetNumberOfPoints(), 0)
        assert_near(points(nulls), points(whole) if RANK == 0 else np.empty((0, 3)), 2e-11)
        self.assertEqual(len(self.take_messages()), 1 + (RANK == 0))  # of the neutral line

    def test_footpoints(self):
        seeds = np.array([(0.9, 0.1, 0), (-0.3, 0.5, 0)])[RANK::RANKS]
        footpoints = dome_footpoints(seeds)
        for time in (1.2, 0.75):
            whole = alone(dome_footpoints(seeds), time)
            assert_near(points(output(footpoints, time)), points(whole), 1e-14)

    def test_an_error_is_reported_once(self):
        box = simple.USlipAnalyticField(Resolution=[8] * 3)
        for proxy in (simple.USlipPFSS(Input=box),
                      simple.USlipPrepareField(Input=box, Coordinates="Spherical"),
                      simple.USlipAdvectFootpoints(Input=box, SeedSource=point_source([0, 0, 0]))):
            self.assertEqual(output(proxy, 1).GetNumberOfPoints(), 0)
            self.assertEqual(len(self.take_messages()), RANK == 0)


if __name__ == "__main__":
    harness.main()
