"""X and O points on grids with a direction of symmetry."""
import itertools

import numpy as np
from paraview import simple

import harness
from harness import array, attach, box_points, output, points, rectilinear, source, structured
from tracing import (assert_near, blocks, box, box_grid, curved, cylinder_points, full_turn, norm,
                     of_xyz, shell_points, vectors, z_pinch)

X_POINT, SOURCE, O_POINT = -1, 0, 1
ACROSS = np.linspace(-1, 1, 21)
TURN = np.linalg.qr(np.random.default_rng(1).normal(size=(3, 3)))[0]


def islands(shift=0.0, guide=3.0):
    """Fadeev's chain, of flux ln(cosh y + 0.3 cos x): X points at x = 0 and O points at pi."""
    def components(x, y, z):
        sum_ = np.cosh(y) + 0.3 * np.cos(x - shift)
        return np.sinh(y) / sum_, 0.3 * np.sin(x - shift) / sum_, guide
    return of_xyz(components)


def chain(shift=0.0):
    return [((shift + n * np.pi, 0, 0), O_POINT if n % 2 else X_POINT) for n in range(4)]


def hill_vortex(p):
    """Flux R^2 (1 - R^2 - z^2): an O ring at R^2 = 1/2, and nulls on the axis at z = -1 and 1."""
    x, y, z = np.moveaxis(p, -1, 0)
    return vectors(x * z - 2 * y, y * z + 2 * x, 1 - 2 * (x * x + y * y) - z * z)


def middles(axes):
    return [(x[1:] + x[:-1]) / 2 if len(x) > 1 else x for x in map(np.array, axes)]


def on_cells(field, axes, mesh=box_points):
    return attach(structured(mesh(*axes)), on_cells=True, B=field(mesh(*middles(axes))))


class PlaneNulls(harness.TestCase):
    def check(self, grid, expected, tolerance, **properties):
        """Each of the expected (place, kind) is there once, and there is no other."""
        data = output(simple.USlipNullPoints(Input=grid, **properties))
        self.assertEqual(data.GetNumberOfPoints(), len(expected))
        for place, kind in expected:
            nearest = norm(points(data) - place).argmin()
            assert_near(points(data)[nearest], place, tolerance)
            self.assertEqual(array(data, "Kind")[nearest], kind)
        return data

    def test_a_periodic_chain_of_islands_has_each_point_once(self):
        x = np.linspace(0, 4 * np.pi, 65)
        for shift, tolerance in ((0, 1e-13), (0.07, 1e-3)):
            field, expected = islands(shift), chain(shift)
            halves = [box_grid(field, part, ACROSS, [0.0]) for part in (x[:17], x[16:])]
            for grid in (box(field, x, ACROSS, [0.0]), box(field, x[:-1], ACROSS[::-1], [0.0]),
                         source(on_cells(field, (x, ACROSS, [0.0]))), blocks(halves),
                         source(on_cells(field, (x, ACROSS, [-1.0, 1.0])))):
                self.check(grid, expected, tolerance, PeriodicX=1)

    def test_eigenvalues_and_separatrices(self):
        data = self.check(box(islands(0.07), np.linspace(-1, 4, 51), ACROSS, [0.0]),
                          chain(0.07)[:2], 1e-3)
        x, o = array(data, "Kind").argsort()
        root = np.sqrt(0.3)
        assert_near(array(data, "Eigenvalues")[[x, o]], [[root / 1.3, -root / 1.3], [0, 0]], 3e-3)
        assert_near(array(data, "ImaginaryPart")[[x, o]], [0, root / 0.7], 1e-2)
        assert_near(array(data, "Jacobian")[x], np.array([0, 1, 0, 0.3, 0, 0, 0, 0, 0]) / 1.3, 5e-3)
        for name, slope in (("Leaving", root), ("Arriving", -root)):
            assert_near(array(data, name)[[x, o]], [(1, slope, 0) / np.sqrt(1.3), (0, 0, 0)], 3e-3)

    def test_any_axis_may_be_the_symmetric_one(self):
        for roll in range(3):
            axes = [np.linspace(-1, 10, 56), ACROSS, [0.0]]
            grid = box(lambda p: np.roll(islands()(np.roll(p, -roll, -1)), roll, -1),
                       *(axes[(n - roll) % 3] for n in range(3)))
            self.check(grid, [(np.roll(place, roll), kind) for place, kind in chain()], 1e-3)

    def test_turned_and_curvilinear_planes_in_any_units(self):
        flat = box_points(np.linspace(-1, 10, 56), ACROSS, [0.0])
        wavy = flat + 0.1 * np.sin(flat[..., [1, 0, 2]])
        for own, (size, strength, real) in itertools.product(
                (flat, wavy), ((1, 1, np.float32), (1e9, 1e-12, float))):
            grid = structured((size * (own @ TURN + 1)).astype(real),
                              B=(strength * islands()(own) @ TURN).astype(real))
            self.check(source(grid), [(size * (place @ TURN + 1), kind) for place, kind in chain()],
                       1e-2 * size, Geometry="Cartesian" if own is flat else "Curvilinear")

    def test_a_faint_tearing_mode_under_a_strong_guide_field(self):
        x = np.linspace(-1, 10, 56)
        b = of_xyz(lambda x, y, z: (np.tanh(y), 1e-8 * np.sin(x), 10))(box_points(x, ACROSS, [0.0]))
        self.check(source(rectilinear(x, ACROSS, [0.0], B=b.astype(np.float32))), chain(), 1e-3)

    def test_a_point_beside_a_refinement_jump(self):
        for place, bend in itertools.product(np.linspace(-0.07, 0.03, 11), (1, -1)):
            field = of_xyz(lambda x, y, z: (x - place + bend * (y - 0.09) ** 2, 0.09 - y, 1))
            grids = [on_cells(field, (left + np.linspace(0, 1, cells + 1),
                                      np.linspace(-0.5, 0.5, cells + 1), [0.0]))
                     for cells, left in ((8, -1), (16, 0))]
            self.check(blocks(grids), [((place, 0.09, 0), X_POINT)], 1e-2)

    def test_meridional_planes(self):
        for phi in (0.0, 0.7, np.pi):
            ring = vectors(np.cos(phi), np.sin(phi), 0) / np.sqrt(2)
            expected = [(ring, O_POINT), ((0, 0, 1), X_POINT), ((0, 0, -1), X_POINT)]
            for mesh, axes in (
                    (cylinder_points, (np.linspace(0, 1.5, 31), [phi], np.linspace(-1.4, 1.5, 62))),
                    (shell_points, (np.linspace(0.3, 1.5, 32), np.linspace(0, np.pi, 62), [phi]))):
                geometry = "Cylindrical" if mesh is cylinder_points else "Spherical"
                for grid in (curved(hill_vortex, mesh(*axes)),
                             source(on_cells(hill_vortex, axes, mesh))):
                    self.check(grid, expected, 5e-3, Geometry=geometry)

    def test_discs(self):
        r = np.linspace(0, 1, 11)
        for place in ((0, 0, 0), (0.02, -0.01, 0), (0.3, 0, 0), (-0.4, 0.33, 0)):
            def field(p):
                return z_pinch(p - place)
            for grid in (curved(field, cylinder_points(r, full_turn(48), [0.0])),
                         source(on_cells(field, (r, np.linspace(0, 2 * np.pi, 49), [0.0]),
                                         cylinder_points))):
                self.check(grid, [(place, O_POINT)], 1e-3, Geometry="Cylindrical")

    def test_the_centre_of_a_periodic_sector(self):
        sector = cylinder_points(np.linspace(0, 1, 11), np.linspace(0, np.pi / 2, 13), [0.0])
        self.check(curved(z_pinch, sector), [((0, 0, 0), O_POINT)], 1e-14, PeriodicY=1,
                   Geometry="Cylindrical")

    def test_a_source_is_neither(self):
        self.check(box(of_xyz(lambda x, y, z: (x, 2 * y, 1)), ACROSS, ACROSS, [0.0]),
                   [((0, 0, 0), SOURCE)], 1e-14)

    def test_a_sheet_without_islands_is_reported(self):
        flat = box_points(ACROSS, ACROSS + 0.03, [0.0])
        b = of_xyz(lambda x, y, z: (np.tanh(y), 0, 1))(flat)
        self.check(source(structured(flat, B=b)), [], 0)
        self.assert_warned("along a line", "20 cells")

    def test_a_row_is_refused(self):
        row = box(islands(), ACROSS, [0.0], [0.0])
        self.assert_refused(simple.USlipNullPoints(Input=row), "lie in a plane")


if __name__ == "__main__":
    harness.main()
