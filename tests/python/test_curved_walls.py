"""Q at the curved walls of curvilinear grids. B is uniform, so any error is the wall's."""
import numpy as np

import fields
import runner
import uslip
from fields import mesh, vectors

TURN = 2 * np.pi
ALONG = np.array([2, 3, 6]) / 7
RADII = np.array([1, 1.3, 0.8])


def exact_q(along, start, end):
    """For the projection along B between the planes with these normals."""
    start, end = (normal / np.linalg.norm(normal, axis=-1, keepdims=True)
                  for normal in np.broadcast_arrays(start, end))
    within = np.eye(3) - start[:, :, None] * start[:, None]
    projection = np.eye(3) - along[:, None] * end[:, None] / (end @ along)[:, None, None]
    return ((projection @ within)**2).sum((1, 2)) * abs((end @ along) / (start @ along))


def grid(shape, axes, along=ALONG):
    points = shape(*np.moveaxis(mesh(*axes), -1, 0))
    return uslip.Field.curvilinear(points, 0 * points + along, geometry="curvilinear")


def ellipsoids(r, theta, phi):
    return r[..., None] * RADII * vectors(np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi),
                                          np.cos(theta))


def wavy_box(x, y, z):
    return vectors(x, y, 0.3 * np.sin(x) * (1 - z) + 2 * z)


class Walls(fields.TestCase):
    def assert_second_order(self, error_of, bound):
        coarse, fine = error_of(1), error_of(4)
        self.assert_small(fine, bound)
        self.assert_small(fine, coarse / 10)

    def shell_error(self, theta, phi):
        """At seeds on the inner wall, from its pole outwards."""
        angles = np.geomspace(1e-3, 0.6, 40) - 1e-3, 2.4 * np.arange(40)
        seeds = ellipsoids(np.full(40, 1.0001), *angles)
        found = grid(ellipsoids, [np.linspace(1, 2, 4), theta, phi]).map(seeds, photosphere="low x")
        exact = exact_q(ALONG, found.backward_foot / RADII**2, found.forward_foot / RADII**2)
        return np.abs(found.q / exact - 1).max()

    def test_a_shell_with_poles_and_a_seam(self):
        self.assert_second_order(lambda n: self.shell_error(
            np.linspace(0, np.pi, 16 * n + 1), np.linspace(0, TURN, 24 * n + 1)), 2e-4)

    def test_a_shell_that_stops_short_of_its_poles(self):
        self.assert_second_order(lambda n: self.shell_error(
            (np.arange(16 * n) + 0.5) * np.pi / (16 * n), np.linspace(0, TURN, 24 * n + 1)), 2e-4)

    def test_an_uneven_floor_up_to_its_edge_in_a_box_and_in_a_plane(self):
        along = np.array([0.6, 0, 0.8])
        x = np.linspace(1, 4, 61)
        seeds = vectors(x, 0.5 + 0 * x, 0.3 * np.sin(x) + 1e-4)

        def error_of(n, y):
            steps = np.resize([1.0, 1.5], 16 * n)
            axes = [1 + 5 * np.append(0, steps.cumsum()) / steps.sum(), y, np.linspace(0, 1, 4)]
            found = grid(wavy_box, axes, along).map(seeds[1:], photosphere="low z")
            floor = vectors(-0.3 * np.cos(found.backward_foot[:, 0]), 0 * x[1:], 1 + 0 * x[1:])
            return np.abs(found.q / exact_q(along, floor, np.array([0, 0, 1])) - 1).max()

        for y in np.linspace(0, 1, 3), np.array([0.5]):
            self.assert_second_order(lambda n, y=y: error_of(n, y), 1e-4)

    def test_a_sharp_ridge_is_not_rounded(self):
        field = grid(lambda x, y, z: vectors(x, y, -abs(x) * (1 - z) + 2 * z),
                     [np.linspace(-2, 2, 9), np.linspace(0, 4, 3), np.linspace(0, 1, 4)])
        found = field.map([[-0.1, 1, -0.1], [0.1, 1, -0.1]], photosphere="low z")
        exact = exact_q(ALONG, np.array([[-1, 0, 1], [1, 0, 1]]), np.array([0, 0, 1]))
        self.assert_near(found.q, exact, 1e-9)


runner.main()
