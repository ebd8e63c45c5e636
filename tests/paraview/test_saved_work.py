"""Traces, state files and saved grids give back what was saved, also those of each release."""
import numpy as np
from paraview import servermanager, simple, smstate, smtrace

import harness
import names
from harness import array, output, point_source
from programs import SOURCE


def setting(value):
    """A property's value, in a form that can be compared between sessions."""
    if isinstance(value, servermanager.Proxy):
        return type(value).__name__
    return repr(value)


def describe_session():
    """The settings of each of our proxies, and the size and ranges of its output."""
    ours, found = names.proxies(), []
    for source in simple.GetSources().values():
        kind = type(source).__name__
        if kind not in ours:
            continue
        source.UpdatePipeline()
        found.append(f"{kind}: {source.GetDataInformation().GetNumberOfPoints()} points")
        found += [f"{kind}.{name} = {setting(getattr(source, name))}"
                  for name in names.properties(ours[kind])]
        found += [f"{kind}: {data.Name} spans {data.GetRange(-1)}" for data in source.PointData]
    return sorted(found)


class SavedWork(harness.TestCase):
    maxDiff = None

    def setUp(self):
        super().setUp()
        simple.ResetSession()

    def assert_restores(self, restore):
        expected = describe_session()
        self.assertEqual([line for line in expected if line.endswith(": 0 points")], [])
        simple.ResetSession()
        restore()
        self.assertEqual(describe_session(), expected)

    def test_the_scripts_use_every_proxy(self):
        used = {type(source).__name__ for source in names.run_released_scripts().values()}
        self.assertEqual(used, set(names.proxies()))

    def test_every_proxy_can_be_made_before_it_has_an_input(self):
        """ParaView crashes on an array's default if that is its none_string, without NoDefault."""
        for name in names.proxies():
            simple.SetActiveSource(None)
            self.assertEqual(type(getattr(simple, name)()).__name__, name)
        self.take_messages()

    def test_trace(self):
        smtrace.start_trace()
        lines = names.run_released_scripts()["lines"]
        # A trace sees later edits only when the Apply button reports them, like this.
        edit = smtrace.PropertiesModified(lines.SeedType.SMProxy)
        harness.configure(lines.SeedType, Point1=[-0.8, 0, 1], Point2=[0.8, 0, 1], Resolution=2)
        edit.finalize()
        script = smtrace.stop_trace()
        self.assert_restores(lambda: exec(script, {}))

    def test_python_state(self):
        names.run_released_scripts()
        script = smstate.get_state()
        self.assert_restores(lambda: exec(script, {}))

    def test_state_file(self):
        names.run_released_scripts()
        simple.SaveState(str(self.folder / "state.pvsm"))
        self.assert_restores(lambda: servermanager.LoadState(str(self.folder / "state.pvsm")))

    def test_released_state_files(self):
        for script, state in names.SAVED_STATES.items():
            simple.ResetSession()
            names.run_released_scripts([script])
            copy = self.folder / state
            copy.write_text((names.RELEASED / state).read_text().replace("@SOURCE@", str(SOURCE)))
            self.assert_restores(lambda: servermanager.LoadState(str(copy)))

    def test_released_grid_keeps_its_period_and_units(self):
        """It is USlip's output for B = (0, x, 1), periodic in y with period 1, for 0 <= z <= 2, in
        SI units with a field scale of 3, a length scale of 5 and a resistivity of 7e-7."""
        grid = simple.OpenDataFile(str(names.RELEASED / "shear.vtr"))
        line = output(simple.USlipFieldLineMap(Input=grid, SeedSource=point_source([1, 0.1, 0])))
        np.testing.assert_allclose(array(line, "ForwardFoot"), [[1, 2.1, 2]], 0, 1e-13)
        # curl B is (0, 0, 1), so the voltage is eta B0 / mu0 times the height.
        np.testing.assert_allclose(array(line, "Voltage"), 2 * 7e-7 * 3 / (4e-7 * np.pi), rtol=3e-7)


harness.main()
