"""USlip's estimate of its own error, against the true error of fields whose rate is known."""
import numpy as np
from paraview import simple

import harness
import wave_field
from harness import (array, attach, box_points, output, rectilinear, source, structured,
                     third_party)
from masked import HIDDEN_POINT, marked, places, with_ghosts
from series import joined
from tracing import assert_near, blocks, cylinder_points, full_turn, norm, quadrupole, shell_points

SECOND, FOURTH, PUBLISHED = "Second Order", "Fourth Order", "Published"
ERROR, SIGNIFICANT = "SigmaError", "SigmaSignificantMagnitude"
AXIS = np.linspace(-1, 1, 33)
BOX = box_points(AXIS, AXIS, AXIS + 1)
SMALL = AXIS[::3]
MESHES = {"box": BOX,
          "shell": shell_points(np.linspace(1, 2, 17), np.linspace(0, np.pi, 65), full_turn(128)),
          "cylinder": cylinder_points(np.linspace(0, 1.5, 25), full_turn(96), AXIS),
          "curvilinear": BOX + 0.1 * np.sin(2 * BOX[..., [1, 2, 0]])}


def estimate(data, **properties):
    given = data if hasattr(data, "SMProxy") else source(data)
    return output(simple.USlip(Input=given, ComputeError=1, **properties))


def wave_box(*axes):
    return rectilinear(*axes, B=wave_field.field(box_points(*axes)))


def over_true_error(result, exact):
    true = norm(array(result, "Sigma") - exact)
    return np.median(array(result, ERROR)[true > 0] / true[true > 0])


def significant_share(result):
    return np.mean(array(result, SIGNIFICANT) > 0)


class Calibration(harness.TestCase):
    def assert_calibrated(self, ratio, scheme):
        self.assertGreater(ratio, 0.5)
        if scheme != FOURTH:
            self.assertLess(ratio, 2)

    def test_the_wave_field_in_every_geometry(self):
        for name, positions in MESHES.items():
            grid = structured(positions, B=wave_field.field(positions))
            for scheme in SECOND, FOURTH:
                with self.subTest(name, scheme=scheme):
                    result = estimate(grid, Scheme=scheme)
                    exact = wave_field.sigma(positions).reshape(-1, 3)
                    self.assert_calibrated(over_true_error(result, exact), scheme)
                    self.assertGreater(significant_share(result), 0.99)

    def test_the_published_scheme_is_compared_with_the_fourth_order(self):
        result = estimate(structured(BOX, B=wave_field.field(BOX)), Scheme=PUBLISHED)
        self.assert_calibrated(over_true_error(result, wave_field.sigma(BOX).reshape(-1, 3)),
                               PUBLISHED)

    def test_a_potential_field_is_not_significant(self):
        clean = quadrupole(BOX)
        noise = 1e-3 * norm(clean)[..., None] * np.random.default_rng(1).normal(size=BOX.shape)
        for name, b in ("clean", clean), ("noisy", clean + noise):
            for scheme in SECOND, FOURTH:
                with self.subTest(name, scheme=scheme):
                    result = estimate(structured(BOX, B=b), Scheme=scheme)
                    self.assert_calibrated(over_true_error(result, 0),
                                           SECOND if name == "noisy" else scheme)
                    self.assertLess(significant_share(result), 0.01)

    def assert_corona_is_not_significant(self, path, cells):
        model = simple.USlipPFSS(Input=simple.MagnetogramReader(FileNames=[str(path)]),
                                 NumberOfCells=cells)
        for scheme in SECOND, FOURTH:
            self.assertLess(significant_share(estimate(model, Scheme=scheme)), 0.01)

    def test_nor_is_the_potential_field_of_the_sample_map(self):
        self.assert_corona_is_not_significant(harness.SAMPLE_DATA / "magnetogram/synoptic.fits",
                                              [15, 45, 90])

    def test_nor_is_that_of_a_gong_map(self):
        self.assert_corona_is_not_significant(third_party("magnetogram/gong_cr2254.fits"),
                                              [30, 90, 180])
        self.assert_warned("net flux")


class Definition(harness.TestCase):
    def test_it_pools_the_difference_of_the_schemes_in_the_units_of_sigma(self):
        x = full_turn(19)
        positions = box_points(x, SMALL, SMALL)
        b = wave_field.field(positions) + 0.02 * np.random.default_rng(2).normal(
            size=positions.shape)
        grid = rectilinear(x, SMALL, SMALL, B=b, Eta=2 + positions[..., 1])
        physics = dict(Units="SI", LengthScale=1e6, ResistivityArray="Eta", PeriodicX=1,
                       Period=[2 * np.pi, 0, 0], IncludeResistivityGradient=1)
        second, fourth = (estimate(grid, Scheme=s, **physics) for s in (SECOND, FOURTH))
        squares = norm(array(second, "Sigma") - array(fourth, "Sigma")).reshape(b.shape[:3])**2
        padded = np.pad(np.pad(squares, ((0, 0), (0, 0), (1, 1)), "wrap"),
                        ((1, 1), (1, 1), (0, 0)), constant_values=np.nan)
        windows = np.lib.stride_tricks.sliding_window_view(padded, (3, 3, 3))
        pooled = np.sqrt(np.nanmean(windows, axis=(3, 4, 5))).ravel()
        assert_near(array(second, ERROR), pooled, relative=1e-12)
        assert_near(array(fourth, ERROR), 2 * pooled, relative=1e-12)
        size = array(second, "SigmaMagnitude")
        assert_near(array(second, SIGNIFICANT), np.where(size > 3 * pooled, size, 0))
        self.assertTrue(0 < significant_share(second) < 0.5)

    def test_it_needs_no_other_output_and_keeps_float32(self):
        grid = wave_box(SMALL, SMALL, SMALL)
        full = estimate(grid)
        attach(grid, B=array(grid, "B").astype(np.float32))
        lean = estimate(grid, OutputSigma=0, OutputSigmaMagnitude=0)
        self.assertFalse(lean.GetPointData().HasArray("Sigma"))
        for name in ERROR, SIGNIFICANT:
            self.assertEqual(array(lean, name).dtype, np.float32)
            assert_near(array(lean, name), array(full, name), relative=1e-3)

    def test_a_second_uslip_removes_them(self):
        first = simple.USlip(Input=source(wave_box(SMALL, SMALL, SMALL)), ComputeError=1)
        arrays = output(simple.USlip(Input=first, Resistivity=2)).GetPointData()
        self.assertFalse(arrays.HasArray(ERROR) or arrays.HasArray(SIGNIFICANT))
        assert_near(array(estimate(first, Resistivity=2), ERROR), 2 * array(output(first), ERROR))


class Grids(harness.TestCase):
    def test_blocks_of_cells_with_ghosts_give_the_values_of_the_whole(self):
        whole = estimate(with_ghosts((0, 0, 0), (2, 1, 1), 0.125, 0, True))
        halves = estimate(blocks([with_ghosts((x, 0, 0), (x + 1, 1, 1), 0.125, 1, True)
                                  for x in (0, 1)]))
        for name in ERROR, SIGNIFICANT:
            found = joined(halves, name).reshape(2, 10, 10, 10)[:, 1:-1, 1:-1]
            expected = array(whole, name).reshape(8, 8, 16)
            assert_near(found[0, ..., 1:], expected[..., :9], relative=1e-10)
            assert_near(found[1, ..., :-1], expected[..., 7:], relative=1e-10)

    def test_blocks_of_mixed_resolution(self):
        axes = (AXIS[:17:2], AXIS[::2], AXIS[::2]), (AXIS[16:], AXIS, AXIS)
        result = estimate(blocks([wave_box(*block) for block in axes]))
        for n, block in enumerate(axes):
            exact = wave_field.sigma(places(block, False)).reshape(-1, 3)
            assert_near(over_true_error(result.GetBlock(n), exact), 1, 0.2)

    def test_a_plane_of_axisymmetry(self):
        """B = (-y, x, 0) r^4 + z has curl curl B = -24 r^2 (-y, x, 0)."""
        positions = cylinder_points(np.linspace(0, 1, 33), [0.3], SMALL)
        r = norm(positions[..., :2])[..., None]
        around = np.cross((0, 0, 1), positions)
        b = around * r**4 + (0, 0, 1)
        exact = np.cross(np.cross(-24 * r**2 * around, b), b) / norm(b)[..., None]**3
        result = estimate(structured(positions, B=b), Geometry="Cylindrical")
        assert_near(over_true_error(result, exact.reshape(-1, 3)), 1, 0.1)

    def test_every_nan_near_a_mask_is_counted(self):
        axis = AXIS[::2]
        hole = box_points(axis, axis, axis)[..., 2] < -0.8
        result = estimate(marked(wave_box(axis, axis, axis), hole, HIDDEN_POINT))
        undefined = np.isnan(array(result, "SigmaMagnitude"))
        unknown = np.isnan(array(result, ERROR))
        self.assertEqual([undefined.sum(), unknown.sum()], [4 * 17**2, 5 * 17**2])
        self.assert_messages([f"NaN at {undefined.sum()} points"],
                             [f"SigmaError is also NaN at {17**2} points"])
        assert_near(np.isnan(array(result, SIGNIFICANT)), undefined)
        assert_near(array(result, SIGNIFICANT)[unknown & ~undefined], 0)


if __name__ == "__main__":
    harness.main()
