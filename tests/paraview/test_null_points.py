"""USlipNullPoints on fields whose nulls are known, on every kind of grid."""
import itertools

import numpy as np
from paraview import simple

import harness
from harness import array, attach, box_points, output, points, rectilinear, source, structured
from tracing import (assert_near, blocks, box, box_grid, curved, cylinder_points, force_free,
                     full_turn, linear_null, norm, of_xyz, shell_points)

AXIS = np.linspace(-1, 1, 9)
FORCE_FREE_NULLS = np.pi / 4 * np.array([(1, 5, 3), (1, 7, 5), (3, 1, 5), (3, 3, 3), (5, 1, 7),
                                         (5, 3, 1), (7, 5, 1), (7, 7, 7)])
SKEW = np.array([[1, 0.3, 0.2], [-0.1, 2, 0.5], [0.4, 0.1, -3]])


def linear(place, jacobian=SKEW):
    return lambda p: (p - place) @ np.transpose(jacobian)


def dipole_in_uniform_field(p):
    """Its nulls are on the polar axis, at z = 1.5 and -1.5."""
    r = norm(p)[..., None]
    return (3 * p[..., 2:] * p / r**2 - (0, 0, 1)) / r**3 - (0, 0, 2 / 1.5**3)


class NullPoints(harness.TestCase):
    def check(self, grid, expected, tolerance=5e-13, **properties):
        nulls = output(simple.USlipNullPoints(Input=grid, **properties))
        self.assertEqual(nulls.GetNumberOfPoints(), len(expected), expected)
        for place in expected:
            self.assertLess(np.min(norm(points(nulls) - place)), tolerance, points(nulls))
        return nulls

    def test_once_on_a_node_an_edge_a_face_and_a_wall(self):
        for place in ((0, 0, 0), (0.1, 0, 0), (0.1, 0, 0.2), (0.1, 0.3, 0.2), (1, 0.1, -1)):
            for jacobian in (SKEW, np.diag([1, 1, -2])):
                self.check(box(linear(place, jacobian), AXIS, AXIS[::-1], AXIS), [place])
        self.check(box(linear((1.01, 0, 0)), AXIS, AXIS, AXIS), [])

    def test_one_two_and_none(self):
        x = np.linspace(5, 6, 42)
        self.check(box(of_xyz(lambda x, y, z: (y - 5.5, z - 5.5, x - 5.5)), x, x, x), [[5.5] * 3])
        pair = of_xyz(lambda x, y, z: ((y - 5.3) * (y - 5.5), z - 5.5, x - 5.5))
        nulls = self.check(box(pair, x, x, x), [[5.5] * 3, (5.5, 5.3, 5.5)], 1e-3)
        self.assertEqual(sorted(array(nulls, "Sign")), [-1, 1])
        for x in (np.array([-1.0, 1]), np.array([0.0, 1]), 3 * AXIS):
            self.check(box(of_xyz(lambda x, y, z: (-1 - x - z, -x - z - x * z, y)), x, x, x), [])

    def test_two_in_one_cell(self):
        field = of_xyz(lambda x, y, z: (x + y - 1, x * y - 0.24, z - 0.5))
        self.check(box(field, *[np.array([0.0, 1])] * 3), [(0.4, 0.6, 0.5), (0.6, 0.4, 0.5)])

    def test_the_force_free_field_has_eight(self):
        for count, tolerance in ((33, 5e-13), (30, 0.01)):
            x = np.linspace(0, 2 * np.pi, count)
            nulls = self.check(box(force_free, x, x, x), FORCE_FREE_NULLS, tolerance)
            self.assertEqual(array(nulls, "Sign").sum(), 0)
            assert_near(abs(array(nulls, "Eigenvalues")), np.sqrt([2, 0.5, 0.5]), relative=0.02)
            assert_near(abs(array(nulls, "Spine")), np.sqrt(1 / 3), 5e-3)

    def test_periodic_seams(self):
        periodic = dict(PeriodicX=1, PeriodicY=1, PeriodicZ=1)
        for x in (np.pi / 4 + np.linspace(0, 2 * np.pi, 17), full_turn(32, np.pi / 4 + 0.1)):
            expected = np.where(FORCE_FREE_NULLS < x[0] - 1e-9, 2 * np.pi, 0) + FORCE_FREE_NULLS
            self.check(box(force_free, x, x, x), expected, 1e-4, **periodic)

    def test_skeleton_matches_numpy(self):
        random = np.random.default_rng(2)
        for _ in range(24):
            jacobian = random.normal(size=(3, 3))
            jacobian -= np.eye(3) * np.trace(jacobian) / 3
            nulls = self.check(box(linear(0.1, jacobian), AXIS, AXIS, AXIS), [[0.1] * 3])
            values, vectors = np.linalg.eig(jacobian)
            order = np.argsort(-abs(values.real))
            values, vectors = values[order], vectors[:, order].T
            assert_near(array(nulls, "Jacobian"), jacobian.ravel(), 1e-13)
            assert_near(array(nulls, "Eigenvalues"), values.real, 3e-13)
            assert_near(array(nulls, "ImaginaryPart"), abs(values[1].imag), 3e-13)
            self.assertEqual(array(nulls, "Sign"), np.sign(values[1].real))
            self.assertEqual(array(nulls, "Spiral"), values[1].imag != 0)
            assert_near(vectors[1:] @ array(nulls, "FanNormal")[0], 0, 5e-14)
            names = ["Spine"] if values[1].imag else ["Spine", "FanMajor", "FanMinor"]
            for name, vector in zip(names, vectors.real):
                assert_near(abs(array(nulls, name) @ vector), 1, 5e-14)

    def test_a_proper_null_in_any_units(self):
        for length, strength in ((1, 1), (1e60, 1e-90), (1e-60, 1e90)):
            grid = box(lambda p: strength * linear_null(p / length), *[length * AXIS] * 3)
            nulls = self.check(grid, [(0, 0, 0)], 1e-14 * length)
            assert_near(array(nulls, "Eigenvalues") * length / strength, (-2, 1, 1), 5e-14)
            self.assertEqual((array(nulls, "Sign"), array(nulls, "Spiral")), (1, 0))

    def test_curved_grids_with_their_poles_axis_and_seam(self):
        r, theta = np.linspace(1, 2, 5), np.linspace(0, np.pi, 9)
        cube = box_points(*[2 * AXIS] * 3)
        meshes = (shell_points(r, theta, np.linspace(0, 2 * np.pi, 13)),
                  shell_points(r, (theta[1:] + theta[:-1])[::-1] / 2, full_turn(11)).swapaxes(0, 2),
                  cylinder_points(2 * (r - 1), full_turn(12), 2 * AXIS),
                  cylinder_points(2 * r - 1.75, full_turn(12), 2 * AXIS).swapaxes(0, 1),
                  cube + 0.1 * np.sin(cube[..., ::-1]) + 0.1 * np.roll(cube, 1, -1))
        places = ((0, 0, 1.5), (0, 0, -1.4), (0.03, -0.02, 1.3), (1.5, 0, 0), (1.1, -0.1, 0.6))
        for mesh, place in itertools.product(meshes, places):
            nulls = self.check(curved(linear(place), mesh), [place])
            assert_near(array(nulls, "Jacobian"), SKEW.ravel(), 3e-13)

    def test_nulls_on_the_poles_in_single_precision(self):
        mesh = shell_points(np.linspace(1, 2, 32), np.linspace(0, np.pi, 33), full_turn(24))
        grid = structured(mesh.astype("f"), B=dipole_in_uniform_field(mesh).astype("f"))
        nulls = self.check(source(grid), [(0, 0, 1.5), (0, 0, -1.5)], 1e-3)
        assert_near(array(nulls, "Spine"), (0, 0, 1), 1e-7)
        assert_near(array(nulls, "Sign"), np.sign(points(nulls)[:, 2]))

    def test_block_boundaries_on_points_and_on_cells(self):
        def cell_grid(field, *axes):
            centres = box_points(*[(x[1:] + x[:-1]) / 2 for x in axes])
            return attach(rectilinear(*axes), on_cells=True, B=field(centres))
        for make, place in itertools.product((box_grid, cell_grid), ((0, 0, 0), (0.05, 0.3, 0))):
            halves = itertools.product((AXIS[:5], AXIS[4:]), repeat=3)
            self.check(blocks(make(linear(place), *axes) for axes in halves), [place])

    def test_a_refinement_jump_hides_and_repeats_nothing(self):
        fine = np.linspace(-1, 1, 17)
        for x, coarse_x in itertools.product(np.linspace(-0.15, 0.15, 13), (AXIS[:5], AXIS)):
            def field(p):
                return linear((x, 0.1, 0.2))(p) + (p[..., 2:] - 0.2)**2 * (0.8, 0, 0)
            grids = [box_grid(field, coarse_x, AXIS, AXIS), box_grid(field, fine[8:], fine, fine)]
            self.check(blocks(grids), [(x, 0.1, 0.2)], 0.02)

    def test_the_dome_has_one(self):
        run = simple.Lare3dReader(FileNames=[str(harness.SAMPLE_DATA / "dome/0000.sdf")])
        nulls = output(simple.USlipNullPoints(Input=run, PeriodicX=1, PeriodicY=1))
        self.assertEqual(nulls.GetNumberOfPoints(), 1)
        self.assertGreater(array(nulls, "Spine")[0, 2], 0.99)

    def test_lines_of_nulls_and_bad_data_are_reported(self):
        self.check(box(of_xyz(lambda x, y, z: (y - 0.1, x - 0.1, 0)), AXIS, AXIS, AXIS), [])
        self.assert_warned("along a line", "8 cells")
        self.check(box(lambda p: 0 * p, AXIS, AXIS, AXIS), [])
        self.assert_warned("512 cells")
        b = linear(0.1)(box_points(AXIS, AXIS, AXIS))
        b[3, 4, 4, 1] = np.nan
        nulls = self.check(source(rectilinear(AXIS, AXIS, AXIS, B=b)), [[0.1] * 3])
        assert_near(array(nulls, "Jacobian"), SKEW.ravel(), 1e-13)
        self.assert_warned("not finite at 1 samples")

    def test_the_neutral_line_of_a_source_surface_is_no_string_of_nulls(self):
        for tilt in (0, 37, 90):
            self.check(simple.USlipAnalyticField(Field="PFSS Dipole", Tilt=tilt,
                                                 Resolution=[9, 25, 49]), [])
            self.assert_warned("along a line")


if __name__ == "__main__":
    harness.main()
