"""Curvilinear grids with a side that collapses onto an axis."""
import numpy as np

import fields
import runner
import uslip
import wave_field
from fields import mesh, vectors

TURN = 2 * np.pi
DRIFT = 0.5
RADII = np.linspace(0, 1.5, 31)
ANGLES = np.linspace(0, TURN, 49)
HEIGHTS = np.linspace(0, 0.5, 11)


def field(p):
    return vectors(p[..., 0] + DRIFT, p[..., 0] ** 2 - p[..., 1], 1.0)


def exact_map(seeds, height):
    """The feet and Q of `field`, whose lines solve x' = x + DRIFT and y' = x^2 - y."""
    x, y, z = seeds.T
    u, up, down = x + DRIFT, np.exp(height), np.exp(-height)
    new_y = (y * down + u * u * (up * up - down) / 3 - DRIFT * u * (up - down)
             + DRIFT ** 2 * (1 - down))
    shear = 2 * u * (up * up - down) / 3 - DRIFT * (up - down)
    return vectors(u * up - DRIFT, new_y, z + height), up * up + down * down + shear * shear


def bent_cylinder(radii=RADII, angles=ANGLES):
    r, phi, z = np.moveaxis(mesh(radii, angles, HEIGHTS), -1, 0)
    x, y = r * np.cos(phi), r * np.sin(phi)
    return vectors(x + 0.1 * y * y + 0.3 * z * z, y * (1.2 + 0.1 * x), z)


def centres(points):
    for _ in range(3):
        points = np.moveaxis(points[1:] + points[:-1], 0, 2) / 2
    return points


def on_points(points):
    return uslip.Field.curvilinear(points, field(points))


class Lines(fields.TestCase):
    def check(self, grid, floor=0.0, photosphere="low z", ends=(5, 6)):
        across = [0, 1e-9, 1e-4, -0.003, 0.01, -0.03, 0.1]
        seeds = mesh(np.linspace(-0.2, 0.05, 26), across, [floor]).reshape(-1, 3)
        feet, q = exact_map(seeds, 0.5 - 2 * floor)
        found = grid.map(seeds, photosphere=photosphere)
        self.assertEqual(set(zip(found.backward_end, found.forward_end)), {ends})
        self.assert_near(found.forward_foot, feet, 1e-3)
        self.assert_near(found.q / q, 1, 3e-4)

    def test_they_cross_the_axis(self):
        self.check(on_points(bent_cylinder()))

    def test_in_single_precision(self):
        self.check(on_points(bent_cylinder().astype(np.float32)))

    def test_with_the_axis_at_the_end_of_another_index(self):
        points = bent_cylinder()[::-1].transpose(2, 1, 0, 3)
        self.check(on_points(points), photosphere="low x", ends=(1, 2))

    def test_with_points_half_a_cell_from_the_axis(self):
        self.check(on_points(bent_cylinder(RADII + RADII[1] / 2)))

    def test_with_cell_data_on_uneven_rings(self):
        points = bent_cylinder(np.sinh(RADII), ANGLES + 0.3 * np.sin(ANGLES))
        self.check(uslip.Field.curvilinear(points, field(centres(points))), floor=HEIGHTS[1] / 2)

    def test_in_blocks(self):
        points = bent_cylinder()
        self.check(uslip.Field.join([on_points(points[rings, turn])
                                     for rings in (slice(6), slice(5, None))
                                     for turn in (slice(20), slice(19, None))]))

    def test_a_wide_tube_is_still_a_wall(self):
        found = on_points(bent_cylinder(RADII + 0.1)).map([[-0.15, 0, 0]], photosphere="low z")
        self.assertEqual(found.forward_end[0], 1)


class Nulls(fields.TestCase):
    def test_one_on_or_beside_the_axis_is_listed_once(self):
        points = bent_cylinder(RADII[:8])
        slopes = np.array([[1, 0.2, 0], [0.1, 2, 0.3], [0, -0.4, -3]])
        on_axis = points[0, 0, 4], (points[0, 0, 4] + 2 * points[0, 0, 5]) / 3
        for null in (*on_axis, on_axis[1] + [0.004, -0.007, 0], on_axis[1] + [0.03, 0.02, 0]):
            for samples in (points, centres(points)):
                with self.subTest(null=null, samples=samples.shape):
                    found = uslip.Field.curvilinear(points, (samples - null) @ slopes.T).nulls()
                    self.assertEqual(len(found.points), 1)
                    self.assert_near(found.points, null, 1e-10)
                    self.assert_near(np.sort(found.eigenvalues[0].real),
                                     np.sort(np.linalg.eigvals(slopes)), 1e-8)


class Rate(fields.TestCase):
    def test_an_axis_that_is_blurred_by_rounding_gives_no_numbers(self):
        points = bent_cylinder(RADII + 1e-15)
        grid = uslip.Field.curvilinear(points, wave_field.field(points))
        for scheme, rings, bound in (("second", 2, 0.05), ("fourth", 3, 1e-3)):
            with self.subTest(scheme), self.assert_warns(f"NaN at {rings * 49 * 11} .* collapses"):
                sigma = grid.slippage(scheme=scheme).sigma
                self.assertTrue(np.isnan(sigma[:rings]).all())
                self.assert_small(fields.sigma_error(sigma[rings:8], points[rings:8]), bound)


runner.main()
