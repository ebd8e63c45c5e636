"""The walk-through of the manual, in the real window."""
import json

import numpy as np
from paraview import simple

import gui
import harness
from harness import SAMPLE_DATA, array, output
from programs import screen

SNAPSHOT = SAMPLE_DATA / "dome/0002.sdf"
# These two are typed into the window's Python shell.
NOTE_OVERVIEW = """
parts = [GetDisplayProperties(OutputPort(FindSource("USlipOverview1"), n)) for n in range(4)]
overview = dict(parts=[[part.Visibility, part.ColorArrayName[1]] for part in parts],
                is_log=parts[1].LookupTable.UseLogScale, up=GetActiveCamera().GetViewUp())
HideAll()
SetActiveSource(FindSource("USlip1"))
"""
REPORT = """
import json
lines = GetActiveSource()
data = lines.GetClientSideObject().GetOutputDataObject(0)
slip = data.GetPointData().GetArray("VSlip")
json.dump(dict(
    overview,
    times=GetTimeKeeper().TimestepValues[:], time=GetTimeKeeper().Time,
    ends=[lines.SeedType.Point1[:], lines.SeedType.Point2[:]],
    colour=GetDisplayProperties(lines).ColorArrayName[1],
    slip=[slip.GetTuple(i) for i in range(slip.GetNumberOfTuples())]), open("report.json", "w"))
"""
# A side view, with the first end of the seed line in its middle.
AIM = ("v = Render(); v.CameraFocalPoint = [-0.6, 0, 0.2]; v.CameraPosition = [-0.6, -9, 0.2]; "
       "v.CameraViewUp = [0, 0, 1]; v.CameraParallelProjection = v.CameraParallelScale = 1; "
       "Render()")


class Gui(harness.TestCase):
    def walk_through(self):
        session = gui.Session()
        session.open(SNAPSHOT)
        session.apply()
        session.do("VCRToolbar/actionVCRLastFrame")
        session.choose("menuFilters", "USlip", "USlip")
        session.tick("PeriodicX")
        session.tick("PeriodicY")
        session.apply()
        session.choose("menuFilters", "USlip", "USlipOverview")
        session.apply()
        (self.folder / "note.py").write_text(NOTE_OVERVIEW)
        session.python("exec(open('note.py').read())")
        session.choose("menuFilters", "USlip", "USlipFieldLines")
        session.set_seed_line((-0.6, 0, 0.2), (0.6, 0.1, 0.2), resolution=20)
        session.apply()
        session.python(AIM)
        session.drag((0.5, 0.5), (0.5, 0.4))
        session.apply()
        (self.folder / "report.py").write_text(REPORT)
        session.python("exec(open('report.py').read())")
        with screen() as display:
            self.assertNotRegex(session.play(self.folder, display), r"ERR\||WARN\||critical|Error")
        return json.loads((self.folder / "report.json").read_text())

    def test_open_apply_and_drag_the_seeds(self):
        seen = self.walk_through()
        np.testing.assert_allclose(seen["times"], [0, 0.750464, 1.500488], atol=1e-6)
        self.assertEqual(seen["time"], seen["times"][-1])
        self.assertEqual(seen["parts"], [[1, ""], [1, "SigmaMagnitude"], [1, "SLogQ"], [1, ""]])
        self.assertTrue(seen["is_log"])
        self.assertGreater(seen["up"][2], 0.9)
        self.assertEqual(seen["colour"], "SigmaMagnitude")
        # The view is 2 high, and the mouse went up a tenth of it.
        np.testing.assert_allclose(seen["ends"], [[-0.6, 0, 0.4], [0.6, 0.1, 0.2]], atol=0.02)

        run = simple.Lare3dReader(FileNames=[str(SNAPSHOT)], FindSeries=0)
        lines = simple.USlipFieldLines(Input=simple.USlip(Input=run, PeriodicX=1, PeriodicY=1))
        harness.configure(lines.SeedType, Point1=seen["ends"][0], Point2=seen["ends"][1],
                          Resolution=20)
        self.assertEqual(output(lines).GetNumberOfLines(), 21)
        np.testing.assert_array_equal(seen["slip"], array(output(lines), "VSlip"))


harness.main()
