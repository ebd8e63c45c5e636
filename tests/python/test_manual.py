"""The code on the package's page runs, the page names everything, and the examples work."""
import importlib.util
import inspect
import os
import re
import runpy
import sys
import unittest

import numpy as np

import fields
import programs
import runner
import uslip
from programs import SOURCE

PAGE = (SOURCE / "docs/python.md").read_text()


def needs(*packages):
    return unittest.skipUnless(all(map(importlib.util.find_spec, packages)),
                               f"it needs {' and '.join(packages)}")


class Page(fields.TestCase):
    def test_its_code(self):
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(SOURCE)
        made = {}
        exec("\n".join(re.findall(r"(?s)```python\n(.*?)```", PAGE)), made)
        self.assertGreater(made["q"].min(), 1.999)
        # The Gold-Hoyle tube has |Sigma| = 4 r / g^2 for a resistivity of 1, and here eta is g.
        self.assert_near(np.linalg.norm(made["sigma"], axis=-1)[..., 0],
                         4 * made["r"][:, None] / made["g"], 0.1)

    def test_every_function_and_method_is_on_it_and_has_a_docstring(self):
        public = [getattr(uslip, name) for name in uslip.__all__ if name != "__version__"]
        methods = [method for kind in filter(inspect.isclass, public)
                   for name, method in inspect.getmembers(kind, inspect.isfunction)
                   if name[0] != "_"]
        self.assertEqual([item for item in public + methods if not item.__doc__], [])
        self.assertEqual([item for item in filter(inspect.isfunction, public + methods)
                          if not re.search(rf"[`.]{item.__name__}\b", PAGE)], [])


class Examples(programs.InFolder):
    def run_example(self, name, *arguments, **variables):
        text = programs.run(sys.executable, SOURCE / "examples" / name, *arguments,
                            "--output=picture.png", cwd=self.folder, **variables)
        self.assertNotIn("USlipWarning", text)
        import matplotlib.image
        return text, matplotlib.image.imread(self.folder / "picture.png")[..., :3]

    @needs("sunpy", "matplotlib")
    def test_a_dipole_s_holes_from_a_sunpy_map(self):
        """With the source surface at 2.5, the last closed line starts 49.68 degrees from a pole."""
        br = np.repeat(np.linspace(-1, 1, 181)[1:, None] - 1 / 180, 8, axis=1)
        br += 1e-3 * np.cos(np.arange(8) * np.pi / 4 + 0.3)  # or seeds would lie on the null line
        write = runpy.run_path(fields.SAMPLES / "magnetogram/generate.py")["fits_image"]
        (self.folder / "dipole.fits").write_bytes(write(
            br, CTYPE1="CRLN-CEA", CRPIX1=4.5, CRVAL1=180, CDELT1=45,
            CTYPE2="CRLT-CEA", CRPIX2=90.5, CRVAL2=0, CDELT2=2 / 180))
        text, picture = self.run_example("sunpy_q_map.py", "dipole.fits", "--rows=60")
        flux, area = map(float, re.search(r"Open flux (\S+), from (\S+)%", text).groups())
        self.assertAlmostEqual(flux, 3.653015, delta=0.02)
        self.assertAlmostEqual(area, 100 * (1 - np.cos(np.radians(49.684458))), delta=2)
        self.assertGreater(np.mean(picture[..., 0] > picture[..., 2] + 0.02), 0.2)

    @needs("sunpy")
    def test_a_sunpy_map_s_mask(self):
        import sunpy.map
        whole = runpy.run_path(SOURCE / "examples/sunpy_q_map.py")["load"](
            fields.SAMPLES / "magnetogram/synoptic.fits")
        masked = sunpy.map.GenericMap(whole.data, whole.meta, mask=whole.data > 20)
        plain = uslip.read(fields.SAMPLES / "magnetogram/synoptic.fits")
        np.testing.assert_array_equal(uslip.from_sunpy(masked).br,
                                      np.where(plain.br > 20, np.nan, plain.br))
        np.testing.assert_array_equal(uslip.from_sunpy(whole).points, plain.points)

    @needs("pyvista", "matplotlib")
    def test_the_dome_with_pyvista(self):
        with programs.screen() as display:
            _, picture = self.run_example("pyvista_dome.py", DISPLAY=display)
        red, green, blue = np.moveaxis(picture, -1, 0)
        self.assertGreater(np.mean(red > np.maximum(green, blue) + 0.1), 0.01)  # the lines
        self.assertGreater(np.mean(green > np.maximum(red, blue) + 0.1), 2e-4)  # the null


runner.main()
