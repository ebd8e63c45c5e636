"""Fields from NumPy arrays: every coordinate system, and every way of storing an array."""
import numpy as np

import fields
import runner
import uslip
import wave_field
from fields import AXES, ORDERS, box, in_vtk_order, mesh, sigma_error, vectors

POINTS = mesh(*AXES)
B = wave_field.field(POINTS)


def sigma_of(b, axes=AXES):
    return uslip.Field.cartesian(*axes, b).slippage(scheme="fourth").sigma


def unaligned(values):
    room = np.zeros(values.nbytes + 1, np.uint8)[1:].view(values.dtype).reshape(values.shape)
    room[...] = values
    return room


def read_only(values):
    values = values.copy()
    values.flags.writeable = False
    return values


class Storage(fields.TestCase):
    def test_every_layout_gives_the_rate(self):
        layouts = {
            "C": B, "VTK": in_vtk_order(B), "Fortran": np.asfortranarray(B),
            "y fastest": np.ascontiguousarray(B.swapaxes(1, 2)).swapaxes(1, 2),
            "components first": np.moveaxis(np.moveaxis(B, -1, 0).copy(), 0, -1),
            "every other": np.repeat(B, 2, axis=1)[:, ::2],
            "backwards": B[::-1, :, ::-1, ::-1].copy()[::-1, :, ::-1, ::-1],
            "other byte order": B.astype(B.dtype.newbyteorder()), "unaligned": unaligned(B),
            "read-only": read_only(B), "long double": B.astype(np.longdouble), "lists": B.tolist(),
            "tuple": tuple(np.moveaxis(B, -1, 0)),
            "Fortran tuple": tuple(np.asfortranarray(B[..., c]) for c in range(3)),
            "nothing masked": np.ma.array(B, mask=np.zeros(B.shape))}
        for name, b in layouts.items():
            with self.subTest(name):
                sigma = sigma_of(b)
                self.assertEqual((sigma.shape, sigma.dtype), (B.shape, np.float64))
                self.assert_small(sigma_error(sigma, POINTS), 2e-3)
                self.assert_near(sigma, sigma_of(B), 1e-10)

    def test_single_precision_stays_single(self):
        for b in B.astype("<f4"), B.astype(">f4"), tuple(np.moveaxis(B.astype("f4"), -1, 0)):
            sigma = sigma_of(b)
            self.assertEqual(sigma.dtype, np.float32)
            self.assert_small(sigma_error(sigma, POINTS), 5e-3)

    def test_integers_and_half_precision(self):
        x = np.arange(6)
        for dtype in "i1", ">i4", "u8", "f2":
            b = vectors(0, mesh(x, x, x)[..., 0], 2).astype(dtype)
            self.assert_near(uslip.Field.cartesian(x, x, x, b).slippage().curl_b, [0, 0, 1], 1e-6)

    def test_no_copy_where_the_layout_allows(self):
        for store in ORDERS.values():
            for dtype in np.float64, np.float32:
                b = store(B.astype(dtype))
                rates = uslip.Field.cartesian(*AXES, b).slippage()
                self.assertTrue(np.shares_memory(rates.b, b))
                self.assertEqual(rates.sigma.strides, b.strides)
                self.assertTrue(np.shares_memory(rates.sigma, rates.sigma))
                np.testing.assert_array_equal(b, B.astype(dtype))

    def test_descending_axes(self):
        for store in ORDERS.values():
            axes = AXES[0][::-1], AXES[1], AXES[2][::-1]
            rates = box(wave_field.field, axes, store).slippage(scheme="fourth")
            self.assert_small(sigma_error(rates.sigma, mesh(*axes)), 2e-3)
            np.testing.assert_array_equal(rates.points, mesh(*axes))

    def test_cells(self):
        centres = mesh(*((axis[1:] + axis[:-1]) / 2 for axis in AXES))
        for store in ORDERS.values():
            sigma = sigma_of(store(wave_field.field(centres)))
            self.assertEqual(sigma.shape, centres.shape)
            self.assert_small(sigma_error(sigma, centres), 2e-3)

    def test_planes(self):
        """B = (1, 1, 1) + a cos(k . r) with a across k, so curl B = -k x a sin(k . r)."""
        for flat in range(3):
            k, a = np.roll([0, 1, 0.5], flat), np.roll([1, 0.5, -1], flat)
            axes = [0.0 if n == flat else AXES[n] for n in range(3)]
            phase = (mesh(*axes) @ k)[..., None]
            b = 3 + a * np.cos(phase)
            for given in b, in_vtk_order(b), b.squeeze():
                rates = uslip.Field.cartesian(*axes, given).slippage(scheme="fourth")
                self.assert_near(rates.curl_b, -np.cross(k, a) * np.sin(phase), 5e-5)

    def test_other_arrays_follow_b_whatever_their_own_layout(self):
        eta = 2 + POINTS[..., 0] + POINTS[..., 2]**2
        for store in ORDERS.values():
            for field in (box(wave_field.field, store=store, eta=np.asfortranarray(eta)),
                          box(wave_field.field, store=store).with_arrays(eta=eta)):
                sigma = field.slippage(scheme="fourth", resistivity_array="eta").sigma
                self.assert_small(sigma_error(sigma / eta[..., None], POINTS), 2e-3)


class Masks(fields.TestCase):
    def test_a_masked_value_is_never_used(self):
        for store in ORDERS.values():
            b = np.ma.array(store(B.copy()))
            b[12, 10, 5, 1] = 1e6
            b[12, 10, 5, 1] = np.ma.masked
            with self.assert_warns("NaN") as caught:
                sigma = sigma_of(b)
            self.assertNotIn("resampled", str([str(each.message) for each in caught.warnings]))
            known = np.isfinite(sigma).all(axis=-1)
            self.assertFalse(known[12, 10, 5])
            self.assertGreater(known.mean(), 0.95)
            self.assert_small(sigma_error(sigma[known], POINTS[known]), 2e-3)
            self.assertEqual(b.data[12, 10, 5, 1], 1e6)

    def test_blocks_fill_each_other_and_may_be_stored_differently(self):
        west = np.ma.array(B[:15].copy())
        west[13:] = np.ma.masked
        rates = uslip.Field.join([
            uslip.Field.cartesian(AXES[0][:15], *AXES[1:], west),
            uslip.Field.cartesian(AXES[0][12:], *AXES[1:], in_vtk_order(B[12:])),
        ]).slippage(scheme="fourth")
        for block in rates.blocks:
            self.assert_small(sigma_error(block.sigma, block.points), 2e-3)
        with self.assertRaisesRegex(AttributeError, "2 blocks"):
            rates.sigma
        with self.assertRaisesRegex(AttributeError, "2 blocks"):
            rates.points

    def test_a_masked_seed_has_no_line(self):
        seeds = np.ma.array([[0.1, 0.1, 0], [0.2, 0.1, 0]], mask=[[0, 0, 0], [1, 0, 0]])
        with self.assert_warns("1 "):
            self.assertEqual(box(fields.tube).map(seeds).forward_end.tolist(), [6, 14])


class Coordinates(fields.TestCase):
    def check(self, make, axes, points, directions, bound):
        b = wave_field.field(points)
        own = vectors(*((b * direction).sum(axis=-1) for direction in directions))
        for name, store in ORDERS.items():
            with self.subTest(name):
                rates = make(*axes, store(own), v=2 * own).slippage(scheme="fourth")
                self.assert_near(rates.points, points, 1e-14)
                self.assert_near(rates.b, b, 1e-13)
                self.assert_near(rates.v, 2 * b, 1e-13)
                self.assert_small(sigma_error(rates.sigma, points), bound)
                self.assert_near(make(*axes, store(b), basis="cartesian").b, b, 0)

    def test_spherical(self):
        axes = np.linspace(0.5, 0.8, 9), np.linspace(0, np.pi, 33), np.linspace(0, 2 * np.pi, 65)
        r, theta, phi = np.meshgrid(*axes, indexing="ij")
        out = vectors(np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta))
        east = vectors(-np.sin(phi), np.cos(phi), 0)
        points = r[..., None] * out
        self.check(uslip.Field.spherical, axes, points, (out, np.cross(east, out), east), 2e-3)
        self.assert_near(uslip.points(0.5, *axes[1:], "spherical"), points[0], 1e-14)

    def test_cylindrical(self):
        axes = np.linspace(0, 0.8, 17), np.arange(64) * np.pi / 32, np.linspace(0, 0.5, 10)
        r, phi, z = np.meshgrid(*axes, indexing="ij")
        out, east = vectors(np.cos(phi), np.sin(phi), 0), vectors(-np.sin(phi), np.cos(phi), 0)
        points = r[..., None] * out + vectors(0, 0, z)
        self.check(uslip.Field.cylindrical, axes, points, (out, east, [0, 0, 1]), 5e-3)

    def test_curvilinear_walls_follow_the_indices(self):
        points = POINTS + 0.05 * np.sin(2 * POINTS[..., [1, 2, 0]]) * [1, 1, 0]
        for given in points, in_vtk_order(points), tuple(np.moveaxis(points, -1, 0)):
            field = uslip.Field.curvilinear(given, wave_field.field(points))
            rates = field.slippage(scheme="fourth")
            self.assert_small(sigma_error(rates.sigma, points), 4e-3)
            ends = rates.lines([0, 0, 0.5])[0]
            self.assertEqual((ends.backward_end, ends.forward_end), (5, 6))

    def test_periods_belong_to_coordinates_whatever_the_storage(self):
        """Along x, a line leaves through the side unless that side is periodic."""
        x = np.linspace(0, 1, 9)
        for store in ORDERS.values():
            for periodic, end in ("x", 6), ((True, False, False), 6), ("yz", 2), ("", 2):
                field = box(lambda p: 0 * p + [2, 0, 1], (x, x[:5], x[:7]), store,
                            periodic=periodic)
                lines = field.slippage().lines([0.1, 0.2, 0.01], integration_direction="forward")
                self.assertEqual(lines.forward_end, end)

    def test_prepare(self):
        parts = dict(zip(["b1", "b2", "b3"], np.moveaxis(B, -1, 0)))
        field = uslip.Field.cartesian(*AXES, 0 * B, **parts)
        prepared = field.prepare(component1="b1", component2="b2", component3="b3")
        self.assert_near(prepared.b, B, 0)


class Refusals(fields.TestCase):
    def test_each_names_the_array_and_the_cure(self):
        class Degrees(np.ndarray):
            unit = "deg"

        cartesian = uslip.Field.cartesian
        cases = {
            r"'b' has shape \(3, 25, 22, 19\).*components last":
                lambda: cartesian(*AXES, np.moveaxis(B, -1, 0)),
            r"needs \(25, 22, 19, 3\)": lambda: cartesian(*AXES, B.swapaxes(0, 2)),
            "'b' holds complex128": lambda: cartesian(*AXES, B + 0j),
            "of 'b' have shapes": lambda: cartesian(*AXES, (B[..., 0], B[1:, ..., 1], 1)),
            "'x' has shape": lambda: cartesian(POINTS[..., 0], *AXES[1:], B),
            "'v' is on the cells": lambda: cartesian(*AXES, B, v=B[1:, 1:, 1:]),
            "'theta' has units": lambda: uslip.Field.spherical(1, AXES[1].view(Degrees), 0, B),
            "'b' has units": lambda: cartesian(*AXES, (B[..., 0].view(Degrees), 0, 1)),
            "'B' is the name": lambda: cartesian(*AXES, B, B=B),
            r"'eta' has shape \(2,\), but the grid needs \(25, 22, 19\)":
                lambda: cartesian(*AXES, B, eta=[1, 2]),
            "from the north pole": lambda: uslip.Field.magnetogram([-1, 1], [0, 6], [[1]]),
            "'points' has shape": lambda: uslip.Field.curvilinear(AXES[0], B),
            "periodic is 'phi'": lambda: cartesian(*AXES, B, periodic="phi"),
            "no scheme 'third'.*'fourth'": lambda: cartesian(*AXES, B).slippage(scheme="third"),
            "no output 'sigmas'": lambda: cartesian(*AXES, B).slippage(outputs=["sigmas"]),
            "'eta'": lambda: cartesian(*AXES, B).slippage(resistivity_array="eta"),
            "Resistivity takes 1 number": lambda: cartesian(*AXES, B).slippage(resistivity=B),
            r"seeds have shape \(3, 5\)": lambda: cartesian(*AXES, B).map(np.zeros((3, 5))),
            "x axis is not in order": lambda: cartesian(0 * AXES[0], *AXES[1:], B).slippage(),
            "no fields": lambda: uslip.Field.join([])}
        for words, mistake in cases.items():
            with self.subTest(words), self.assert_refuses(words):
                mistake()


runner.main()
