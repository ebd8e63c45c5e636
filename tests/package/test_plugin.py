"""The installed plugin works wherever its folder is, and needs nothing of the checkout."""
import shutil
import tarfile
import unittest

import runner
from installed import CMAKE, install_and_move, search_paths
from programs import BUILD, CACHE, PVPYTHON, SOURCE, InFolder, run, screen

PLUGIN = "lib/paraview/USlip/USlip.so"
# Prints the Z-pinch's slippage rate at r = 1, and then every file that the process has mapped.
SCRIPT = """
pinch = USlipAnalyticField(Resolution=[41, 41, 5], UseCustomBounds=1, Bounds=[-2, 2] * 3)
probe = ProbeLocation(Input=USlip(Input=pinch, Scheme="Fourth Order"))
probe.ProbeType.Center = [1, 0, 0]
probe.UpdatePipeline()
print(probe.PointData["SigmaMagnitude"].GetRange()[0])
print(open("/proc/self/maps").read())
"""


class Plugin(InFolder):
    def assert_computes(self, prefix, preamble="", **variables):
        script = self.folder / "script.py"
        script.write_text("from paraview.simple import *\n" + preamble + SCRIPT)
        text = run(*PVPYTHON, script, cwd=self.folder, LD_LIBRARY_PATH=None, **variables)
        rate, mapped = text.split("\n", 1)
        self.assertAlmostEqual(float(rate), 0.66894, delta=1e-3)
        self.assertIn(str(prefix / PLUGIN), mapped)
        self.assertNotIn(f" {BUILD}/", mapped)

    def assert_searches_safely(self, plugin):
        """An empty or a relative entry would load libraries from the current folder."""
        for path in search_paths(plugin):
            self.assertTrue(path.startswith(("$ORIGIN", "/")), repr(path))
            self.assertFalse(path.startswith(str(BUILD)), path)

    def assert_works(self, prefix):
        self.assert_searches_safely(prefix / PLUGIN)
        self.assert_computes(prefix, PV_PLUGIN_PATH=prefix / "lib/paraview")
        # This is the call that the plugin manager makes.
        self.assert_computes(prefix, f"LoadPlugin({str(prefix / PLUGIN)!r}, ns=globals())",
                             PV_PLUGIN_PATH=None)

    def test_the_build_does_not_search_the_current_folder(self):
        self.assert_searches_safely(BUILD / PLUGIN)

    def test_archive(self):
        run(CACHE["CMAKE_CPACK_COMMAND"], "-B", self.folder / "packed", cwd=BUILD)
        with tarfile.open(next(self.folder.glob("packed/USlip-*-ParaView-*.tar.gz"))) as archive:
            archive.extractall(self.folder / "déballé")
        (prefix,) = (self.folder / "déballé").iterdir()
        self.assert_works(prefix)

    @unittest.skipUnless((SOURCE / ".git").exists(), "the sources are not a git checkout")
    def test_fresh_clone_runs_the_demo_and_installs(self):
        clone = self.folder / "clone"
        run("git", "clone", "--quiet", "--depth=1", SOURCE.as_uri(), clone)
        # The same flags as this build's, so that ccache has every object.
        fresh = dict(USLIP_BUILD_DIR=None, USLIP_SKIP_PACKAGES=1, PV_PLUGIN_PATH=None,
                     DISPLAY=None, ParaView_DIR=CACHE["ParaView_DIR"], CCACHE_BASEDIR=clone)
        run("bash", "-c", 'source scripts/setup.sh && configure "$@"', "bash",
            "-DUSLIP_BUILD_TESTS=OFF",
            "-DUSLIP_WARNINGS_AS_ERRORS=" + CACHE["USLIP_WARNINGS_AS_ERRORS"], cwd=clone, **fresh)
        self.assertIn("v_slip", run("scripts/demo", cwd=clone, **fresh))
        self.assertTrue((clone / "demo.png").exists())
        run(CMAKE, "--build", clone / "build", **fresh)
        prefix = install_and_move(clone / "build", self.folder)
        shutil.rmtree(clone)

        self.assert_works(prefix)
        with screen() as display:
            run(*PVPYTHON, prefix / "share/USlip/examples/demo.py", cwd=self.folder,
                DISPLAY=display, PV_PLUGIN_PATH=None)
        self.assertTrue((self.folder / "demo.png").exists())


runner.main()
