"""pip builds the package from the sources, and it then works on its own, outside the checkout."""
import math
import re
import subprocess
import sys
import tempfile
import zipfile

import runner
from programs import BUILD, CACHE, SOURCE, InFolder, environment, run

SCRIPT = """
import importlib.metadata, os, uslip
dome = uslip.read(os.environ["USLIP_SAMPLE_DATA"] + "/dome/0002.sdf", periodic="xy").slippage()
tube = uslip.Field.analytic("hyperbolic tube", resolution=(9, 9, 9))
q = tube.map([0, 0, 0]).q
print(uslip.__version__, importlib.metadata.version("uslip"), dome.sigma.size, q)
print(open("/proc/self/maps").read())
"""


class Install(InFolder):
    def test_the_version_has_one_value(self):
        cited = re.search(r"(?m)^version: (.*)", (SOURCE / "CITATION.cff").read_text())[1]
        self.assertEqual(cited, CACHE["CMAKE_PROJECT_VERSION"])

    def test_pip(self):
        venv, wheels = self.folder / "venv", self.folder / "wheels"
        python = venv / "bin/python"
        for command, lack in (
                ([sys.executable, "-m", "venv", venv], "Python's venv is not installed"),
                ([python, "-m", "pip", "install", "--retries=0", "numpy", "scikit-build-core"],
                 "pip cannot fetch NumPy and scikit-build-core")):
            if subprocess.run(command, env=environment(), capture_output=True).returncode:
                self.skipTest(lack)
        # With this build's flags, in a folder beside it, ccache has every object.
        with tempfile.TemporaryDirectory(prefix="build-", dir=BUILD.parent) as build:
            run(python, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "-w", wheels,
                SOURCE, SKBUILD_BUILD_DIR=build, CCACHE_BASEDIR=SOURCE, PYTHONPATH=None,
                SKBUILD_CMAKE_DEFINE=";".join(f"{name}={CACHE.get(name, '')}" for name in (
                    "CMAKE_C_COMPILER", "CMAKE_C_COMPILER_LAUNCHER", "USLIP_WARNINGS_AS_ERRORS")))
        wheel, = wheels.iterdir()
        self.assertRegex(wheel.name, r"^uslip-[\d.]+-py3-none-(?!any)")
        names = zipfile.ZipFile(wheel).namelist()
        self.assertIn("uslip/py.typed", names)
        self.assertEqual([name for name in names if not name.startswith("uslip")], [])

        run(python, "-m", "pip", "install", "--no-index", wheel, PYTHONPATH=None)
        printed, mapped = run(python, "-c", SCRIPT, cwd=self.folder, PYTHONPATH=None).split("\n", 1)
        *versions, size, q = printed.split()
        self.assertEqual(versions, [CACHE["CMAKE_PROJECT_VERSION"]] * 2)
        self.assertEqual(int(size), 56 * 48 * 40 * 3)
        self.assertAlmostEqual(float(q), 2 * math.cosh(4), delta=0.03)
        self.assertRegex(mapped, f"{venv}/.*/libuslip_python.so")
        self.assertNotIn(f" {SOURCE}/", mapped)


runner.main()
