"""Lines and maps on shells, cylinders, general grids and blocks."""
import itertools

import numpy as np
from numpy import linspace, pi
from paraview import simple

import harness
import tracing as t
from harness import attach, box_points, output, source, structured
from tracing import assert_near, curved, ends, full_turn, norm, on_sphere, trace, trace_map

RADII = linspace(1, 2.5, 31)
COLATITUDES = linspace(0, pi, 46)
# From the dipole's axis: the foot, where the line meets the source surface, Q, Q-perp and length.
DIPOLE_LINES = ((30, 40.976077, 2.018858, 2.029096, 1.531922),
                (45, 68.027240, 2.418973, 2.556978, 1.636559))


def tilted(positions, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return positions @ np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])


def ring(r, degrees, tilt=0):
    return tilted(on_sphere(r, np.radians(degrees), full_turn(24)), tilt)


def tilted_dipole(degrees):
    return t.dipole(tilted(np.array([0.0, 0, 1]), degrees))


class Shell(harness.TestCase):
    def check_dipole(self, grid, tilt, tolerance):
        for foot, top, q, q_perp, length in DIPOLE_LINES:
            result = trace_map(grid, ring(1, foot, tilt))
            for name, exact in (("Q", q), ("QPerp", q_perp), ("Length", length)):
                assert_near(result[name], exact, relative=tolerance)
            assert_near(result["ForwardFoot"], ring(2.5, top, tilt), 2.5 * tolerance)
            assert_near(norm(result["ForwardFoot"]), 2.5, 1e-6)
            self.assertEqual(set(result["Connectivity"]), {t.OPEN})

    def test_a_tilted_dipole_across_the_pole_and_the_seam(self):
        positions = t.shell_points(linspace(1, 2.5, 61), linspace(0, pi, 91),
                                   linspace(0, 2 * pi, 181))
        grid = curved(tilted_dipole(35), positions)
        self.check_dipole(grid, 35, 5e-4)
        closed = trace_map(grid, np.concatenate([ring(1, foot, 35) for foot in (55, 70, 85)]))
        assert_near([closed["Q"], closed["QPerp"]], 2, relative=1e-6)
        for offset, kind in ((-0.5, t.OPEN), (0.5, t.CLOSED)):
            result = trace_map(grid, ring(1, 49.684458 + offset, 35))
            self.assertEqual(set(result["Connectivity"]), {kind})

    def test_polar_caps_cell_data_and_float32(self):
        field = tilted_dipole(35)
        centres = (COLATITUDES[1:] + COLATITUDES[:-1]) / 2
        positions = t.shell_points(RADII, centres, full_turn(90, pi / 90))
        self.check_dipole(curved(field, positions), 35, 3e-3)
        single = structured(positions.astype(np.float32), B=field(positions).astype(np.float32))
        self.check_dipole(source(single), 35, 3e-3)
        corners = t.shell_points(linspace(0.975, 2.525, 32), COLATITUDES, linspace(0, 2 * pi, 91))
        cells = attach(structured(corners), on_cells=True, B=field(positions))
        self.check_dipole(source(cells), 35, 3e-3)

    def test_a_coarse_shell_does_not_bend_a_dipole(self):
        grid = curved(tilted_dipole(35), t.shell_points(RADII, linspace(0, pi, 19), full_turn(32)))
        for foot in (55, 70, 85):
            result = trace_map(grid, ring(1, foot, 35))
            assert_near(result["ForwardFoot"], ring(1, 180 - foot, 35), np.radians(0.05))

    def test_lines_keep_their_flux_where_small_scales_fade_with_height(self):
        multipoles = {degree: np.polynomial.Legendre.basis(degree) for degree in (1, 12)}

        def field(positions):
            r = norm(positions)[..., None]
            up, mu = positions / r, positions[..., 2:] / r
            return sum(((n + 1) * p(mu) * up + p.deriv()(mu) * (mu * up - (0, 0, 1))) / r ** (n + 2)
                       for n, p in multipoles.items())

        def flux(positions):
            r = norm(positions)
            mu = positions[:, 2] / r
            return sum((1 - mu ** 2) * p.deriv()(mu) / (n * r ** n) for n, p in multipoles.items())

        seeds = on_sphere(1.08, np.radians(linspace(30, 150, 50)), 1)
        radii, colatitudes = np.geomspace(1, 1.5, 25), linspace(0, pi, 181)
        for order in 1, -1:
            grid = curved(field, t.shell_points(radii[::order], colatitudes[::order], full_turn(8)))
            result = trace_map(grid, seeds)
            for foot in "BackwardFoot", "ForwardFoot":
                assert_near(flux(result[foot]), flux(seeds), 1e-4)

    def test_an_axisymmetric_plane(self):
        grid = curved(t.dipole(), t.shell_points(RADII, COLATITUDES, np.array([0.7])))
        self.check_dipole(simple.USlip(Input=grid, Geometry="Spherical"), 0, 2e-3)
        for line in trace(grid, ring(1, 60), Geometry="Spherical"):
            assert_near(line["B"], t.dipole()(line["Points"]), 0.01)

    def test_the_indexing_of_the_mesh_changes_nothing(self):
        """A repeated plane moves the meridian from which phi is measured, and so changes phi by
        1e-13. On one line in 500, that rounds a float32 weight the other way. So each seed has
        three close copies: chance spoils one of them slightly, but a fault would spoil all."""
        def result(positions):
            grid = curved(tilted_dipole(35), positions)
            copies = []
            for step in 0, 1e-4, 2e-4:
                line, = trace(grid, ring(1, 30 + step, 35)[11])
                copies.append(dict(trace_map(grid, ring(1.2, 40 + step, 35)), B=line["B"],
                                   Points=line["Points"]))
            return copies

        positions = t.shell_points(RADII[::2], COLATITUDES[::3], full_turn(30))
        expected = result(positions)
        for mesh in (positions.transpose(2, 0, 1, 3), positions[::-1, ::-1, ::-1],
                     np.roll(positions, 15, axis=0), np.concatenate([positions, positions[:1]])):
            actual = result(mesh)
            for name in ("Q", "ForwardFoot", "ForwardEnd", "Points", "B"):
                errors = [abs(one[name] - other[name]) for one, other in zip(actual, expected)]
                assert_near(errors, 0, 2e-8)
                assert_near(np.min(errors, axis=0), 0, 5e-12)

    def test_seeds_on_and_off_the_walls_of_a_stretched_shell(self):
        grid = curved(t.dipole(), t.shell_points(np.geomspace(1, 2.5, 61), linspace(0, pi, 91),
                                                 full_turn(8)))
        seeds = on_sphere(np.array([1, 1 - 1e-7, 0.5, np.nan, 2.5]),
                          np.radians([30, 30, 30, 30, 40.976077]), 1)
        lines = trace(grid, seeds)
        self.assert_warned("2 had a seed outside")
        self.assertEqual([line["ForwardEnd"] for line in lines],
                         [t.OUTER, t.OUTER, t.OUTSIDE, t.OUTSIDE, t.OUTER])
        for line in lines[:2] + lines[4:]:
            assert_near(norm(line["Points"][[0, -1]]), (1, 2.5), 1e-13)
            assert_near(line["Points"][0], seeds[0], 1e-4)
            assert_near(line["Length"], 1.531922, 8e-5)
            self.assertTrue(np.isfinite(line["B"]).all())

    def test_a_line_along_the_polar_axis(self):
        grid = curved(t.dipole(), t.shell_points(RADII, COLATITUDES, full_turn(16)))
        result = trace_map(grid, [[0, 0, 1], [0, 0, -2]])
        assert_near(result["Length"], 1.5, 1e-13)
        assert_near(result["Q"], 2, 1e-7)

    def test_a_wedge_has_six_walls(self):
        wedge = t.shell_points(RADII, linspace(1, 2, 21), linspace(2.6, 3.6, 21))
        seed = on_sphere(2, 1.5, 3.1)
        for direction, walls in (((-1, 0, 0), (1, 2)), ((0, 0, -1), (3, 4)), ((0, -1, 0), (5, 6))):
            line, = trace(curved(lambda p: 0 * p + direction, wedge), seed)
            self.assertEqual(ends(line), walls)
            assert_near(line["Points"], seed + np.outer(line["ArcLength"], direction), 1e-5)


class TwistedTubes(harness.TestCase):
    def grids(self, field, height):
        across, z = linspace(-2, 2, 96), linspace(0, height, 12)
        yield t.box(field, across, across, z)
        for phi in (full_turn(64), linspace(0, 2 * pi, 65)):
            yield curved(field, t.cylinder_points(linspace(0, 2, 49), phi, z))

    def test_twist_of_gold_hoyle(self):
        seed = [np.cos(6.2), np.sin(6.2), 0]
        for grid in self.grids(t.gold_hoyle, 2 * pi):
            result = trace_map(grid, [seed, [0, 0, 1]])
            assert_near(result["Twist"], [0.707107, 1], relative=2e-3)
            assert_near(result["Length"][0], 8.885766, relative=1e-3)
            assert_near(result["ForwardFoot"][0], seed[:2] + [2 * pi], 5e-3)

    def test_q_of_the_z_pinch(self):
        for grid in self.grids(t.z_pinch, 4):
            assert_near(trace_map(grid, [[1, 0, 0], [0, -1, 3]])["Q"], 3.117174, relative=2e-3)

    def test_slip_on_a_cylinder_and_on_its_meridian(self):
        for phi in (full_turn(64), np.array([2.0])):
            positions = t.cylinder_points(linspace(0, 2, 49), phi, linspace(0, 2 * pi, 12))
            slip = simple.USlip(Input=curved(t.gold_hoyle, positions), Geometry="Cylindrical")
            line, = trace(slip, [1, 0, 0])
            z = line["Points"][:, 2]
            assert_near(line["VSlip"], t.vectors(1 - np.cos(z), -np.sin(z), z), 7e-4)

    def test_a_line_crosses_the_axis_straight(self):
        for r in (linspace(0, 1, 17), linspace(1 / 32, 1, 16)):
            grid = curved(t.along_x, t.cylinder_points(r, full_turn(64, 0.03), linspace(0, 1, 4)))
            for line in trace(grid, t.vectors(-0.5, [0, 1e-9, 1e-3, 0.05], 0.5)):
                self.assertEqual(ends(line), (t.OUTER, t.OUTER))
                self.assertLess(np.ptp(line["Points"][:, 1]), 1e-4)


class General(harness.TestCase):
    def warped(self, x, y, z):
        x, y, z = np.moveaxis(box_points(x, y, z), -1, 0)
        return t.vectors(x + 0.1 * np.sin(2 * z + y), y + 0.1 * np.sin(3 * x),
                         z + 0.1 * np.sin(pi * z) * np.cos(2 * x))

    def test_hyperbolic_tube_on_a_warped_grid(self):
        positions = self.warped(linspace(-1, 1, 40), linspace(1, -1, 36), linspace(0, 2, 44))
        z = linspace(0, 2, 9)
        seeds = t.vectors(0.1 * np.exp(z), 0.5 * np.exp(-z), z)
        result = trace_map(curved(t.hyperbolic, positions), seeds, Photosphere=t.Z_LOW)
        assert_near(result["Q"], 54.616466, relative=1e-6)
        assert_near(result["ForwardFoot"], (0.738906, 0.067668, 2), 1e-6)
        below, outside = trace(curved(t.hyperbolic, positions), [[0.1, 0.5, -0.02], [0, 0, -0.2]])
        self.assert_warned("1 had a seed outside")
        self.assertEqual((ends(below), ends(outside)), ((5, 6), (t.OUTSIDE, t.OUTSIDE)))
        assert_near(below["B"], t.hyperbolic(below["Points"]), 1e-13)

    def test_seeds_are_found_all_round_a_horseshoe(self):
        positions = t.cylinder_points(linspace(1, 2, 6), linspace(0.1, 6.1, 100), linspace(0, 1, 3))
        angles = linspace(0.12, 6.08, 40)
        result = trace_map(curved(t.circles, positions), on_sphere(1.5, 1.4, angles),
                           Geometry="Curvilinear", Photosphere=t.Z_LOW)
        assert_near(result["Length"], 6 * 1.5 * np.sin(1.4), relative=1e-7)

    def test_a_flat_warped_mesh_stands_for_every_parallel_plane(self):
        x, _, z = np.moveaxis(box_points(linspace(-2, 2, 30), [0.0], linspace(0, 2, 30)), -1, 0)
        grid = curved(t.shear, t.vectors(x + 0.2 * np.sin(2 * z), 0 * x, z))
        result = trace_map(grid, [1, 5, 0.5], Geometry="Curvilinear", Photosphere=t.Z_LOW)
        assert_near(result["ForwardFoot"], (1, 6.5, 2), 1e-13)
        assert_near(result["Q"], 6, relative=3e-7)


class Blocks(harness.TestCase):
    SEEDS = np.random.default_rng(2).uniform(0.3, 1.7, (40, 3))

    def test_equal_blocks_give_the_lines_of_the_single_grid(self):
        axis = linspace(0, 2, 25)
        periodic = dict(PeriodicY=1, Period=[0, 25 / 12, 0])
        whole = simple.USlip(Input=t.box(t.z_pinch, axis, axis, axis), **periodic)
        expected, lines = trace_map(whole, self.SEEDS), trace(whole, self.SEEDS)
        for shared in (1, 0):
            parts = [axis[:8 + shared], axis[8:16 + shared], axis[16:]]
            cut = simple.USlip(Input=t.blocks(t.box_grid(t.z_pinch, *axes) for axes in
                                              itertools.product(parts, repeat=3)), **periodic)
            for name, values in trace_map(cut, self.SEEDS).items():
                assert_near(values, expected[name], 1e-12)
            for line, same in zip(lines, trace(cut, self.SEEDS)):
                for name in ("Points", "Sigma", "VSlip"):
                    assert_near(same[name], line[name], 1e-12)

    def test_lines_pass_between_levels_of_cell_data(self):
        def cells(count, bottom):
            edges = [linspace(-1, 1, 2 * count + 1)] * 2 + [linspace(bottom, bottom + 1, count + 1)]
            centres = box_points(*((axis[1:] + axis[:-1]) / 2 for axis in edges))
            return attach(harness.rectilinear(*edges), on_cells=True, B=t.hyperbolic(centres))

        line, = trace(t.blocks([cells(16, 0), cells(8, 1)]), [0.1 * np.e, 0.5 / np.e, 1])
        z = line["Points"][:, 2]
        assert_near(z[[0, -1]], (1 / 32, 2 - 1 / 16), 3e-14)
        assert_near(line["Points"], t.vectors(0.1 * np.exp(z), 0.5 * np.exp(-z), z), 2e-8)
        assert_near(line["B"], t.hyperbolic(line["Points"]), 3e-14)

    def test_a_finer_block_overrides_the_one_beneath(self):
        def marked(axis, level):
            return t.box_grid(t.along_x, axis, axis, axis, Level=lambda p: 0 * p[..., 0] + level)

        line, = trace(t.blocks([marked(linspace(0, 4, 9), 0), marked(linspace(1, 3, 17), 1)]),
                      [0.1, 2, 2])
        assert_near(line["Level"], np.abs(line["Points"][:, 0] - 2) <= 1, 3e-14)

    def test_a_missing_block_is_bad_data(self):
        near, far = linspace(0, 1, 9), linspace(1, 2, 9)
        corner = t.blocks(t.box_grid(t.along_x, x, y, near)
                          for x, y in ((near, near), (far, near), (near, far)))
        line, = trace(corner, [0.5, 1.5, 0.5])
        self.assert_warned("1 met bad data")
        assert_near(line["Points"][-1, 0], 1, 1e-5)

    def test_an_arms_dipole_lands_on_its_exact_footpoints(self):
        folder = harness.third_party("arms")
        reader = simple.ARMSReader(FileNames=[str(next(folder.glob("flicks.0*")))])
        axis = np.array([0.4, 0.2, 1]) / norm([0.4, 0.2, 1])
        seeds = on_sphere(1, *np.meshgrid(linspace(0.5, 2.6, 20), full_turn(30))).reshape(-1, 3)
        result = t.arrays_of(output(t.map_from(reader, seeds)).GetPointData())
        closed = result["Connectivity"] == t.CLOSED
        mirrored = result["BackwardFoot"] - 2 * np.outer(result["BackwardFoot"] @ axis, axis)
        self.assertGreater(closed.sum(), 300)
        self.assertLess(np.degrees(norm(mirrored - result["ForwardFoot"])[closed].max()), 0.15)


if __name__ == "__main__":
    harness.main()
