"""Each calculation, on a field whose answer is known, and the shape of what it gives."""
import io
import pickle

import numpy as np

import fields
import runner
import uslip
import wave_field
from fields import AXES, ORDERS, box, mesh, sigma_error, tube, vectors

HEIGHT = AXES[2][-1]
FLOOR = uslip.points(np.linspace(-0.25, 0.25, 4), np.linspace(-0.5, 0.5, 5), 0)


class Rates(fields.TestCase):
    def test_si_units(self):
        rates = box(wave_field.field).slippage(scheme="fourth", units="si", length_scale=1e3,
                                               resistivity=5)
        self.assert_small(sigma_error(rates.sigma * 4e-7 * np.pi * 1e6 / 5, mesh(*AXES)), 2e-3)

    def test_names(self):
        rates = box(wave_field.field).slippage(outputs=["sigma", "CurlB"])
        self.assertEqual(sorted(rates.keys()), ["b", "curl_b", "sigma"])
        self.assertTrue(np.shares_memory(rates["CurlB"], rates.curl_b))
        self.assertIn("curl_b", dir(rates))
        self.assertEqual(repr(rates), "<uslip.Slippage of 25 x 22 x 19 points: b, curl_b, sigma>")
        with self.assertRaisesRegex(AttributeError, "no array 'alpha'. Choose from b, curl_b"):
            rates.alpha
        with self.assertRaisesRegex(KeyError, "no array 0. Choose from b, curl_b"):
            rates[0]
        saved = io.BytesIO()
        np.savez(saved, **rates)
        saved.seek(0)
        np.testing.assert_array_equal(np.load(saved)["sigma"], rates.sigma)

    def test_decomposition(self):
        rates = box(wave_field.field).slippage(compute_decomposition=True)
        force = np.linalg.norm(np.cross(rates.curl_b, rates.b), axis=-1)
        self.assert_near(rates.lambda_, force / (rates.b**2).sum(axis=-1), 1e-13)
        self.assertNotIn("lambda_", rates.slippage())

    def test_error(self):
        for store in ORDERS.values():
            rates = box(wave_field.field, store=store).slippage(compute_error=True)
            true = np.linalg.norm(rates.sigma - wave_field.sigma(rates.points), axis=-1)
            self.assert_near(np.median(rates.sigma_error / true), 1, 0.1)

    def test_smoothing(self):
        """Each of the three waves has k^2 = 5."""
        for store in ORDERS.values():
            field = box(wave_field.field, store=store)
            damped = wave_field.UNIFORM + (field.b - wave_field.UNIFORM) * np.exp(-5 * 0.15**2 / 2)
            middle = tuple(size // 2 for size in field.b.shape[:3])
            self.assert_near(field.smooth(0.15).b[middle], damped[middle], 1e-4)

    def test_analytic_field(self):
        field = uslip.Field.analytic("gold-hoyle", twist_rate=2, resolution=(5, 6, 7),
                                     bounds=[(0, 1), (-1, 1), (2, 5)])
        self.assert_near(field.axes[2], np.linspace(2, 5, 7), 1e-14)
        x, y, _ = np.moveaxis(field.points, -1, 0)
        exact = vectors(-2 * y, 2 * x, 1) / (1 + 4 * (x * x + y * y))[..., None]
        self.assert_near(field.b, exact, 1e-14)


class Tracing(fields.TestCase):
    def test_a_map_is_indexed_as_its_seeds_are(self):
        for store in ORDERS.values():
            for seeds in (FLOOR, FLOOR.swapaxes(0, 1), FLOOR[1], FLOOR[1, 3], FLOOR[None, None],
                          FLOOR[:, None], FLOOR.tolist(), FLOOR.astype(">f8")):
                found = box(tube, store=store).map(seeds)
                top = np.multiply(seeds, [np.exp(HEIGHT), np.exp(-HEIGHT), 0]) + [0, 0, HEIGHT]
                self.assertEqual(found.q.shape, np.shape(seeds)[:-1])
                self.assert_near(found.forward_foot, top, 1e-6)
                self.assert_near(found.q, 2 * np.cosh(2 * HEIGHT), 3e-5)
                self.assert_near(found.connectivity, 1, 0)
                self.assert_near(found.points, seeds, 0)

    def test_a_result_serves_as_seeds(self):
        field = box(tube)
        self.assert_near(field.map(field.map(FLOOR), photosphere="high x").connectivity,
                         np.full((4, 5), 2), 0)

    def test_no_seeds(self):
        field = box(tube)
        self.assertEqual(field.map(np.empty((0, 3))).q.shape, (0,))
        self.assertEqual(list(field.lines(field.nulls())), [])

    def test_lines(self):
        for store in ORDERS.values():
            lines = box(tube, store=store, height=mesh(*AXES)[..., 2]).lines(FLOOR)
            self.assertEqual(len(lines), 20)
            for line, (x, y, _) in zip(lines, FLOOR.reshape(-1, 3)):
                z = line.points[:, 2]
                self.assert_near(line.points, vectors(x * np.exp(z), y * np.exp(-z), z), 1e-7)
                self.assert_near(line.height, z, 1e-13)
                self.assert_near(line.length, line.arc_length[-1], 1e-13)
            self.assertEqual(lines[-1].seed_ids, 19)
            self.assertEqual(lines.offsets[-1], len(lines.points))
            with self.assertRaises(IndexError):
                lines[20]

    def test_slip_along_the_axis_of_a_slab(self):
        """With B = (0, x^2 / 2, 1), the line at x = 0 is straight and has Sigma = (0, eta, 0)."""
        rates = box(lambda p: vectors(0, p[..., 0]**2 / 2, 1.0)).slippage(resistivity=3)
        self.assert_near(rates.map([0, 0, 0]).v_slip, [0, 3 * HEIGHT, 0], 5e-6)

    def test_kept_tables_follow_the_options(self):
        field = box(tube).keeping_tables()
        for seeds, photosphere, connectivity in ((FLOOR, "low z", 1), (FLOOR[1], "low z", 1),
                                                 (FLOOR, "low x", 2)):
            found = field.map(seeds, photosphere=photosphere)
            self.assert_near(found.connectivity, connectivity, 0)
            self.assert_near(found.q, 2 * np.cosh(2 * HEIGHT), 3e-5)
        upright = field.with_arrays(b=0 * field.b + [0, 0, 1])
        self.assert_near(upright.map(FLOOR, photosphere="low x").q, 2, 1e-12)
        self.assert_near(pickle.loads(pickle.dumps(field)).map(FLOOR).q, found.q, 0)

    def test_a_change_to_borrowed_values_is_seen(self):
        b = tube(mesh(*AXES))
        field = uslip.Field.cartesian(*AXES, b)
        field.map(FLOOR)
        b[..., :2] = 0
        self.assert_near(field.map(FLOOR).q, 2, 1e-12)

    def test_nulls(self):
        jacobian, place = np.array([[1, 0.5, 0], [0, 2, 0.25], [0, 0, -3]]), [0.11, -0.2, 0.53]
        for store in ORDERS.values():
            nulls = box(lambda p: (p - place) @ jacobian.T, store=store).nulls()
            self.assertEqual((len(nulls), nulls.sign.tolist()), (1, [1]))
            self.assert_near(nulls.points, [place], 1e-12)
            self.assert_near(nulls.jacobian, [jacobian], 1e-12)
        self.assertEqual(box(tube).nulls().jacobian.shape, (0, 3, 3))

    def test_skeleton(self):
        place = np.array([0.11, -0.2, 0.53])
        for store in ORDERS.values():
            skeleton = box(lambda p: (p - place) * [1, 1.5, -2.5], store=store).skeleton()
            spines = skeleton.points[np.concatenate(skeleton.spines)]
            self.assert_near(spines[:, :2], place[:2], 1e-7)
            self.assert_near(np.ptp(spines[:, 2]), HEIGHT, 1e-12)
            self.assert_near(skeleton.points[skeleton.triangles, 2], place[2], 1e-7)
            self.assertEqual(len(skeleton.sign), len(skeleton.spines) + len(skeleton.triangles))
        none = box(tube).skeleton()
        self.assertEqual((none.spines, none.triangles.shape), ([], (0, 3)))

    def test_an_x_point(self):
        for store in ORDERS.values():
            nulls = box(lambda p: tube(p - [0.1, 0.2, 0]), (*AXES[:2], 0), store).nulls()
            self.assertEqual(nulls.kind.tolist(), [-1])
            self.assert_near(nulls.points, [[0.1, 0.2, 0]], 1e-12)

    def test_separatrices_lie_between_neighbours(self):
        """Lines rise towards a line of nulls above x = 0, and part there."""
        field = box(lambda p: vectors(p[..., 0], 0, 0.6 - p[..., 2]))
        seeds = uslip.points([-0.3, -0.2, -0.1, 0.1, 0.2], [0, 0.1, 0.2], 0)
        found = field.map(seeds, mark_separatrices=True)
        self.assertEqual(found.separatrix.T.tolist(), [[0, 0, 1, 1, 0]] * 3)
        self.assert_near(found.polarity, 1, 0)

    def test_automatic_seeds(self):
        for store in ORDERS.values():
            field = box(tube, store=store)
            surface = field.map(field.seeds(resolution=8, height=0.5))
            self.assert_near(surface.points[:, 2], 0.5, 1e-14)
            self.assertEqual(len(np.unique(surface.points[:, 0])), 8)
            equal = field.seeds("equal flux", number_of_seeds=7)
            self.assert_near(equal.flux, [2 * np.ptp(AXES[1]) / 7] * 7, 5e-11)
            peak = np.exp(-9 * ((field.points - field.points[7, 12, 9])**2).sum(axis=-1))
            strongest = field.with_arrays(peak=peak).seeds("strongest slippage", rate_array="peak")
            self.assert_near(strongest.points[0], field.points[7, 12, 9], 1e-14)


class PotentialFields(fields.TestCase):
    def test_a_tilted_dipole_from_edges_and_from_centres(self):
        theta, phi = np.linspace(0, np.pi, 49), np.linspace(0, 2 * np.pi, 97)
        centres = (theta[1:] + theta[:-1]) / 2, (phi[1:] + phi[:-1]) / 2
        axis = np.array([0.48, 0.36, 0.8])
        br = uslip.points(1, *centres, "spherical") @ axis
        for angles in (theta, phi), centres:
            corona = uslip.Field.magnetogram(*angles, br).potential_field(
                source_surface_radius=2, number_of_cells=(4, 48, 96))
            top = corona.points[-1] / 2
            self.assert_near(corona.b[-1], 3 / 17 * (top @ axis)[..., None] * top, 1e-3)
            self.assert_near(corona.open_flux, 2 * np.pi * 4 * 3 / 17, 1e-2)


class SharedMemory(fields.TestCase):
    def test_snapshots_of_an_array_that_changed_in_place(self):
        b = np.ones((*map(len, AXES), 3))
        with self.assertWarnsRegex(uslip.USlipWarning, r"share the memory.*b.copy\(\)"):
            uslip.Series([0, 1], [uslip.Field.cartesian(*AXES, b) for _ in range(2)])
        uslip.Series([0, 1], [uslip.Field.cartesian(*AXES, b.copy()) for _ in range(2)])


class Series(fields.TestCase):
    TIMES = [2, 2.01, 2.03]
    DRIFT = np.array([0.4, -0.3, 0.2])

    def waves(self, time, store):
        """They diffuse with a resistivity of 0.02, and all have k^2 = 5."""
        def field(p):
            waves = wave_field.field(p - self.DRIFT * time) - wave_field.UNIFORM
            return wave_field.UNIFORM + waves * np.exp(-5 * 0.02 * time)
        return box(field, store=store, flow=0 * mesh(*AXES) + self.DRIFT)

    def test_measured_slippage(self):
        c, vtk = ORDERS.values()
        for stores in (c, c, c), (vtk, vtk, vtk), (c, vtk, c), (vtk, c, vtk):
            series = uslip.Series(self.TIMES, list(map(self.waves, self.TIMES, stores)))
            measured = series.measured_slippage(2.012, velocity="flow")
            self.assertEqual(measured.time, 2.01)
            self.assert_near(measured.fitted_resistivity, 0.02, 1e-8)
            self.assert_near(measured.b, series[1].b, 0)
            resistive = series[1].slippage(resistivity=0.02, scheme="fourth")
            self.assert_near(measured.sigma_measured, resistive.sigma, 1e-4)

    def test_each(self):
        series = uslip.Series(self.TIMES, lambda n: self.waves(self.TIMES[n], np.array))
        rates = series.each(lambda field: field.slippage(units="si", length_scale=10))
        self.assertIsInstance(rates[-1], uslip.Slippage)
        measured = rates.measured_slippage(2.01, velocity="flow", time_scale=4)
        self.assert_near(measured.fitted_resistivity / (4e-7 * np.pi * 100 / 4), 0.02, 1e-8)

    def test_connectivity_change(self):
        """B = (t / 10, 0, 1) at rest: the far foot moves by the height times the change in Bx."""
        for store in ORDERS.values():
            series = uslip.Series([-1, 0, 1], lambda n: box(lambda p: 0 * p + [n / 10, 0, 1],
                                                            store=store))
            change = series.connectivity_change(FLOOR, plasma_at_rest=True)
            self.assert_near(change.foot_slip, 0 * FLOOR + [0.2 * HEIGHT, 0, 0], 1e-12)

    def test_footpoints(self):
        for store in ORDERS.values():
            field = box(tube, store=store, v=0 * mesh(*AXES) + [0.2, -0.1, 0])
            carried = uslip.Series([-1, 0, 2], [field] * 3).footpoints(FLOOR)
            for feet, elapsed in zip(carried, [0, 1, 3]):
                self.assert_near(feet.points, FLOOR + elapsed * np.array([0.2, -0.1, 0]), 1e-13)
            steady, = uslip.Series([5], [field]).footpoints(FLOOR, 7)
            self.assert_near(steady.displacement, 0 * FLOOR + [0.4, -0.2, 0], 1e-13)

    def test_refusals(self):
        field = box(tube)
        for words, times, count in ("ascend", [1, 0], 2), ("2 times, but 3", [0, 1], 3):
            with self.assert_refuses(words):
                uslip.Series(times, [field] * count)
        with self.assert_refuses("Snapshot 0 is a ndarray"):
            uslip.Series([0], [field.b])[0]
        with self.assert_refuses("not finite"):
            uslip.Series([0, 1], [field] * 2).measured_slippage(np.nan)


runner.main()
