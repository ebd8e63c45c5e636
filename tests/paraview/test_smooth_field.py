"""USlipSmoothField on waves, which a Gaussian damps by exp(-k^2 Length^2 / 2)."""
import numpy as np
from paraview import simple

import harness
import wave_field
from harness import array, attach, box_points, output, points, rectilinear, source, structured
from masked import HIDDEN_POINT, marked, places, with_ghosts
from series import joined
from tracing import assert_near, blocks, cylinder_points, full_turn, norm, shell_points

AXIS = np.linspace(-1, 1, 33)
SMALL = AXIS[::4]
BOX = box_points(AXIS, AXIS, AXIS)


def smoother(data, length, **properties):
    given = data if hasattr(data, "SMProxy") else source(data)
    return simple.USlipSmoothField(Input=given, Length=length, **properties)


def smooth(data, length, **properties):
    return output(smoother(data, length, **properties))


def wave(positions, k):
    """Its length is 1 everywhere, so that an error is a share of its amplitude."""
    phase = positions @ k
    return np.stack([np.cos(phase), np.sin(phase), 0 * phase], axis=-1)


def names(data):
    return {data.GetPointData().GetArrayName(n)
            for n in range(data.GetPointData().GetNumberOfArrays())}


class Damping(harness.TestCase):
    def assert_damped(self, positions, length, inside, k=None, within=0.002, **properties):
        k = np.array([0.48, -0.6, 0.64]) / length if k is None else np.array(k)
        grid = structured(positions, B=wave(positions, k))
        found = array(smooth(grid, length, **properties), "B")
        exact = wave(positions, k)[inside] * np.exp(-k @ k * length**2 / 2)
        assert_near(norm(found[inside.ravel()] - exact) / norm(exact), 0, within)

    def test_a_periodic_box_has_no_walls(self):
        turn = full_turn(24)
        positions = box_points(turn, turn, np.append(turn, 2 * np.pi))
        for length in 0.25, 0.5, 0.8:
            self.assert_damped(positions, length, norm(positions) >= 0, (1, -2, 1), PeriodicX=1,
                               PeriodicY=1, PeriodicZ=1)

    def test_a_stretched_box_that_is_turned(self):
        box = box_points(np.sinh(1.5 * AXIS) / 2, AXIS[::-1], np.exp(0.8 * AXIS) - 1.3)
        turned = box @ np.array([(0.6, -0.8, 0), (0.48, 0.36, -0.8), (0.64, 0.48, 0.6)])
        self.assert_damped(turned, 0.12, abs(box).max(-1) < 0.4)

    def test_a_sphere_with_its_poles_and_its_seam(self):
        for theta in np.linspace(0, np.pi, 49), np.linspace(0, np.pi, 97)[1::2]:
            shell = shell_points(np.geomspace(0.6, 1.6, 17), theta, full_turn(80))
            self.assert_damped(shell + (3, 0, 1), 0.11, abs(norm(shell) - 1.08) < 0.08, within=0.02)

    def test_a_cylinder_with_its_axis(self):
        positions = cylinder_points(np.linspace(0, 1, 21), full_turn(48), AXIS[8:25])
        inside = (norm(positions[..., :2]) < 0.6) & (abs(positions[..., 2]) < 0.1)
        self.assert_damped(positions, 0.1, inside, within=0.01)

    def test_a_sheared_curvilinear_grid(self):
        positions = BOX + 0.1 * np.sin(2 * BOX[..., [1, 2, 0]]) + BOX[..., 2:] * (0.6, 0, 0)
        self.assert_damped(positions, 0.1, abs(BOX).max(-1) < 0.45)

    def test_a_closed_curvilinear_plane(self):
        ring = cylinder_points(np.linspace(1, 2, 25), np.linspace(0, 2 * np.pi, 129), [0.0])
        self.assert_damped(ring * (1, 0.8, 1), 0.1, abs(norm(ring) - 1.5) < 0.05, (6, 8, 0),
                           Geometry="Curvilinear")


class Noise(harness.TestCase):
    def test_sigma_is_recovered_from_one_percent_of_noise(self):
        axis = np.linspace(-1.5, 1.5, 48)
        positions = box_points(axis, axis, axis)
        b = wave_field.field(positions)
        b += 0.01 * norm(b)[..., None] * np.random.default_rng(1).normal(size=b.shape)
        noisy = source(rectilinear(axis, axis, axis, B=b))
        length = 2 * (axis[1] - axis[0])
        inside = (abs(positions).max(-1) < 1.5 - 3 * length).ravel()
        exact = wave_field.sigma(positions).reshape(-1, 3)[inside]
        before, after = (np.linalg.norm(array(output(simple.USlip(Input=field)), "Sigma")[inside]
                                        - exact) / np.linalg.norm(exact)
                         for field in (noisy, smoother(noisy, length)))
        self.assertGreater(before, 1)
        self.assertLess(after, 0.1)


class Bias(harness.TestCase):
    """A potential field has no rate, so all that is found is error."""

    def rates(self, data, length=0.125):
        found = output(simple.USlip(Input=smoother(data, length), ComputeError=1))
        return (joined(found, name) for name in ("SigmaMagnitude", "SigmaError",
                                                 "SigmaSignificantMagnitude"))

    def potential(self, p):
        x, y, z = np.moveaxis(p, -1, 0)
        return np.stack([np.exp(z) * np.cos(x), 3 + 0 * y, np.exp(z) * np.sin(x)], axis=-1)

    def test_a_false_rate_beside_walls_is_not_significant(self):
        shell = shell_points(np.linspace(1, 2.5, 25), np.linspace(0, np.pi, 25), full_turn(48))
        steps = BOX[:, :, :17], BOX[:17, :, 16:]
        for parts in [BOX], [shell], steps:
            grids = [structured(part, B=self.potential(part)) for part in parts]
            rate, _, significant = self.rates(blocks(grids))
            self.assertGreater(rate.max(), 0.3)
            self.assertLess(significant.max(), 0.06 * rate.max())
            self.assertLess((significant > 0).mean(), 0.02)

    def test_nor_is_one_beside_a_hole(self):
        b = self.potential(BOX)
        b[norm(BOX) < 0.3] = np.nan
        rate, _, significant = self.rates(rectilinear(AXIS, AXIS, AXIS, B=b))
        self.take_messages()  # of the NaNs
        near = (norm(BOX) < 0.5).ravel()
        self.assertGreater(np.nanmax(rate[near]), 0.03)
        self.assertEqual(np.nanmax(significant[near]), 0)

    def test_a_true_rate_further_in_stays_significant(self):
        grid = rectilinear(AXIS, AXIS, AXIS, B=wave_field.field(BOX))
        rate, error, significant = self.rates(grid)
        depth = (1 - abs(BOX).max(-1)).ravel() / 0.125
        self.assertGreater((significant[depth > 3.9] > 0).mean(), 0.99)
        self.assertEqual(significant[depth < 3.6].max(), 0)
        self.assertGreater((error / rate)[depth < 3.6].min(), 1 - 1e-12)

    def test_seams_and_poles_are_no_walls(self):
        shell = shell_points(np.linspace(1, 2, 21), np.linspace(0, np.pi, 25), full_turn(48))
        *_, significant = self.rates(structured(shell, B=wave_field.field(shell / 2)), 0.08)
        self.assertGreater((significant[abs(norm(shell) - 1.5).ravel() < 0.16] > 0).mean(), 0.99)


class Arrays(harness.TestCase):
    def test_the_velocity_and_a_staggered_curl_go_with_the_field(self):
        b = wave_field.field(box_points(SMALL, SMALL, SMALL)).astype(np.float32)
        grid = rectilinear(SMALL, SMALL, SMALL, B=b, V=2 * b, StaggeredCurlB=4 * b, Other=b)
        grid.GetPointData().SetActiveVectors("B")
        result = smooth(grid, 0.3)
        smoothed = array(result, "B")
        self.assertEqual(smoothed.dtype, np.float32)
        self.assertEqual(result.GetPointData().GetVectors().GetName(), "B")
        self.assertGreater(abs(smoothed - array(grid, "B")).max(), 0.05)
        assert_near(array(result, "V"), 2 * smoothed)
        assert_near(array(result, "StaggeredCurlB"), 4 * smoothed)
        for data, name in (result, "Other"), (grid, "B"):
            assert_near(array(data, name), b.reshape(-1, 3))
        assert_near(array(smooth(grid, 0.3, Velocity="Other"), "Other"), smoothed)

    def test_a_velocity_on_other_samples_is_said_to_be_left(self):
        grid = rectilinear(SMALL, SMALL, SMALL, B=box_points(SMALL, SMALL, SMALL))
        smooth(attach(grid, True, V=places([SMALL] * 3, True)), 0.3)
        self.assert_warned("'V' was not smoothed", "cells")

    def test_earlier_rates_go_but_units_and_periods_stay(self):
        turn = full_turn(12)
        grid = rectilinear(turn, SMALL, SMALL, B=wave_field.field(box_points(turn, SMALL, SMALL)))
        rates = simple.USlip(Input=source(grid), Units="SI", LengthScale=1e6, PeriodicX=1,
                             ComputeError=1)
        result = smooth(rates, 0.5)
        self.assert_warned("rates were removed")
        self.assertEqual(names(result), {"B"})
        for name in "USlipUnits", "USlipPeriodic", "USlipPeriod":
            assert_near(array(result, name), array(output(rates), name))
        assert_near(array(result, "B"), array(smooth(grid, 0.5, PeriodicX=1), "B"))

    def test_blocks_with_ghosts_give_the_values_of_the_whole(self):
        whole = array(smooth(with_ghosts((0, 0, 0), (2, 1, 1), 0.125, 0, True), 0.2), "B")
        halves = blocks([with_ghosts((x, 0, 0), (x + 1, 1, 1), 0.125, 1, True) for x in (0, 1)])
        found = joined(smooth(halves, 0.2), "B").reshape(2, 10, 10, 10, 3)[:, 1:-1, 1:-1]
        assert_near(found[0, :, :, 1:], whole.reshape(8, 8, 16, 3)[:, :, :9], 1e-13)

    def test_blanked_and_bad_samples_stay_as_they_are_and_spoil_nothing(self):
        b = box_points(SMALL, SMALL, SMALL)
        b[4, 4, 4], b[2, 3, 1], b[6, 1, 7, 1] = -999, np.nan, np.inf
        grid = marked(rectilinear(SMALL, SMALL, SMALL, B=b), b[..., 0] == -999, HIDDEN_POINT)
        np.testing.assert_allclose(array(smooth(grid, 0.4), "B"), b.reshape(-1, 3), atol=1e-13)

    def test_the_length_starts_from_the_size_of_the_grid(self):
        box = source(rectilinear(SMALL, SMALL, 50 * SMALL, B=box_points(SMALL, SMALL, 50 * SMALL)))
        default = simple.USlipSmoothField(Input=box)
        assert_near(default.Length, 1, 1e-12)
        assert_near(array(output(default), "B"), points(output(box)), 1e-12)
        self.assert_refused(smoother(box, 7e6), "grid units")


if __name__ == "__main__":
    harness.main()
