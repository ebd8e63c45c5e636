"""USlip Field Line Map on boxes: each quantity against a closed form, and any kind of seeds."""
import numpy as np
from numpy import linspace, pi
from paraview import simple

import harness
import tracing as t
from harness import array, attach, box_points, output, rectilinear, source
from tracing import assert_near, box, map_from, trace, trace_map

ACROSS = linspace(-1, 1, 64)
UP = linspace(0, 2, 64)
FEW = linspace(-2, 2, 9)


def twisted_tube(sign=1, **more):
    across = linspace(-2, 2, 96)
    return box(lambda p: sign * t.gold_hoyle(p), across, across, linspace(0, 2 * pi, 9), **more)


class Squashing(harness.TestCase):
    def check(self, grid, seeds, q, q_perp, relative=1e-6):
        result = trace_map(grid, seeds)
        assert_near(result["Q"], q, relative=relative)
        assert_near(result["QPerp"], q_perp, relative=relative)
        return result

    def test_hyperbolic_tube(self):
        z = linspace(0, 2, 9)
        result = self.check(box(t.hyperbolic, ACROSS, ACROSS, UP),
                            t.vectors(0.1 * np.exp(z), 0.5 * np.exp(-z), z), 54.616466, 39.65445)
        assert_near(result["BackwardFoot"], (0.1, 0.5, 0), 2e-8)
        assert_near(result["ForwardFoot"], (0.738906, 0.067668, 2), 1e-6)
        assert_near(result["SLogQ"], -np.log10(result["Q"]), 1e-14)
        assert_near(result["SLogQPerp"], -np.log10(result["QPerp"]), 1e-14)

    def test_linear_null(self):
        grid = box(t.linear_null, ACROSS, ACROSS, ACROSS)
        x = linspace(0.1, 1, 9)
        self.check(grid, t.vectors(x, 0, 0.01 / x ** 2), 50.02, 49.96763, relative=5e-5)
        assert_near(trace_map(grid, [0.5, 0.25, 1])["Q"], 3, relative=2e-6)

    def test_shear(self):
        z = linspace(0, 2, 9)
        result = self.check(box(t.shear, 2 * ACROSS, 3 * ACROSS, UP), t.vectors(1, z, z), 6, 4)
        assert_near(result["Twist"], 2 / (4 * pi * np.sqrt(2)), relative=3e-7)
        assert_near(result["Length"], 2 * np.sqrt(2), 2e-13)

    def test_cell_data_maps_between_the_outermost_centres(self):
        edges = [np.append(axis - 1 / 63, axis[-1] + 1 / 63) for axis in (ACROSS, ACROSS, UP)]
        grid = attach(rectilinear(*edges), on_cells=True,
                      B=t.hyperbolic(box_points(ACROSS, ACROSS, UP)))
        self.check(source(grid), [0.1, 0.5, -1 / 63], 54.616466, 39.65445)

    def test_a_huge_q_does_not_cancel(self):
        turned = t.of_xyz(lambda x, y, z: (y, x, 1))
        across = linspace(-0.1, 0.1, 9)
        for height in (5, 12, 30):
            grid = box(turned, across, across, linspace(0, height, 10 * height))
            q = trace_map(grid, t.vectors(0, 0, linspace(0, height, 5)))["Q"]
            assert_near(q, 2 * np.cosh(2 * height), relative=2e-4)

    def test_quadrupole_has_the_exact_q_on_closed_lines(self):
        across = linspace(-2.5, 2.5, 129)
        x, y = (v.ravel() for v in np.meshgrid(linspace(-2, 2, 512), linspace(-1, 1, 512)))
        result = trace_map(box(t.quadrupole, across, across, linspace(0, 3.75, 97)),
                           t.vectors(x, y, 0))
        feet = result["BackwardFoot"][:, 0], result["ForwardFoot"][:, 0]
        kept = (result["Connectivity"] == t.CLOSED) & (np.abs(feet[0] - feet[1]) > 0.1)
        _, exact = t.exact_quadrupole_map(x[kept], y[kept], (feet[0] + feet[1] - x)[kept])
        errors = np.abs(result["Q"][kept] / exact - 1)
        self.assertGreater(kept.mean(), 0.7)
        self.assertLess(np.median(errors), 3e-5)
        self.assertLess(np.percentile(errors, 99), 4e-3)


class Integrals(harness.TestCase):
    def test_a_force_free_field_has_voltage_but_no_slip(self):
        axis = linspace(0, 2, 48)
        slip = simple.USlip(Input=box(t.force_free, axis, axis, axis), Resistivity=3)
        line, = trace(slip, [1, 1, 1])
        result = trace_map(slip, [1, 1, 1])
        voltage = 3 * harness.trapezoid(t.norm(t.force_free(line["Points"])), line["ArcLength"])
        assert_near(result["Voltage"], voltage, relative=1e-3)
        assert_near(result["Twist"], result["Length"] / (4 * pi), relative=1e-6)
        self.assertGreater(voltage, 10)
        assert_near(result["VSlip"], 0, 2e-5)

    def test_voltage_and_twist_follow_what_uslip_was_given(self):
        grid = box(t.shear, FEW, 2 * FEW, UP, Eta=lambda p: p[..., 2],
                   Curl=t.of_xyz(lambda x, y, z: (0, 0, 5)), R=t.of_xyz(lambda x, y, z: (9, 7, 0)))
        twist = 2 / (4 * pi * np.sqrt(2))
        physical = dict(Units="SI", LengthScale=1e6, FieldScale=0.01, Resistivity=3)
        for properties, voltage, twists in (
                ({}, 2, 1), (physical, 2 * 3 * 0.01 / (4e-7 * pi), 1),
                (dict(ResistivityArray=["POINTS", "Eta"], Resistivity=4), 8, 1),
                (dict(SuppliedCurlB=["POINTS", "Curl"]), 10, 5),
                (dict(NonIdealTerm=["POINTS", "R"], **physical), 14e6, 1)):
            result = trace_map(simple.USlip(Input=grid, **properties), [1, 0, 0])
            assert_near(result["Voltage"], voltage, relative=5e-7)
            assert_near(result["Twist"], twists * twist, relative=3e-7)

    def test_slip_starts_at_the_photosphere_wherever_the_seed_is(self):
        z = linspace(0, 2 * pi, 6)
        for sign in (1, -1):
            slip = simple.USlip(Input=twisted_tube(sign))
            for wall, height in (("Automatic", 0), ("High Z or Phi", 2 * pi)):
                result = trace_map(slip, t.vectors(np.cos(z), np.sin(z), z), Photosphere=wall,
                                   ComputeTransportedSlip=1)
                line, = trace(slip, [1, 0, height], ComputeTransportedSlip=1)
                far = line["VSlipTransported"][np.argmax(np.abs(line["ArcLength"]))]
                for name in ("VSlip", "VSlipAlpha"):
                    assert_near(result[name], (0, 0, 2 * (pi - height)), 0.01 * 2 * pi)
                assert_near(result["VSlipTransported"], far, 0.01 * t.norm(far))
                assert_near(result["Twist"], np.sqrt(0.5), relative=1e-4)


class Connectivity(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.arcade = box(t.of_xyz(lambda x, y, z: (1, 0, -x)), FEW, FEW, linspace(0, 4, 17))
        self.seeds = [[0, 0, 1], [0, 0, 3], [0, 0, 0]]

    def test_each_kind(self):
        result = trace_map(self.arcade, self.seeds + [[-2, 0, 3]])
        self.assertEqual(list(result["Connectivity"]),
                         [t.CLOSED, t.DISCONNECTED, t.CLOSED, t.DISCONNECTED])
        assert_near(result["SLogQ"][[0, 2]], np.log10(2), 1e-7)
        result = trace_map(self.arcade, self.seeds, Photosphere="High X or R")
        self.assertEqual(list(result["Connectivity"]), [t.DISCONNECTED, t.OPEN, t.DISCONNECTED])

    def test_an_unfinished_line_has_no_foot_and_no_q(self):
        result = trace_map(twisted_tube(), [[1, 0, 0], [9, 0, 0]], MaximumSteps=5)
        self.assert_warned("2 of 2", "1 ran out of steps", "1 had a seed outside")
        self.assertEqual(list(result["ForwardEnd"]), [t.STEPS, t.OUTSIDE])
        self.assertEqual(list(result["Connectivity"]), [t.UNKNOWN] * 2)
        assert_near(result["BackwardFoot"][0], (1, 0, 0))
        for name in ("ForwardFoot", "Q", "QPerp", "SLogQ", "Twist", "Voltage", "Length"):
            self.assertTrue(np.isnan(result[name]).all(), name)

    def test_a_flat_box_has_its_photosphere_at_the_lowest_y(self):
        flat = box(t.of_xyz(lambda x, y, z: (1, -x, 1)), FEW, UP, np.array([0.0]))
        result = trace_map(flat, [-1, 0, 0])
        self.assertEqual(result["Connectivity"][0], t.CLOSED)
        assert_near(result["ForwardFoot"], (1, 0, 2), 1e-8)

    def test_a_photosphere_that_is_no_wall_is_refused(self):
        self.assert_refused(map_from(self.arcade, self.seeds, Photosphere="Low Y or Theta",
                                     PeriodicY=1), "lowest y", "no wall")


class Seeds(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.grid = box(t.shear, FEW, 4 * FEW, linspace(0, 2, 5))

    def test_the_output_is_the_seed_data_set(self):
        plane = simple.Plane(XResolution=3, YResolution=2)
        volume = simple.USlipAnalyticField(Field="Shear", Resolution=[3, 4, 5])
        for seeds in (plane, volume, self.grid, simple.Slice(Input=self.grid),
                      simple.Tetrahedralize(Input=volume)):
            data = output(simple.USlipFieldLineMap(Input=self.grid, SeedSource=seeds))
            given = output(seeds)
            self.assertEqual(data.GetClassName(), given.GetClassName())
            self.assertEqual(data.GetNumberOfCells(), given.GetNumberOfCells())
            assert_near(array(data, "ForwardFoot")[:, 0], harness.points(given)[:, 0], 5e-14)
            self.assertFalse(given.GetPointData().HasArray("Q"))

    def test_composite_seeds(self):
        seeds = simple.GroupDatasets(Input=[harness.point_source([[0, 0, 0], [1, 0, 0]]),
                                            harness.point_source([2, 0, 1])])
        data = output(simple.USlipFieldLineMap(Input=self.grid, SeedSource=seeds))
        assert_near(array(data.GetBlock(0), "Length"), [2, 2 * np.sqrt(2)], 2e-13)
        assert_near(array(data.GetBlock(1), "Length"), 2 * np.sqrt(5), 2e-13)

    def test_quantities_can_be_switched_off_and_on_again(self):
        filter_ = map_from(simple.USlip(Input=self.grid), [1, 0, 0], ComputeSquashingFactor=0,
                           ComputeTwist=0, ComputeVoltage=0, ComputeSlip=0)
        self.assertEqual(set(t.arrays_of(output(filter_).GetPointData())),
                         {"Length", "BackwardFoot", "ForwardFoot", "BackwardEnd", "ForwardEnd",
                          "Polarity", "Connectivity"})
        filter_.ComputeSquashingFactor = 1
        assert_near(array(output(filter_), "Q"), 6, relative=1e-6)


if __name__ == "__main__":
    harness.main()
