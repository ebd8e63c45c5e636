"""Grids in any position, their seams and their photospheres."""
import numpy as np
from paraview import simple

import harness
from harness import (array, attach, box_points, output, point_source, points, rectilinear, source,
                     structured)
from tracing import (CLOSED, LENGTH, OPEN, assert_near, blocks, box, circles, curved,
                     cylinder_points, dipole, ends, exact_dipole_map, force_free, full_turn, norm,
                     of_xyz, on_sphere, shell_points, trace, trace_map, vectors)

arcade = of_xyz(lambda x, y, z: (np.cos(x) * np.exp(-y), -np.sin(x) * np.exp(-y), 0.3))
wavy = of_xyz(lambda x, y, z: (0.5, np.cos(x), 1))


def advect(flow, seeds, **properties):
    return simple.USlipAdvectFootpoints(Input=flow, SeedSource=point_source(seeds), **properties)


def turned(grid, degrees, shift=(0, 0, 0)):
    result = simple.Transform(Input=grid)
    result.Transform.Rotate, result.Transform.Translate = degrees, shift
    return result


def turn_about(axis, angle):
    cross = np.cross(np.eye(3), np.array(axis) / norm(axis))
    return np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross


def with_digits(values, digits):
    return np.char.mod(f"%.{digits}g", values).astype(float)


class Move:
    """A rigid motion, perhaps with a mirror, and the way in which the points are then stored."""

    def __init__(self, matrix=np.eye(3), shift=(0, 0, 0), store=lambda p: p):
        self.matrix, self.shift, self.store = matrix, np.array(shift), store

    def vector(self, values):
        return values @ self.matrix.T

    def point(self, values):
        return self.vector(np.asarray(values, dtype=float)) + self.shift

    def grid(self, mesh, field, name="B"):
        return structured(self.store(self.point(mesh)), **{name: self.vector(field(mesh))})

    def source(self, mesh, field, name="B"):
        return source(self.grid(mesh, field, name))


UPRIGHT = Move()
TURN = turn_about((1, 2, -1), 2.1)
TURNED = Move(TURN, (0.7, -3, 1.1))
# Each with the relative error that it may bring to a result.
MOVES = {"turned": (TURNED, 1e-9),
         "shifted": (Move(shift=(5, 0, -2)), 1e-9),
         "mirrored": (Move(TURN @ np.diag([-1, 1, 1]), (1, 1, 1)), 1e-9),
         "float32": (Move(TURN, (0.7, -3, 1.1), np.float32), 1e-4),
         "six digits": (Move(TURN, (0.7, -3, 1.1), lambda p: with_digits(p, 6)), 5e-3)}
MESHES = {"box": box_points(np.linspace(-1, 1, 13), np.linspace(-1, 1.2, 11),
                            np.geomspace(1, 2, 9)),
          "sphere": shell_points(np.geomspace(1, 2, 9), np.linspace(0, np.pi, 13),
                                 np.linspace(0, 2 * np.pi, 25)),
          "cylinder": cylinder_points(np.linspace(0, 1.5, 9), full_turn(24), np.linspace(1, 2, 9))}
SEEDS = np.array([(0.3, 0.2, 1.4), (-0.5, 0.1, 1.2), (0, 0, 1.5), (0.1, -0.7, 1.7)])


def swirl(p):
    return force_free(p) + (0.3, -0.2, 3)


class AnyPosition(harness.TestCase):
    """A rigid motion of the input must move every result with it."""

    def compare(self, results_of, meshes=MESHES, least_error=0):
        """`results_of(mesh, move)` gives numbers, vectors and positions."""
        for shape in meshes:
            numbers, directions, places = results_of(MESHES[shape], UPRIGHT)
            for name, (move, error) in MOVES.items():
                with self.subTest(shape=shape, move=name):
                    expected = (numbers + [move.vector(v) for v in directions]
                                + [move.point(p) for p in places])
                    found = sum(results_of(MESHES[shape], move), [])
                    for actual, wanted in zip(found, expected):
                        bound = max(error, least_error) * np.nanmax(np.abs(wanted))
                        np.testing.assert_allclose(actual, wanted, 0, bound)

    def test_sigma_with_every_scheme(self):
        def rates(mesh, move):
            grid = move.source(mesh, swirl)
            found = [array(output(simple.USlip(Input=grid, Scheme=scheme)), "Sigma")
                     for scheme in ("Second Order", "Fourth Order", "Published")]
            self.assertEqual(len(self.take_messages()), mesh is not MESHES["box"])  # on the axis
            return [], found, []
        self.compare(rates)

    def test_maps(self):
        def mapped(mesh, move):
            found = trace_map(move.source(mesh, swirl), move.point(SEEDS), Tolerance=1e-6)
            return ([found[name] for name in ("Connectivity", "Length")], [],
                    [found["BackwardFoot"], found["ForwardFoot"]])
        self.compare(mapped, least_error=2e-5)  # the steps differ

    def test_nulls(self):
        def nulls(mesh, move):
            field = of_xyz(lambda x, y, z: (x - 0.2, 2 * (y + 0.1), -3 * (z - 1.4)))
            found = output(simple.USlipNullPoints(Input=move.source(mesh, field)))
            assert_near(points(found), move.point([(0.2, -0.1, 1.4)]), 1e-5)
            assert_near(array(found, "Jacobian").reshape(3, 3),
                        move.matrix @ np.diag([1, 2, -3]) @ move.matrix.T, 1e-4)
            return [], [], [points(found)]
        self.compare(nulls)

    def test_footpoints(self):
        def carried(mesh, move):
            flow = move.source(mesh, lambda p: 0.2 * force_free(p), "V")
            return [], [], [points(output(advect(flow, move.point(SEEDS)), 1))]
        self.compare(carried)

    def test_the_potential_field(self):
        def model(mesh, move):
            found = output(simple.USlipPFSS(Input=move.source(mesh, dipole((0.6, 0, 0.8))),
                                            NumberOfCells=[4, 12, 24]))
            local = (points(found) - move.shift) @ move.matrix
            assert_near(norm(local).max(), 2.5, 2e-5)
            assert_near(array(found, "B"), move.vector(dipole((0.6, 0, 0.8))(local)), 0.02)
            return [array(found, "OpenFlux")], [], []
        self.compare(model, ["sphere"])

    def test_components_in_the_meshs_own_basis(self):
        mesh = MESHES["sphere"][:, 1:-1]
        outward = mesh / norm(mesh)[..., None]
        east = np.cross((0, 0, 1), outward) / norm(outward[..., :2])[..., None]
        ones = np.ones(mesh.shape[:3])
        grid = structured(TURNED.point(mesh), Br=ones, Btheta=2 * ones, Bphi=3 * ones)
        assert_near(array(output(simple.USlipPrepareField(Input=source(grid))), "B"),
                    TURNED.vector(outward + 2 * np.cross(east, outward) + 3 * east).reshape(-1, 3),
                    1e-13)

    def test_cartesian_components_on_a_turned_box_are_the_worlds(self):
        ones = np.ones(MESHES["box"].shape[:3])
        grid = structured(TURNED.point(MESHES["box"]), Bx=ones, By=2 * ones, Bz=3 * ones)
        assert_near(array(output(simple.USlipPrepareField(Input=source(grid))), "B"), (1, 2, 3))

    def test_rounded_blocks_are_one_sphere(self):
        move, error = MOVES["six digits"]
        mesh = MESHES["sphere"]
        parts = blocks(move.grid(mesh[k:k + 7, j:j + 5, i:i + 5], swirl)
                       for k in range(0, 24, 6) for j in range(0, 12, 4) for i in (0, 4))
        whole = array(output(simple.USlip(Input=UPRIGHT.source(mesh, swirl))), "Sigma")
        whole = whole.reshape(mesh.shape)
        assert_near(array(output(simple.USlip(Input=parts)).GetBlock(0), "Sigma"),
                    move.vector(whole[:7, :5, :5]).reshape(-1, 3), error * np.abs(whole).max())

    def test_a_tilted_magnetogram(self):
        tilt = turn_about((1, 0, 0), np.radians(7.25))
        sun = simple.MagnetogramReader(
            FileNames=[str(harness.SAMPLE_DATA / "magnetogram/synoptic.fits")])
        upright, tilted = (output(simple.USlipPFSS(Input=grid, NumberOfCells=[4, 18, 36]))
                           for grid in (sun, turned(sun, (7.25, 0, 0))))
        # The two number their longitudes from different meridians.
        places, field = points(upright) @ tilt.T, array(upright, "B") @ tilt.T
        for place, found in zip(points(tilted)[::97], array(tilted, "B")[::97]):
            same = np.argmin(norm(places - place))
            assert_near(place, places[same], 1e-12)
            assert_near(found, field[same], 1e-6 * np.abs(field).max())

    def test_a_turned_run_in_x_and_y(self):
        mesh = box_points(np.linspace(-1.5, 1.5, 65), np.linspace(0, 1, 33), [0])
        found = trace_map(TURNED.source(mesh, arcade), TURNED.point([(-0.7, 0, 0)]),
                          Geometry="Cartesian")
        assert_near(found["Connectivity"], CLOSED)
        assert_near(found["ForwardFoot"], TURNED.point((0.7, 0, 0.42 / np.cos(0.7))), 1e-3)

    def test_the_suns_tilt(self):
        mesh = shell_points(np.geomspace(1, 2.5, 31), np.linspace(0, np.pi, 41),
                            np.linspace(0, 2 * np.pi, 65))
        theta = np.array([0, 0.3, 0.6, 1.1, 1.4])
        seeds = on_sphere(1, theta, 1) @ turn_about((1, 0, 0), np.radians(7.25)).T
        found = trace_map(turned(curved(dipole(), mesh), (7.25, 0, 0)), seeds)
        q, is_open = exact_dipole_map(np.cos(theta))
        assert_near(found["Connectivity"], np.where(is_open, OPEN, CLOSED))
        assert_near(found["Q"], q, relative=0.01)

    def test_a_wedge_saved_as_text(self):
        angles = np.radians(np.linspace(-10, 10, 41))
        mesh = shell_points(np.linspace(1, 1.35, 41), np.pi / 2 + angles, 0.5 + angles)
        path = str(self.folder / "wedge.vtk")
        simple.SaveData(path, curved(dipole(), mesh), FileType="Ascii")
        found = trace_map(simple.OpenDataFile(path), [on_sphere(1, 1.5, 0.5)])
        assert_near(found["Connectivity"], CLOSED)
        assert_near(found["SLogQ"], np.log10(2), 1e-3)

    def test_a_box_turned_by_a_right_angle(self):
        grid = box(arcade, *(np.linspace(*span, 33) for span in ((-np.pi, np.pi), (0, 3), (-2, 2))))
        found = trace_map(turned(grid, (90, 0, 0)), [(-0.7, 0, 0)], PeriodicX=1)
        assert_near(found["Connectivity"], CLOSED)
        # The feet are at x and -x, and 0.6 x exp(y) / cos x apart in z, with y = 0.
        shear = 0.6 * (1 + 0.7 * np.tan(0.7)) / np.cos(0.7)
        assert_near(found["SLogQ"], np.log10(2 + shear ** 2), 0.01)

    def test_periods_of_a_turned_box_follow_its_indices(self):
        mesh = box_points(full_turn(32), [0, 2, 4], [0, 1, 2])
        found = output(simple.USlip(Input=TURNED.source(mesh, wavy), PeriodicX=1))
        assert_near(array(found, "USlipPeriod"), (2 * np.pi, 0, 0), 1e-12)
        line = trace(TURNED.source(mesh, wavy), TURNED.point([(6, 1, 0)]), PeriodicX=1)[0]
        assert_near(line["Points"][-1], TURNED.point((7, 1 + 2 * (np.sin(7) - np.sin(6)), 2)), 0.01)


class Guesses(harness.TestCase):
    def test_a_rough_fit_is_reported_and_can_be_chosen(self):
        grid = Move(store=lambda p: with_digits(p, 4)).source(MESHES["sphere"][:, 2:-2], dipole())
        rates = simple.USlip(Input=grid)
        output(rates)
        self.assert_warned("curvilinear", "spherical", "Geometry")
        trace(rates, [(1.2, 0, 0.3)])
        output(simple.USlip(Input=grid, Geometry="Curvilinear"))
        assert_near(trace_map(grid, [(1.2, 0, 0.3)], Geometry="Spherical")["Connectivity"], CLOSED)

    def test_a_curvilinear_photosphere_is_reported_unless_chosen(self):
        mesh = MESHES["box"]
        grid = curved(of_xyz(lambda x, y, z: (0, 0, 1)), mesh + 0.1 * np.sin(mesh[..., ::-1]))
        assert_near(trace_map(grid, SEEDS)["Connectivity"], OPEN)
        self.assert_warned("curvilinear", "lowest k", "Photosphere")
        assert_near(trace_map(grid, SEEDS, Photosphere=5)["Connectivity"], OPEN)


class Seams(harness.TestCase):
    def assert_period_is_found(self, x):
        found = output(simple.USlip(Input=box(wavy, x, [0., 1, 2], [0., 1, 2]), PeriodicX=1))
        assert_near(array(found, "USlipPeriod")[0], 2 * np.pi, 1e-12)
        square = 1.25 + np.cos(x) ** 2
        assert_near(array(found, "SigmaMagnitude")[:len(x)],
                    np.abs(np.cos(x)) * np.sqrt(1.25) / square, 0.007)

    def test_cell_centres_given_as_points(self):
        self.assert_period_is_found((np.arange(32) + 0.5) * np.pi / 16)

    def test_ghost_layers(self):
        for layers in (1, 2, 3):
            self.assert_period_is_found((np.arange(-layers, 32 + layers) + 0.5) * np.pi / 16)
            self.assert_period_is_found(np.arange(-layers, 33 + layers) * np.pi / 16)

    def test_a_seam_that_is_not_smooth_is_reported_unless_the_period_is_given(self):
        grid = box(wavy, np.linspace(0, 5, 33), [0., 1, 2], [0., 1, 2])
        rates = simple.USlip(Input=grid, PeriodicX=1)
        output(rates)
        self.assert_warned("not smooth", "along x", "Period")
        trace(rates, [(1, 1, 1)])
        output(simple.USlip(Input=grid, PeriodicX=1, Period=[5, 0, 0]))

    def test_lines_cross_a_closed_seam_between_cells(self):
        nodes = cylinder_points(np.linspace(1, 2, 9), np.linspace(0, 2 * np.pi, 65), [0, 1, 2])
        nodes[..., 2] += 0.2 * nodes[..., 0]
        centres = sum(nodes[k:2 + k, j:64 + j, i:8 + i] for k, j, i in np.ndindex(2, 2, 2)) / 8
        ring = source(attach(structured(nodes), on_cells=True, B=circles(centres)))
        line = trace(ring, [(1.5, 0.2, 1)], MaximumLength=20)[0]
        self.assertEqual(ends(line), (LENGTH, LENGTH))
        self.assert_warned("Length")
        assert_near(norm(line["Points"][:, :2]), np.hypot(1.5, 0.2), 1e-5)


def fourfold(p):
    """The same in every quarter turn about z, with a null at each corner of a square."""
    w = p[..., 0] + 1j * p[..., 1]
    across = w * (w ** 4 - 0.4 * np.exp(0.12j)) * (0.3 + 0.2j)
    return vectors(across.real, across.imag, p[..., 2] - 1.3)


class PeriodicWedge(harness.TestCase):
    """A quarter of a grid, made periodic, must give what the whole grid gives."""

    def pairs(self, field, name="B"):
        turn = np.linspace(0, 2 * np.pi, 33)
        shell = shell_points(np.linspace(1, 2, 9), np.linspace(0, np.pi, 13), turn)
        tube = cylinder_points(np.linspace(0, 1.5, 9), turn, np.linspace(1, 2, 9))
        cases = ((shell, shell[:9], "PeriodicZ"), (tube, tube[:, :8], "PeriodicY"))
        for whole, quarter, flag in cases:
            for move in (UPRIGHT, TURNED):
                grids = [move.source(mesh, field, name) for mesh in (whole, quarter)]
                yield *grids, {flag: 1}, move

    def test_sigma(self):
        for whole, quarter, periodic, _ in self.pairs(lambda p: fourfold(p) + (0, 0, 5)):
            expected, found = (output(simple.USlip(Input=grid, Scheme="Fourth Order", **periodic))
                               for grid in (whole, quarter))
            _, _, _, last_j, _, last_k = found.GetExtent()
            part = array(expected, "Sigma").reshape(expected.GetExtent()[5] + 1, -1, 9, 3)
            assert_near(array(found, "Sigma"), part[:last_k + 1, :last_j + 1].reshape(-1, 3), 1e-9)

    def test_lines(self):
        def spiral(p):
            return 0.1 * fourfold(p) + 4 * circles(p) + (0, 0, 0.5)
        for whole, quarter, periodic, move in self.pairs(spiral):
            seed = move.point([(0.5, 0.3, 1.3)])
            expected, found = (trace(grid, seed, Tolerance=1e-6, **periodic)[0]
                               for grid in (whole, quarter))
            assert_near(found["Points"][[0, -1]], expected["Points"][[0, -1]], 1e-6)
            assert_near(found["B"][[0, -1]], expected["B"][[0, -1]], 1e-5)

    def test_nulls(self):
        for whole, quarter, periodic, move in self.pairs(fourfold):
            expected, found = (output(simple.USlipNullPoints(Input=grid, **periodic))
                               for grid in (whole, quarter))
            self.assertEqual((len(points(expected)), len(points(found))), (5, 2))
            for place, jacobian in zip(points(found), array(found, "Jacobian")):
                same = np.argmin(norm(points(expected) - place))
                assert_near(place, points(expected)[same], 1e-9)
                # On the axis it is a mean over the cells that meet there, and the wedge has fewer.
                on_axis = norm(((place - move.shift) @ move.matrix)[:2]) < 1e-6
                assert_near(jacobian, array(expected, "Jacobian")[same], 0.01 if on_axis else 1e-9)

    def test_footpoints(self):
        def flow(p):
            return circles(p) + fourfold(p) / 9
        for whole, quarter, periodic, move in self.pairs(flow, "V"):
            expected, found = (output(advect(grid, move.point([(0.5, 0.3, 1)]), **periodic), 4)
                               for grid in (whole, quarter))
            assert_near(array(found, "Displacement"), array(expected, "Displacement"), 1e-6)
            self.assertTrue(np.all(((points(found) - move.shift) @ move.matrix)[0, :2] > 0))

    def test_lines_need_copies_that_fill_a_turn(self):
        grid = curved(lambda p: circles(p) + (0, 0, 1),
                      cylinder_points([1, 1.5, 2], np.linspace(0, 1, 9), [0, 1, 2]))
        rates = simple.USlip(Input=grid, PeriodicY=1)
        assert_near(array(output(rates), "CurlB"), (0, 0, 2), 1e-13)
        self.assert_refused(simple.USlipFieldLineMap(Input=rates, SeedSource=point_source(SEEDS)),
                            "57.2958 degrees", "whole turn")


class Photosphere(harness.TestCase):
    def test_footpoints_of_a_run_in_x_and_y_stay_on_the_lowest_y(self):
        x, y = np.linspace(-2, 2, 17), np.linspace(0, 2, 9)
        along = box_points(x, y, [0])[..., 0]
        flow = source(rectilinear(x, y, [0.0], V=vectors(-0.1 * along, 0.2, 0.3 * along)))
        assert_near(points(output(advect(flow, [(1, 0, 0)]), 2)),
                    [(np.exp(-0.2), 0, 3 * (1 - np.exp(-0.2)))], 1e-7)

    def test_footpoints_of_a_disc_stay_on_its_inner_edge(self):
        mesh = cylinder_points(np.linspace(2, 3, 5), full_turn(64), [0])
        flow = source(structured(mesh, V=np.cross((0, 0, 1), mesh) + mesh + (0, 0, 0.5)))
        assert_near(points(output(advect(flow, [(2.5, 0, 0)], Geometry="Cylindrical"), 2)),
                    [(2 * np.cos(2), 2 * np.sin(2), 1)], 2e-5)


if __name__ == "__main__":
    harness.main()
