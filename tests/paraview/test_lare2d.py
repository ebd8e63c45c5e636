"""Lare2d's files in Lare3dReader, and where both codes keep their resistivities."""
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
from formats import sdf
from formats.space import linear_field
from harness import array, output, points
from test_prepare_field import numpy_sigma

RUN = Path(__file__).parent.parent / "data" / "lare2d"
AXES = [np.linspace(-1, 1, 6), np.linspace(0, 1, 5) ** 2, np.array([0, 0.1, 0.4, 1])]


def reader(path, **properties):
    return simple.Lare3dReader(FileNames=[str(path)], **properties)


def plane_of_faces(x, y, field):
    return {name: values.mean(0) for name, values
            in sdf.staggered([x, y, np.array([-1.0, 1])], field).items()}


def periodic_curl_in_plane(b):
    """By central differences, on a square of side 2 pi that is indexed [j, i]."""
    d_dy, d_dx = ((np.roll(b, -1, axis) - np.roll(b, 1, axis)) * b.shape[axis] / (4 * np.pi)
                  for axis in (0, 1))
    return np.cross([1, 0, 0], d_dx) + np.cross([0, 1, 0], d_dy)


class Lare2d(harness.TestCase):
    def test_a_linear_field_is_exact_on_both_meshes_and_byte_orders(self):
        for mesh, order, size in (("Cell Centres", ">", (5, 4, 1)), ("Nodes", "<", (6, 5, 1))):
            sdf.write(self.folder / "a.sdf", AXES[:2], plane_of_faces(*AXES[:2], linear_field),
                      order=order)
            grid = output(reader(self.folder / "a.sdf", Mesh=mesh))
            self.assertEqual(grid.GetDimensions(), size)
            assert_array_equal(points(grid)[:, 2], 0)
            assert_allclose(array(grid, "B"), linear_field(points(grid)), atol=1e-14)

    def test_resistivities_are_on_the_nodes_above_the_lowest(self):
        solid = linear_field(harness.box_points(*AXES))[..., 0]
        for eta, faces in ((solid, sdf.staggered(AXES, linear_field)),
                           (solid[0], plane_of_faces(*AXES[:2], linear_field))):
            upper = (slice(1, None),) * eta.ndim
            sdf.write(self.folder / "a.sdf", AXES[:eta.ndim],
                      dict(faces, eta=eta[upper], eta_perp=eta[upper]))
            grid = output(reader(self.folder / "a.sdf", Mesh="Nodes"))
            for name in ("eta", "eta_perp"):
                assert_array_equal(array(grid, name).reshape(eta.shape)[upper], eta[upper])

    def test_a_real_run_starts_with_the_field_that_it_was_given(self):
        run = reader(RUN / "0000.sdf")
        self.assertEqual(len(run.TimestepValues), 2)
        grid = output(run, 0)
        x, y, _ = points(grid).T
        # The amplitudes make div B zero on the mesh, and the cosines come of averaging two faces.
        bx = np.sinc(1 / 12) * np.cos(np.pi / 16) * np.sin(x) * np.cos(y)
        by = -np.sinc(1 / 16) * np.cos(np.pi / 12) * np.cos(x) * np.sin(y)
        assert_allclose(array(grid, "B"), np.stack([bx, by, 2 + np.sin(x)], -1), atol=1e-14)
        assert_allclose(array(grid, "EtaBackground"), 0.02)
        nodes = output(reader(RUN / "0000.sdf", Mesh="Nodes"), 0)
        assert_allclose(array(nodes, "V")[:, 2], 1e-3 * np.cos(points(nodes)[:, 1]), atol=1e-17)

    def test_a_real_runs_slippage_is_that_of_a_field_that_does_not_vary_in_z(self):
        grid = output(simple.USlip(Input=reader(RUN / "0000.sdf"), PeriodicX=1, PeriodicY=1), 0)
        expected = numpy_sigma(array(grid, "B").reshape(12, 16, 3), periodic_curl_in_plane)
        assert_allclose(array(grid, "Sigma"), expected.reshape(-1, 3), atol=1e-13, rtol=0)


if __name__ == "__main__":
    harness.main()
