"""Angles in degrees or with few digits, fill values, and steps in the wrong order."""
import numpy as np

import fields
import runner
import uslip
from fields import mesh, vectors

THETA, PHI = (np.arange(18) + 0.5) * np.pi / 18, (np.arange(36) + 0.5) * np.pi / 18
DIPOLE = np.cos(THETA)[:, None] + 0 * PHI


class Magnetogram(fields.TestCase):
    def test_phi_in_degrees_is_refused(self):
        with self.assertRaisesRegex(uslip.InputError, "'phi'.*radians"):
            uslip.Field.magnetogram(THETA, np.degrees(PHI), DIPOLE)

    def test_a_fill_value_is_missing_data(self):
        def model(filler):
            br = np.where(THETA[:, None] < 0.2, filler, DIPOLE)
            with self.assertWarnsRegex(Warning, "no data"):
                return uslip.Field.magnetogram(THETA, PHI, br).potential_field().b

        np.testing.assert_array_equal(model(-9999), model(np.nan))


class Smoothing(fields.TestCase):
    def test_a_turn_that_ends_at_a_rounded_angle(self):
        def smoothed(turn):
            axes = np.linspace(1, 2, 8), np.linspace(1, 2, 10), np.linspace(0, turn, 49)
            phi = mesh(*axes)[..., 2]
            return uslip.Field.spherical(*axes, vectors(2 + np.sin(phi), 0, 1)).smooth(0.15).b

        self.assert_near(smoothed(6.2832), smoothed(2 * np.pi), 2e-4)

    def test_blocks_that_were_smoothed_before_they_were_joined_are_said(self):
        def potential(x):
            away = mesh(x, axis, axis) - [1, 1, -1]
            b = away / np.linalg.norm(away, axis=-1, keepdims=True) ** 3
            return uslip.Field.cartesian(x, axis, axis, b)

        axis = np.linspace(0, 2, 24)
        halves = potential(axis[:12]), potential(axis[11:])
        joined = uslip.Field.join([half.smooth(0.17) for half in halves])
        with self.assertWarnsRegex(Warning, "smoothed in parts.*Join the blocks first"):
            rates = joined.slippage(compute_error=True)
        for block in rates.blocks:  # the true rate is 0
            self.assertLess((block.sigma_significant_magnitude > 0).mean(), 0.1)
        for block in uslip.Field.join(halves).smooth(0.17).slippage(compute_error=True).blocks:
            self.assertEqual(block.sigma_significant_magnitude.max(), 0)


runner.main()
