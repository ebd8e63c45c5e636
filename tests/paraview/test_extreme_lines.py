"""Every value on a line or in a map is finite if it can be, and is otherwise counted by cause."""
import numpy as np
from paraview import simple

import harness
from harness import rectilinear, source
from tracing import (UNKNOWN, assert_near, box, box_points, hyperbolic, linear_null, of_xyz, trace,
                     trace_map)

AXIS = np.linspace(-1, 1, 17)


def squeezed_tube(first_rate, second_rate):
    """From z = 0 to 1, two oblique directions grow by e to the power of these rates."""
    turn = np.array([[0.8, -0.6], [0.6, 0.8]])
    (a, b), (c, d) = turn @ np.diag([first_rate, second_rate]) @ turn.T
    narrow = 1e-3 * AXIS[::8]
    return box(of_xyz(lambda x, y, z: (a * x + b * y, c * x + d * y, 1)), narrow, narrow,
               np.linspace(0, 1, 2001))


class ExtremeLines(harness.TestCase):
    def test_log_q_is_right_however_much_lines_spread(self):
        seeds = [(0, 0, 0), (0, 0, 0.4), (0, 0, 1)]
        for rates in ((20, -20), (400, 400), (-400, -400), (60, 20), (400, -400)):
            found = trace_map(squeezed_tube(*rates), seeds)
            difference = rates[0] - rates[1]
            expected = np.logaddexp(difference, -difference) / np.log(10)
            assert_near(-found["SLogQ"], expected, relative=1e-4)
            assert_near(-found["SLogQPerp"], expected, relative=1e-4)
        self.assertTrue(np.isinf(found["Q"]).all())
        self.assert_warned("too large to store on 3 lines", "SLogQ")

    def test_a_null_on_a_node_spoils_no_line_that_passes_it(self):
        # Lines keep x^2 z, so the floor maps onto the wall x = 1 by (x, y) -> (y / x, x^2).
        x = 0.03
        found = trace_map(box(linear_null, AXIS, AXIS, AXIS), [(x, 0, 1)], Tolerance=1e-6)
        assert_near(found["Q"], (4 * x ** 2 + 1 / x ** 2) / 2, relative=3e-5)
        assert_near(found["Twist"], 0, 1e-14)

    def test_each_cause_is_counted(self):
        b = hyperbolic(box_points(AXIS, AXIS, AXIS))
        sigma = np.ones_like(b)
        b[8, 8, 8] = np.nan
        sigma[8, 2, 8] = np.inf
        grid = source(rectilinear(AXIS, AXIS, AXIS, B=b, Sigma=sigma))
        seeds = [(0, 0, 0.5), (0.2, 0, 0), (-0.2, 0, 0), (0, -0.75, 0), (0.7, 0.7, 0)]
        found = trace_map(grid, seeds)
        assert_near(np.isnan(found["Q"]), (1, 1, 1, 0, 0))
        unrecorded = ["no record of its units"]
        self.assert_messages(unrecorded, ["1 met bad data", "Q is NaN on 2 lines",
                                          "Voltage is not finite on 2", "slip is not finite on 1"])
        trace(grid, seeds[1:])
        self.assert_messages(unrecorded, ["slip is not finite on 1", "input is not finite on 1"])

    def test_a_magnetosphere_with_an_unresolved_earth(self):
        path = harness.third_party("openggcm/sample_xdmf.3d.001200.xdmf")
        field = simple.USlipPrepareField(Input=simple.XDMFReader(FileNames=[str(path)]),
                                         Component1="bx", Component2="by", Component3="bz")
        field.UpdatePipeline()
        seeds = np.random.default_rng(0).uniform((-15, -15, -15), (30, 15, 15), (400, 3))
        for radius in (0, 3):
            found = trace_map(field, seeds, InnerRadius=radius)
            whole = found["Connectivity"] != UNKNOWN
            self.assertGreater(whole.sum(), 350)
            self.assertTrue(np.isfinite(found["SLogQ"][whole]).all())
            infinite = (np.isinf(found["Q"]) | np.isinf(found["QPerp"])).sum()
            messages = "".join(self.take_messages())
            self.assertEqual(f"too large to store on {infinite} lines" in messages, infinite > 0)
        self.assertEqual(infinite, 0)


if __name__ == "__main__":
    harness.main()
