"""Fields from files. The readers themselves are tested in tests/paraview."""
import shutil
import tempfile
import warnings
from pathlib import Path

import numpy as np

import fields
import runner
import uslip
from fields import DOME, SAMPLES, SMALL
from programs import CACHE


def built_with(*libraries):
    return not any(CACHE[f"USLIP_{name}_LIBRARY"].endswith("NOTFOUND") for name in libraries)


class Files(fields.TestCase):
    def setUp(self):
        super().setUp()
        self.folder = Path(tempfile.mkdtemp(prefix="données "))
        self.addCleanup(shutil.rmtree, self.folder)

    def test_a_cube_comes_back_as_numpy_saved_it(self):
        b = np.random.default_rng(1).random((4, 5, 6, 3))
        np.save(self.folder / "b.npy", b)
        field = uslip.read(self.folder / "b.npy", axis_order="z fastest, x slowest",
                           spacing=(1, 2, 3))
        np.testing.assert_array_equal(field.b, b)
        self.assert_near(field.points[-1, -1, -1], [3, 8, 15], 0)

    def test_the_dome(self):
        """The sizes, the time and the length are those in the run's log."""
        field = uslip.read(str(DOME), periodic="xy", arrays=["b"])
        self.assertEqual((field.b.shape, field.normalising_l), ((56, 48, 40, 3), 7.5e6))
        self.assertAlmostEqual(field.time, 1.5, 2)
        self.assertNotIn("v", field)
        self.assertEqual(field.slippage().time, field.time)
        self.assertEqual(uslip.read(DOME, mesh="Nodes").v.shape, (57, 49, 41, 3))

    def test_the_contents_decide_between_readers_of_one_extension(self):
        if not built_with("HDF5", "CFITSIO", "NETCDF"):
            self.skipTest("the build lacks a format's library")
        for name, array in (("psi/br002.h5", "staggered_curl_b"), ("psi/map.h5", "br"),
                            ("magnetogram/gong.fits", "br"), ("magnetogram/rice.fits.fz", "br"),
                            ("dumfric/faces.nc", "staggered_curl_b"), ("wiegelmann/Bout.bin", "b"),
                            ("arms/flicks.0000001", "level"), ("amrvac/data0001.dat", "level")):
            with self.subTest(name), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                self.assertIn(array, uslip.read(SMALL / name))
        self.assertIn("b", uslip.read(SMALL / "ufit/plain.bin", geometry="cartesian"))
        self.assertEqual(uslip.read(SMALL / "seeds/text0.inp").points.shape[-1], 3)

    def test_a_series_finds_the_run_s_resistivity(self):
        for paths in SAMPLES / "flow/0002.sdf", SAMPLES.glob("flow/*.sdf"):
            series = uslip.read_series(paths, periodic="xyz")
            self.assertEqual([field.time for field in series], series.times.tolist())
            self.assertEqual(len(series), 3)
            measured = series.measured_slippage(series.times[1])
            self.assert_near(measured.fitted_resistivity, 0.02, 1e-3)

    def test_a_damaged_step_says_so_every_time(self):
        shutil.copy(SAMPLES / "flow/0002.sdf", self.folder)
        shutil.copy(SAMPLES / "flow/0003.sdf", self.folder)
        series = uslip.read_series(self.folder / "0002.sdf")
        with open(self.folder / "0003.sdf", "r+b") as damaged:
            damaged.truncate(5000)
        for _ in range(2):
            with self.assert_refuses("0003.sdf", uslip.FileError):
                series[1]
        self.assertIn("b", series[0])

    def test_refusals(self):
        (self.folder / "notes.txt").write_text("B")
        for words, read in (("absent.sdf", lambda: uslip.read(self.folder / "absent.sdf")),
                            ("absent.bin", lambda: uslip.read(self.folder / "absent.bin")),
                            ("absent.sdf", lambda: uslip.read_series(self.folder / "absent.sdf")),
                            ("notes.*Set reader", lambda: uslip.read(self.folder / "notes.txt")),
                            ("There is no file", lambda: uslip.read("0002.sfd")),
                            ("empty", lambda: uslip.read_series([]))):
            with self.subTest(words), self.assert_refuses(words, uslip.FileError):
                read()
        for words, options in (("no array 'rho'. Choose from", {"arrays": "rho"}),
                               ("no property 'Spacing'", {"spacing": (1, 1, 1)}),
                               ("no reader 'Zeus'", {"reader": "Zeus"})):
            with self.subTest(words), self.assert_refuses(words):
                uslip.read(DOME, **options)


runner.main()
