"""Samples that stop short of a pole, an axis or a centre, by anything from a hair to a step."""
import numpy as np

import fields
import runner
import uslip
import wave_field
from fields import mesh, vectors
from wave_field import field as wave

PI = np.pi
GAPS = 0.007, 0.05, 0.2, 0.44  # in steps
TURN = np.linspace(0, 2 * PI, 33)
POLE_TO_POLE = np.linspace(0, PI, 17)
SHELL = np.linspace(0.5, 1, 9)
HEIGHTS = np.linspace(0, 0.5, 9)


def from_zero(gap, count=15):
    return (gap + np.arange(count)) / (gap + count - 1)


def between_poles(gap, count=17):
    return PI * (gap + np.arange(count)) / (2 * gap + count - 1)


def middles(axes):
    return [(axis[1:] + axis[:-1]) / 2 for axis in axes]


def sphere(field, *axes, cells=False, **arrays):
    r, theta, phi = np.moveaxis(mesh(*(middles(axes) if cells else axes)), -1, 0)
    across = r * np.sin(theta)
    points = vectors(across * np.cos(phi), across * np.sin(phi), r * np.cos(theta))
    arrays = {name: array(points) for name, array in arrays.items()}
    return uslip.Field.spherical(*axes, field(points), basis="cartesian", **arrays), points


def cylinder(field, *axes, cells=False, **arrays):
    r, phi, z = np.moveaxis(mesh(*(middles(axes) if cells else axes)), -1, 0)
    points = vectors(r * np.cos(phi), r * np.sin(phi), z)
    arrays = {name: array(points) for name, array in arrays.items()}
    return uslip.Field.cylindrical(*axes, field(points), basis="cartesian", **arrays), points


def swirl(p):
    """Axisymmetric and free of divergence."""
    x, y, z = np.moveaxis(p, -1, 0)
    return vectors(-y * np.cos(2 * z + 1), x * np.cos(2 * z + 1), 2 + np.exp(-x * x - y * y))


def swirl_sigma(p):
    b, square = swirl(p), p[..., 0] ** 2 + p[..., 1] ** 2
    twice = vectors(4 * b[..., 0], 4 * b[..., 1], 4 * (1 - square) * np.exp(-square))
    strength = np.linalg.norm(b, axis=-1, keepdims=True)
    return (b * (twice * b).sum(-1, keepdims=True) / strength ** 2 - twice) / strength


class Rates(fields.TestCase):
    def check(self, grid, points, second=0.09, fourth=0.05):
        exact = wave_field.sigma(points)
        for scheme, bound in ("second", second), ("fourth", fourth):
            self.assert_near(grid.slippage(scheme=scheme).sigma, exact, bound * abs(exact).max())

    def test_beside_poles(self):
        for gap in GAPS:
            self.check(*sphere(wave, SHELL, between_poles(gap), TURN))
            self.check(*sphere(wave, SHELL, between_poles(gap)[::-1], TURN[:-1]))
        self.check(*sphere(wave, SHELL, np.linspace(0, 3.14, 17), TURN))

    def test_beside_the_axis_of_a_cylinder(self):
        for gap in GAPS:
            self.check(*cylinder(wave, from_zero(gap), TURN, HEIGHTS), fourth=0.01)

    def test_beside_a_centre(self):
        for gap in GAPS:
            self.check(*sphere(wave, from_zero(gap), POLE_TO_POLE, TURN))
            self.check(*sphere(wave, from_zero(gap)[::-1], between_poles(gap), TURN))

    def test_in_wedges(self):
        for gap in GAPS:
            self.check(*sphere(wave, from_zero(gap), between_poles(gap)[:9], TURN[3:14]), 0.2, 0.1)
            self.check(*cylinder(wave, from_zero(gap), TURN[3:14], HEIGHTS))

    def test_with_axisymmetry_or_a_periodic_wedge(self):
        for gap in GAPS:
            for phi, periodic in (np.array([0.3]), ""), (TURN[:9], "z"):
                grid, points = sphere(swirl, from_zero(gap), between_poles(gap), phi)
                sigma = grid.with_grid(periodic=periodic).slippage().sigma
                self.assert_near(sigma, swirl_sigma(points), 0.2)  # 0.15 with no gap

    def test_the_published_scheme_has_none_beside_a_centre(self):
        for gap in 0.02, 0.5:
            with self.assert_warns("Published scheme is singular"):
                grid = sphere(wave, from_zero(gap), POLE_TO_POLE[6:11], TURN)[0]
                lacks = np.isnan(grid.slippage(scheme="published").sigma)
            self.assertTrue(lacks[:2].all() and not lacks[2:].any())

    def test_a_curvilinear_grid_has_none_on_a_tight_ring(self):
        points = cylinder(wave, from_zero(0.02), TURN, HEIGHTS)[1]
        points[..., 0] += 0.2 * points[..., 1] ** 2
        with self.assert_warns("an axis or nearly so"):
            sigma = uslip.Field.curvilinear(points, wave(points)).slippage().sigma
        self.assertTrue(np.isnan(sigma[0]).all())
        self.assert_small(fields.sigma_error(sigma[1:], points[1:]), 0.1)


SLOPES = np.array([(1, 0.3, 0.2), (0.1, 1, 0), (0, 0.4, -2)])


def bent(p):
    """Its lines are z = constant + x^2 / 4."""
    return vectors(1.0, 0.0, p[..., 0] / 2)


class LinesAndNulls(fields.TestCase):
    def grids(self, field):
        """Each with a place on its axis, or its centre."""
        gauss = np.arccos(np.polynomial.legendre.leggauss(16)[0])
        yield sphere(field(0), from_zero(0), gauss, TURN)[0], 0
        for gap, cells in (0.02, False), (0.3, False), (1, False), (0.02, True), (0.3, True):
            radii, theta = from_zero(gap, 33), between_poles(gap)
            yield sphere(field(0.75), SHELL, theta, TURN, cells=cells)[0], 0.75
            yield sphere(field(0), radii, theta, TURN, cells=cells)[0], 0
            yield cylinder(field(0.25), radii, TURN, 3 * HEIGHTS - 0.5, cells=cells)[0], 0.25

    def test_a_line_goes_through_the_gap(self):
        for grid, height in self.grids(lambda _: bent):
            x, y, z = grid.map([(-0.2, 1e-4, height + 0.01)]).forward_foot[0]
            self.assert_near((y, z), (1e-4, height + x * x / 4), 0.01)
            self.assertGreater(x, 0.5)

    def test_a_null_in_the_gap_is_found(self):
        offset = np.array([1e-4, 2e-4, 3e-4])
        for grid, height in self.grids(lambda z: lambda p: (p - offset - (0, 0, z)) @ SLOPES.T):
            found = grid.nulls().points
            self.assertEqual(len(found), 1)
            self.assert_near(found[0], offset + (0, 0, height), 0.02)

    def test_a_star_that_is_smaller_than_a_cell_is_still_a_wall(self):
        def radial(p):
            return p / np.linalg.norm(p, axis=-1, keepdims=True)

        star = sphere(radial, np.linspace(1, 50, 15), POLE_TO_POLE, TURN)[0]
        self.assert_near(star.map([(0, 12, 16)]).backward_foot, [(0, 0.6, 0.8)], 0.02)


class Feet(fields.TestCase):
    def test_a_foot_is_lost_where_its_wall_meets_the_axis(self):
        """The field turns rigidly about x, and takes the first line's foot across the axis."""
        def turned(time):
            c, s = np.cos(time), np.sin(time)
            turn = np.array([(1, 0, 0), (0, c, -s), (0, s, c)])
            return lambda p: wave(p @ turn) @ turn.T

        half, times = POLE_TO_POLE, (0, 0.05)
        for make, axes in ((sphere, (from_zero(0), POLE_TO_POLE, half)),
                           (cylinder, (from_zero(0), half, np.linspace(-1, 1, 21)))):
            series = uslip.Series(times, [
                make(turned(time), *axes, v=lambda p: np.cross((1, 0, 0), p))[0] for time in times])
            with self.assert_warns("NaN at 1 seeds.*off the edge of its wall"):
                slip = series.connectivity_change([(0, 0.01, 0.6), (0.3, 0.01, 0.6)],
                                                  tolerance=1e-6).foot_slip
            self.assertTrue(np.isnan(slip[0]).all())
            self.assert_near(slip[1], 0, 5e-4)


runner.main()
