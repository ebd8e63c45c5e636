"""SlippageArray: the tracers integrate any rate."""
import numpy as np
from paraview import simple

import harness
from evolving import ETA, arrays_at, spinning_pinch
from harness import array, box_points, output, rectilinear
from series import series
from tracing import assert_near, box, lines_from, map_from, of_xyz, trace, trace_map

AXIS = np.linspace(-1, 1, 17)
SEED = [(0.5, 0.25, -1)]


def two_rates():
    """In B = (0, x^2, 1), the other rate is (3 x, 0, 0)."""
    others = dict(Other=of_xyz(lambda x, y, z: (3 * x, 0, 0)), Lone=lambda p: p[..., 0])
    return simple.USlip(Input=box(of_xyz(lambda x, y, z: (0, x * x, 1)), *[AXIS] * 3, **others))


class SlippageArray(harness.TestCase):
    def test_lines_and_maps_integrate_the_chosen_rate(self):
        exact = (1.5 * 2 * np.hypot(0.25, 1), 0, 0)
        assert_near(trace(two_rates(), SEED, SlippageArray="Other")[0]["VSlip"][-1], exact, 1e-6)
        mapped = map_from(two_rates(), SEED)
        of_sigma = array(output(mapped), "VSlip")
        self.assertGreater(abs(of_sigma[0, 1]), 1)
        mapped.SlippageArray = "Other"
        assert_near(array(output(mapped), "VSlip"), exact, 1e-6)
        mapped.SlippageArray = "Sigma"
        assert_near(array(output(mapped), "VSlip"), of_sigma)

    def test_the_measured_rate_gives_the_resistive_slip_in_its_own_units(self):
        positions = box_points(AXIS, AXIS, AXIS)
        run = series((-0.1, 0, 0.1), lambda t: rectilinear(
            AXIS, AXIS, AXIS, **arrays_at(spinning_pinch, t, positions)))
        options = dict(ComputeTransportedSlip=1)
        resistive = output(map_from(simple.USlip(Input=run, Resistivity=ETA, Scheme="Fourth Order"),
                                    SEED, **options), 0)
        units = dict(Units="SI", LengthScale=1e6)
        for source, own in (run, units), (simple.USlip(Input=run, **units), {}):
            measured = simple.USlipMeasuredSlippage(Input=source, TimeScale=50, **own)
            found = output(map_from(measured, SEED, SlippageArray="SigmaMeasured", **options), 0)
            for name in "VSlip", "VSlipTransported":
                assert_near(array(found, name) * 50 / 1e6, array(resistive, name), 1e-4)
        mixed = simple.USlip(Input=simple.USlipMeasuredSlippage(Input=run, TimeScale=50, **units))
        self.assert_refused(map_from(mixed, SEED, SlippageArray="SigmaMeasured"), "other units",
                            time=0)

    def test_without_sigma_the_default_is_no_other_vector(self):
        field = simple.USlipAnalyticField(Resolution=[5] * 3)
        self.assertNotIn("VSlip", trace_map(field, [(0.1, 0.1, 0.1)], MaximumLength=1e3))

    def test_a_rate_that_is_missing_or_no_vector_is_refused(self):
        self.assert_refused(map_from(two_rates(), SEED, SlippageArray="Gone"), "'Gone'",
                            "Slippage Array")
        self.assert_refused(lines_from(two_rates(), SEED, SlippageArray="Lone"), "'Lone'",
                            "component")


if __name__ == "__main__":
    harness.main()
