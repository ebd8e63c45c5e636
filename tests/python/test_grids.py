"""Grids whose shape or period is easy to mistake."""
import itertools
import warnings

import numpy as np

import fields
import runner
import uslip
import wave_field
from fields import box, mesh, sigma_error, vectors

TURN = 2 * np.pi
STEP = TURN / 32
HEIGHTS = np.linspace(0, 1.5, 9)


def largest_error(field):
    return max(sigma_error(block.sigma, block.points)
               for block in field.slippage(scheme="fourth").blocks)


def shell(r, theta, phi):
    return uslip.points(r, theta, phi, "spherical")


def on_points(points, field=wave_field.field):
    return uslip.Field.curvilinear(points, field(points))


class RoughBox(fields.TestCase):
    def test_it_is_never_a_piece_of_a_huge_sphere(self):
        points = mesh(np.linspace(-1.3, 1.3, 14), np.linspace(-1.3, 1.3, 14), HEIGHTS)
        x, y, z = np.moveaxis(points, -1, 0)
        for bend in (vectors(np.sin(2 * y + z), np.sin(2 * x - 2 * z), np.sin(2 * z + x)),
                     vectors(0, 0, np.exp(-x * x - y * y) * (1 - z / 1.5)),
                     np.random.default_rng(0).normal(size=points.shape)):
            for size in (3e-5, 1e-4, 3e-4, 1e-3, 3e-3):
                with self.subTest(size=size), warnings.catch_warnings(record=True) as said:
                    warnings.simplefilter("always")
                    found = on_points(points + size * bend).map([[0, 0, 0.5]], photosphere="low z")
                    self.assertEqual((found.backward_end[0], found.forward_end[0]), (5, 6))
                    for warning in said:
                        self.assertIn("close to a Cartesian", str(warning.message))


class Seams(fields.TestCase):
    def patched_box(self, planes, first, last, **options):
        """The patch runs between two numbers of half steps from the seam."""
        x = STEP * np.arange(planes)
        patch = (TURN + STEP / 2 * np.arange(first, last + 1), STEP / 2 * np.arange(13),
                 np.linspace(0, 0.75, 9))
        return uslip.Field.join([box(wave_field.field, (x, x, HEIGHTS), periodic="xy", **options),
                                 box(wave_field.field, patch)])

    def test_a_patch_at_or_across_the_seam_leaves_the_period(self):
        for planes in (32, 33):
            for ends in ((-12, -1), (-12, 0), (-6, 6), (-69, -57)):
                for period in (None, (TURN, TURN, 0)):
                    with self.subTest(planes=planes, ends=ends, period=period):
                        field = self.patched_box(planes, *ends, period=period)
                        self.assert_small(largest_error(field), 0.01)

    def test_a_patch_over_the_whole_seam_leaves_the_period(self):
        y = np.linspace(0, 1, 17)
        meshes = (STEP * np.arange(33), y[::2], y[::2]), (STEP / 2 * np.arange(-6, 7), y, y)
        for cells, period in itertools.product((False, True), (None, (TURN, 0, 0))):
            places = [mesh(*((a[1:] + a[:-1]) / 2 if cells else a for a in axes))
                      for axes in meshes]
            field = uslip.Field.join([
                uslip.Field.cartesian(*axes, wave_field.field(at), periodic="x", period=period)
                for axes, at in zip(meshes, places)])
            with self.subTest(cells=cells, period=period):
                for block, at in zip(field.slippage(scheme="fourth").blocks, places):
                    self.assert_small(sigma_error(block.sigma, at), 0.01)

    def test_a_finer_block_that_extends_the_box_counts_in_the_period(self):
        y, z = np.linspace(0, 1, 17), np.linspace(0, 1, 17)
        coarse, fine = (STEP * np.arange(27), y[::2], z[::2]), (STEP / 2 * np.arange(48, 65), y, z)
        field = uslip.Field.join([box(wave_field.field, a, periodic="x") for a in (coarse, fine)])
        self.assert_small(largest_error(field), 0.01)

    def test_ends_of_unlike_resolution_leave_the_period_in_doubt(self):
        fine = STEP / 2 * np.arange(33), np.linspace(0, 1, 9), np.linspace(0, 1, 9)
        coarse = STEP * np.arange(16, 32), fine[1][::2], fine[2][::2]
        field = uslip.Field.join([box(wave_field.field, axes, periodic="x")
                                  for axes in (fine, coarse)])
        with self.assert_warns("differ in resolution.*Set Period"):
            field.slippage()

    def test_a_patch_across_the_seam_of_a_sphere_leaves_the_poles(self):
        r = np.linspace(1, 1.5, 9)
        whole = shell(r, np.linspace(0, np.pi, 41), np.linspace(0, TURN, 65))
        patch = shell(r[:6], np.linspace(0.4, 0.6, 17) * np.pi, np.linspace(-1, 1, 17) * TURN / 16)
        field = uslip.Field.join([on_points(whole), on_points(patch)])
        self.assert_small(largest_error(field), 0.003)

    def test_a_wedge_whose_field_does_not_vary_with_phi(self):
        wedge = shell(np.linspace(1, 2, 9), np.linspace(1, 2, 9), np.arange(8) * TURN / 48)
        field = on_points(wedge, lambda p: p + vectors(-p[..., 1], p[..., 0], 0))
        field = field.with_grid(periodic="z")
        foot = field.map(wedge[0, 4, 4:5]).forward_foot[0]
        self.assert_near(np.arctan2(foot[1], foot[0]), TURN / 12 + np.log(2), 1e-4)


runner.main()
