"""The folder that `python -m uslip paraview` writes, as a user handles it.

This process has the compiled plugin, and starts others that have the Python one.
"""
import os
import pickle
import re
import shutil
import tempfile
from pathlib import Path

import numpy as np

import harness
import probe
from programs import BUILD, CACHE, PVPYTHON, on_ranks, run

COMPILED = BUILD / "lib/paraview"
# Prints the number of points that come out, and the class that computed them.
SCRIPT = """
from paraview.simple import *
{}
slip = USlip(Input=USlipAnalyticField(Resolution=[5, 5, 5]))
for time in 0, 1:
    slip.Resistivity = 1 + time
    slip.UpdatePipeline(time)
print(slip.GetDataInformation().GetNumberOfPoints(), slip.GetClientSideObject().GetClassName())
"""


def write(folder, succeeds=True):
    return run(*PVPYTHON, "-m", "uslip", "paraview", folder, succeeds=succeeds, PV_PLUGIN_PATH=None)


class Folder(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        home = tempfile.TemporaryDirectory()
        cls.addClassCleanup(home.cleanup)
        write(Path(home.name) / "new/folder")
        cls.plugin = (Path(home.name) / "new/folder").rename(Path(home.name) / "déjà vu")

    def compute(self, path, preamble="", launcher=PVPYTHON):
        (self.folder / "script.py").write_text(SCRIPT.format(preamble))
        return run(*launcher, self.folder / "script.py", PV_PLUGIN_PATH=path, PYTHONPATH=None)

    def test_it_has_the_compiled_plugins_panels_and_gives_its_results(self):
        said = run(*PVPYTHON, probe.__file__, self.folder / "found", cwd=self.folder,
                   PV_PLUGIN_PATH=self.plugin, PYTHONPATH=None)
        self.assertEqual(said, "")
        panels, results, files = pickle.loads((self.folder / "found").read_bytes())
        self.assertIn(str(self.plugin / "uslip/libuslip_python.so"), files)
        self.assertEqual([file for file in files if file.startswith(str(BUILD))], [])
        self.assertEqual([path for path in self.plugin.rglob("*") if path.is_symlink()], [])
        self.assertGreater(len(panels), 20)
        self.assertEqual(panels, probe.panels())
        expected = probe.analyse_the_dome()
        self.assertLessEqual({"Sigma", "VSlip", "Q"}, {name for _, _, name in expected})
        self.assertEqual(list(results), list(expected))
        for key, values in expected.items():
            self.assertEqual(results[key].dtype, values.dtype, key)
            np.testing.assert_array_equal(results[key], values, err_msg=str(key))

    def test_a_script_that_loads_it_again_hears_nothing(self):
        again = f"LoadPlugin({str(self.plugin / 'uslip/../USlip.py')!r}, ns=globals())"
        self.assertEqual(self.compute(self.plugin, again), "125 vtkPythonAlgorithm\n")

    def test_it_loads_even_if_the_disk_lists_the_prelude_last(self):
        plugin = Path(shutil.copytree(self.plugin, self.folder / "copy"))
        (prelude,) = plugin.glob("*.so")
        for attempt in range(10_000):
            prelude = prelude.rename(plugin / f"{attempt}.so")
            if os.listdir(plugin).index(prelude.name) > os.listdir(plugin).index("USlip.py"):
                break
        self.assertTrue(self.compute(plugin).endswith("125 vtkPythonAlgorithm\n"))

    def test_with_both_plugins_the_compiled_one_is_used_and_that_is_said_once(self):
        for first, second in (COMPILED, self.plugin), (self.plugin, COMPILED):
            said = self.compute(f"{first}:{second}", "ResetSession()")
            self.assertEqual(len(re.findall("(?i)warn|err", said)), 1, said)
            self.assertRegex(said, r"loaded twice\. ParaView uses .*USlip\.so, and not .*USlip\.py")
            self.assertIn("125 vtkUSlip\n", said)

    def test_several_ranks_get_one_error_and_no_result(self):
        said = self.compute(self.plugin, launcher=[*on_ranks(2), CACHE["USLIP_PVBATCH"], "--dr"])
        self.assertEqual(len(re.findall("(?i)warn|err", said)), 1, said)
        self.assertIn("runs in one process, and this ParaView has 2", said)
        self.assertRegex(said, r"(?m)^0 vtkPythonAlgorithm")

    def test_writing_replaces_an_earlier_plugin_and_nothing_else(self):
        plugin = Path(shutil.copytree(self.plugin, self.folder / "plugin"))
        for name in "Mine.py", "uslip/stale.py":
            (plugin / name).touch()
        write(plugin)
        self.assertTrue((plugin / "Mine.py").exists())
        self.assertFalse((plugin / "uslip/stale.py").exists())
        self.assertEqual(len(list(plugin.glob("*.so"))), 1)
        (self.folder / "uslip").mkdir()
        self.assertIn("is not part of an earlier plugin", write(self.folder, succeeds=False))
        self.assertEqual(sorted(os.listdir(self.folder)), ["plugin", "uslip"])


harness.main()
