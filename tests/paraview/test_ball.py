"""A sphere whose r starts at its centre, and a cylinder with its axis. Neither is a wall."""
import itertools

import numpy as np
from numpy import linspace, pi
from paraview import simple

import harness
import tracing as t
import wave_field
from harness import array, attach, output, points, source, structured
from scenes import ports, small_overview
from series import joined
from tracing import assert_near, norm

BALL = linspace(0, 2, 9), linspace(0, pi, 13), linspace(0, 2 * pi, 17)
CYLINDER = BALL[0], BALL[2], linspace(-2, 2, 9)
TURN = np.array([(0.6, -0.8, 0), (0.48, 0.36, -0.8), (0.64, 0.48, 0.6)])
SHIFT = np.array([0.3, -0.7, 1.1])
SLOPES = np.array([(1, 0.4, 0), (-0.2, 2, 0.3), (0.5, 0, -3)])
SLANT = np.array([0.6, 0, 0.8])


def middles(axes):
    return [(axis[1:] + axis[:-1]) / 2 if len(axis) > 1 else axis for axis in axes]


def mesh(field, axes=BALL, on_cells=False, place=t.shell_points):
    return attach(structured(place(*axes)), on_cells,
                  B=field(place(*(middles(axes) if on_cells else axes))))


def moved(*coordinates):
    return t.shell_points(*coordinates) @ TURN + SHIFT


def rounded(*coordinates):
    return moved(*coordinates).astype(np.float32)


def reordered(r, theta, phi):
    return t.shell_points(r[::-1], theta, phi).transpose(2, 0, 1, 3)


def in_blocks(field, on_cells):
    halves = [(axis[:len(axis) // 2 + 1], axis[len(axis) // 2:]) for axis in BALL]
    return t.blocks([mesh(field, axes, on_cells) for axes in itertools.product(*halves)])


def balls(field):
    """Each kind, with its centre and the radius of its last samples."""
    for on_cells, radius in (False, 2), (True, 1.875):
        for place, centre in (t.shell_points, 0), (reordered, 0), (moved, SHIFT), (rounded, SHIFT):
            data = mesh(lambda p: field(p - centre), BALL, on_cells, place)
            yield source(data), centre, radius
        yield in_blocks(field, on_cells), 0, radius
    yield source(mesh(field, middles(BALL))), 0, 1.875


def slanted(p):
    return SLANT + 0 * p


def turned(field):
    return lambda p: field(p @ TURN.T) @ TURN


def places(data):
    if data.IsA("vtkMultiBlockDataSet"):
        return np.concatenate([points(data.GetBlock(n)) for n in range(data.GetNumberOfBlocks())])
    return points(data)


def nulls(data, **properties):
    return output(simple.USlipNullPoints(Input=data, **properties))


class Lines(harness.TestCase):
    def test_they_pass_through_the_centre(self):
        seeds = np.array([SLANT, 0 * SLANT, -0.05 * SLANT, (0, 0.06, 0)])
        for data, centre, radius in balls(slanted):
            found = t.trace_map(data, seeds + centre)
            assert_near(found["Length"], 2 * np.sqrt(radius**2 - seeds[:, 1]**2), 1e-3)
            assert_near(found["ForwardFoot"][:3] - centre, radius * SLANT, 0.01)
            assert_near(found["Connectivity"], t.DISCONNECTED)
            assert_near(found["Q"], 2, 1e-3)

    def test_a_tube_is_squashed_and_twisted_there_as_anywhere(self):
        fine = linspace(0, 1, 11), linspace(0, pi, 49), linspace(0, 2 * pi, 97)
        for on_cells, radius in (False, 1), (True, 0.95):
            found = t.trace_map(source(mesh(turned(t.hyperbolic), fine, on_cells)), [0, 0, 0])
            assert_near(found["Q"], 2 * np.cosh(4 * radius), relative=0.01)
            found = t.trace_map(source(mesh(turned(t.gold_hoyle), fine, on_cells)), [0, 0, 0])
            assert_near(found["Twist"], radius / pi, relative=0.004)

    def test_they_cross_the_axis_of_a_cylinder_of_cells(self):
        data = source(mesh(slanted, CYLINDER, True, t.cylinder_points))
        found = t.trace_map(data, [0 * SLANT, SLANT])
        assert_near(found["Length"], 3.5 / 0.8, 0.01)
        assert_near(found["Q"], 2, 1e-3)

    def test_the_small_inner_sphere_of_a_coarse_shell_is_still_a_wall(self):
        data = source(mesh(slanted, (0.1 + BALL[0], *BALL[1:])))
        assert_near(t.trace_map(data, SLANT)["Length"], 2, 1e-3)

    def test_a_photosphere_must_be_chosen(self):
        data = source(mesh(slanted, on_cells=True))
        self.assert_refused(simple.USlipSeeds(Input=data), "full ball", "High X")
        for cure, radius in (({"Photosphere": "High X or R"}, 1.875), ({"InnerRadius": 1}, 1),
                             ({"Height": 0.5}, 0.625)):
            seeds = simple.USlipSeeds(Input=data, Resolution=6, **cure)
            assert_near(norm(points(output(seeds))), radius, 1e-12)
        assert_near(t.trace_map(data, SLANT, Photosphere="High X or R")["Connectivity"], t.CLOSED)

    def test_footpoints_need_a_shell(self):
        data = source(attach(mesh(slanted), V=t.circles(t.shell_points(*BALL))))
        seeds = harness.point_source([1, 0, 0])
        self.assert_refused(simple.USlipAdvectFootpoints(Input=data, SeedSource=seeds),
                            "full ball", "Extract Subset", time=1)
        shell = simple.ExtractSubset(Input=data, VOI=[4, 8, 0, 12, 0, 16])
        feet = output(simple.USlipAdvectFootpoints(Input=shell, SeedSource=seeds), 1)
        assert_near(points(feet), [(np.cos(1), np.sin(1), 0)], 0.02)

    def test_the_overview_has_lines_though_nothing_slips(self):
        data = attach(mesh(slanted), SigmaMagnitude=0 * norm(t.shell_points(*BALL)))
        found = ports(small_overview(source(data)))
        self.assert_warned("nowhere positive")
        self.assertEqual([found[1].GetNumberOfLines(), found[2].GetNumberOfPoints()], [6, 0])


class Nulls(harness.TestCase):
    def test_at_and_near_the_centre(self):
        for null in ((0, 0, 0), (0.05, 0.03, 0.06), (1e-9, 0, 0), (0, 0, -0.1), (0.01, 0, 0.1),
                     (0.125, 0, 0), (0, 0, 0.25)):
            for data, centre, _ in balls(lambda p: (p - null) @ SLOPES.T):
                found = nulls(data)
                self.assertEqual(found.GetNumberOfPoints(), 1, null)
                assert_near(points(found) - centre, null, 1e-6)
                assert_near(array(found, "Jacobian"), SLOPES.ravel(), 1e-4)

    def test_a_curved_field_has_its_null_once(self):
        for null in np.random.default_rng(1).normal(0, 0.08, (12, 3)):
            for on_cells in False, True:
                found = nulls(source(mesh(lambda p: np.sin(p - null) @ SLOPES.T, BALL, on_cells)))
                self.assertEqual(found.GetNumberOfPoints(), 1)
                assert_near(points(found), null, 0.005)

    def test_in_a_wedge_and_in_a_plane_of_axisymmetry(self):
        for on_cells, height in itertools.product((False, True), (0, 0.05, -0.2)):
            for phi, properties in ((BALL[2][:5], {"PeriodicZ": 1}),
                                    (BALL[2][:1], {"Geometry": "Spherical"})):
                data = mesh(lambda p: t.linear_null(p - (0, 0, height)), (*BALL[:2], phi), on_cells)
                found = nulls(source(data), **properties)
                self.assertEqual(found.GetNumberOfPoints(), 1, (on_cells, height, properties))
                assert_near(points(found), (0, 0, height), 1e-12)

    def test_a_line_of_nulls_through_the_centre_is_no_point(self):
        for on_cells in False, True:
            found = nulls(source(mesh(lambda p: p * (1, -1, 0), BALL, on_cells)))
            self.assert_warned("along a line")
            self.assertEqual(found.GetNumberOfPoints(), 0)

    def test_beside_the_axis_of_a_cylinder_of_cells(self):
        null = (0.05, 0.03, 0.06)
        found = nulls(source(mesh(lambda p: (p - null) @ SLOPES.T, CYLINDER, True,
                                  t.cylinder_points)))
        assert_near(points(found), [null], 1e-12)
        self.assertEqual(found.GetNumberOfPoints(), 1)


class Smoothing(harness.TestCase):
    FINE = linspace(0, 2, 21), linspace(0, pi, 17), linspace(0, 2 * pi, 25)
    K = np.array([1.2, -1.5, 1.6])
    DAMPING = np.exp(-K @ K * 0.2**2 / 2)

    def wave(self, p):
        return t.vectors(np.cos(p @ self.K), np.sin(p @ self.K), 0)

    def test_a_wave_is_damped_at_the_centre_as_anywhere(self):
        for on_cells in False, True:
            for place, axes in ((t.shell_points, self.FINE),
                                (t.cylinder_points, (*self.FINE[::2], linspace(-1.5, 1.5, 21)))):
                data = source(mesh(self.wave, axes, on_cells, place))
                found = array(output(simple.USlipSmoothField(Input=data, Length=0.2)), "B")
                at = place(*(middles(axes) if on_cells else axes)).reshape(-1, 3)
                error = norm(found - self.DAMPING * self.wave(at))
                assert_near(error[norm(at) < 0.6], 0, 0.003)

    def test_it_leaves_the_rate_at_the_centre(self):
        """The waves of this field are all damped alike."""
        damping = np.exp(-5 * 0.2**2 / 2)
        at = t.shell_points(*middles(self.FINE)).reshape(-1, 3)
        data = mesh(lambda p: wave_field.UNIFORM + (wave_field.field(p) - wave_field.UNIFORM)
                    / damping, self.FINE, True)
        smooth = simple.USlipSmoothField(Input=source(data), Length=0.2)
        found = array(output(simple.USlip(Input=smooth, Scheme="Fourth Order")), "Sigma")
        inside = norm(at) < 0.7
        self.assertLess(wave_field.error(found[inside], at[inside]), 0.08)


class Rates(harness.TestCase):
    def test_the_samples_at_the_centre_share_one(self):
        for data, centre, _ in itertools.islice(balls(lambda p: wave_field.field(p / 2)), 5):
            for scheme, bound in ("Second Order", 0.2), ("Fourth Order", 0.05):
                found = output(simple.USlip(Input=data, Scheme=scheme, ComputeError=1))
                at, sigma = places(found) - centre, 4 * joined(found, "Sigma")
                inside = norm(at) < 0.6
                self.assertLess(wave_field.error(sigma[inside], at[inside] / 2), bound)
                assert_near(np.ptp(sigma[norm(at) < 1e-6], axis=0), 0)


harness.main()
