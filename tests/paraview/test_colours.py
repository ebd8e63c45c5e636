"""The colours that our arrays get in a view, and that a user's own choice is left alone."""
import os

import numpy as np
from paraview import servermanager, simple

import harness
import scenes
from harness import SAMPLE_DATA, box_points, source
from programs import lasting_screen
from tracing import assert_near

SIDE = np.linspace(0, 1, 11)
BOX = box_points(SIDE, SIDE, SIDE)
# From 0.01 to 10 evenly in the logarithm, but for zeros, NaN and a spike.
VALUES = np.concatenate([np.logspace(-2, 1, 1000), [1e9], np.zeros(300), np.full(30, np.nan)])


def setUpModule():
    global VIEW
    os.environ["DISPLAY"] = lasting_screen()
    VIEW = simple.CreateRenderView(ViewSize=[40, 40], OrientationAxesVisibility=0)


def tearDownModule():
    simple.Delete(VIEW)
    simple.Disconnect()


def ends(table):
    return [table.RGBPoints[0], table.RGBPoints[-4]]


class Colours(harness.TestCase):
    def tearDown(self):
        simple.HideAll(VIEW)
        for table in servermanager.ProxyManager().GetProxiesInGroup("lookup_tables").values():
            simple.Delete(table)
        super().tearDown()

    def show(self, name, values=VALUES, is_ours=True):
        """An array that has passed through one of our filters."""
        data = source(scenes.grid(BOX, lambda p: values.reshape(p.shape[:3]), name=name))
        ours = simple.USlip(Input=data)
        display = simple.Show(ours if is_ours else data, VIEW, Representation="Surface")
        simple.ColorBy(display, ("POINTS", name))
        return display, simple.GetColorTransferFunction(name)

    def test_a_rate_is_logarithmic_over_its_usual_values(self):
        display, table = self.show("VSlipMagnitude")
        simple.Render(VIEW)
        self.assertTrue(table.UseLogScale)
        assert_near(np.log10(ends(table)), [-1.97, 0.97], 0.005)
        for _ in range(2):
            display.RescaleTransferFunctionToDataRange(False, True)
            simple.Render(VIEW)
            self.assertTrue(table.UseLogScale)
            assert_near(np.log10(ends(table)), [-1.97, 9], 0.005)

    def test_a_rate_of_zero_is_quiet(self):
        _, table = self.show("VSlipMagnitude", 0 * VALUES)
        simple.Render(VIEW)
        assert_near(ends(table), [0.1, 1], 1e-15)

    def test_signed_log_q_is_centred_and_connectivity_has_names(self):
        _, signed = self.show("SLogQ", np.linspace(-1, 5, len(VALUES)))
        _, kinds = self.show("Connectivity", np.arange(len(VALUES)) % 3)
        simple.Render(VIEW)
        assert_near(ends(signed), [-4.4, 4.4], 0.005)
        self.assertTrue(kinds.InterpretValuesAsCategories)
        self.assertEqual(kinds.Annotations[2:6], ["0", "closed", "1", "open"])

    def test_a_choice_before_or_after_the_first_picture_wins(self):
        _, before = self.show("Q")
        _, after = self.show("QPerp")
        before.RescaleTransferFunction(3, 7)
        simple.Render(VIEW)
        after.RescaleTransferFunction(0, 5)
        self.show("QPerp", 2 * VALUES, is_ours=False)[0].Visibility = 0
        after.RescaleTransferFunction(0, 5)
        simple.Render(VIEW)
        self.assertEqual([ends(before), before.UseLogScale], [[3, 7], 0])
        self.assertEqual([ends(after), after.UseLogScale], [[0, 5], 0])

    def test_a_saved_default_wins_and_other_data_is_left_alone(self):
        settings = servermanager.vtkSMSettings.GetInstance()
        settings.AddCollectionFromString('{"array_lookup_tables": {"Twist": {"Discretize": 0}}}', 1)
        tables = [self.show("Twist")[1], self.show("Voltage", is_ours=False)[1]]
        simple.Render(VIEW)
        self.assertEqual([ends(table) for table in tables], [[0, 1e9], [0, 1e9]])
        self.assertFalse(settings.HasSetting(".array_lookup_tables.SLogQ"))

    def test_the_overviews_range_follows_time_unless_it_is_held(self):
        run = simple.Lare3dReader(FileNames=[str(SAMPLE_DATA / "dome/0002.sdf")])
        slip = simple.USlip(Input=run)
        overview = scenes.small_overview(slip)
        table = simple.Show(simple.OutputPort(overview, 1), VIEW).LookupTable

        def top(step):
            VIEW.ViewTime = run.TimestepValues[step]
            simple.Render(VIEW)
            return ends(table)[1]

        first, last = top(0), top(2)
        self.assertGreater(abs(np.log(last / first)), 0.1)
        slip.Resistivity, overview.HoldChoices = 1e-3, 1
        assert_near([top(2), top(1)], last / 1e3, relative=1e-3)

    def test_the_overview_places_the_camera_unless_the_user_has_turned_it(self):
        data = source(scenes.grid(BOX, scenes.peak_at([0.5, 0.5, 0.5])))
        simple.Render(VIEW)
        for eye, is_turned in (([0, 0, 9], False), ([9, 0, 1], True)):
            harness.configure(VIEW, CameraPosition=eye, CameraFocalPoint=[0, 0, 0],
                              CameraViewUp=[0, 1, 0])
            overview = scenes.small_overview(data)
            displays = [simple.Show(simple.OutputPort(overview, port), VIEW) for port in range(4)]
            simple.Render(VIEW)
            offered = harness.array(harness.output(overview), "CameraPosition")[0]
            assert_near(VIEW.CameraPosition[:], eye if is_turned else offered, 1e-12)
            self.assertEqual(displays[3].Representation, "Point Gaussian")
            assert_near(displays[3].GaussianRadius, 0.008 * np.sqrt(3), 1e-9)


harness.main()
