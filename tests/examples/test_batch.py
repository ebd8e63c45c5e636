"""The batch example, on one rank and on two."""
import shutil
import sys
import unittest.mock

import numpy as np
from paraview import simple

import harness
from harness import SAMPLE_DATA, array, output, point_source
from pictures import pixels, share
from programs import CACHE, PVPYTHON, SOURCE, on_ranks, run, run_example

DOME = SAMPLE_DATA / "dome"


def vectors(rows, name):
    return np.column_stack([rows[f"{name}_{axis}"] for axis in "xyz"])


class Batch(harness.TestCase):
    def table(self):
        return np.genfromtxt(self.folder / "slippage/v_slip.csv", delimiter=",", names=True)

    def assert_holds_the_dome_run(self, suffix, tolerance):
        """Each snapshot's rows and fields are those of its file opened alone."""
        table = self.table()
        times = np.unique(table["Time"])
        np.testing.assert_allclose(times, [0, 0.750464, 1.500488], atol=1e-6)
        for step, time in enumerate(times):
            rows = table[table["Time"] == time]
            snapshot = simple.Lare3dReader(FileNames=[str(DOME / f"{step:04}.sdf")], FindSeries=0)
            slip = simple.USlip(Input=snapshot, PeriodicX=1, PeriodicY=1)
            seeds = point_source(vectors(rows, "Seed"))
            alone = output(simple.USlipFieldLineMap(Input=slip, SeedSource=seeds, ComputeTwist=0,
                                                    ComputeSquashingFactor=0, ComputeVoltage=0))
            self.assertEqual(len(rows), 216)
            expected = array(alone, "VSlip")
            np.testing.assert_allclose(vectors(rows, "VSlip"), expected,
                                       atol=tolerance * abs(expected).max())
            saved = simple.OpenDataFile(str(self.folder / f"slippage/fields_{step:04}.{suffix}"))
            np.testing.assert_allclose(array(output(saved), "Sigma"), array(output(slip), "Sigma"),
                                       rtol=0, atol=1e-6)

    def test_series_with_pictures(self):
        text = run_example("batch.py", DOME / "0001.sdf", "--periodic", "x", "y", cwd=self.folder)
        self.assertIn("Snapshot 3 of 3", text)
        self.assert_holds_the_dome_run("vtr", 1e-6)
        first, last = (pixels(self.folder / f"slippage/picture_000{step}.png") for step in (0, 2))
        self.assertGreater(share(last, "red"), 2 * share(first, "red"), "the first is potential")

    def test_series_on_two_ranks(self):
        run_example("batch.py", DOME / "0001.sdf", "--periodic", "x", "y", "--pictures", "none",
                    cwd=self.folder, launcher=[*on_ranks(2), CACHE["USLIP_PVBATCH"], "--dr"])
        # In pieces the tracer takes other steps, each of which may err by 1e-3.
        self.assert_holds_the_dome_run("pvtr", 5e-3)

    def test_vtk_file_with_seeds_units_and_an_animation(self):
        tube = simple.USlipAnalyticField(Field="Gold-Hoyle", Resolution=[81, 81, 5])
        simple.SaveData(str(self.folder / "tube.vti"), tube, DataMode="Binary")
        (self.folder / "seeds.csv").write_text("x,y,z\n1,0,3\n")
        run_example("batch.py", "tube.vti", "--seeds", "seeds.csv", "--scheme", "fourth", "--units",
                    "cgs", "--length-scale", 5, "--resistivity", 30, "--no-fields", "--pictures",
                    "animation", cwd=self.folder)
        # Over its one turn, this line's scaled slip is (0, 0, 2 pi). The factor is eta / (4 pi L).
        np.testing.assert_allclose(vectors(self.table(), "VSlip"), [[0, 0, 3]], atol=0.01)
        self.assertEqual(sorted(path.name for path in (self.folder / "slippage").iterdir()),
                         ["slippage.ogv", "v_slip.csv"])

    def test_adaptive_blocks(self):
        snapshot = SOURCE / "tests/data/small/arms/flicks.0000001"
        run(*PVPYTHON, SOURCE / "examples/batch.py", snapshot, "--pictures", "none",
            cwd=self.folder)
        saved = output(simple.OpenDataFile(str(self.folder / "slippage/fields_0000.vtpd")))
        slip = output(simple.USlip(Input=simple.ARMSReader(FileNames=[str(snapshot)])))
        self.assertEqual(saved.GetNumberOfPartitions(), slip.GetNumberOfPartitions())
        np.testing.assert_array_equal(*(array(data.GetPartition(0), "Sigma")
                                        for data in (saved, slip)))

    def test_readers_that_share_a_suffix(self):
        with unittest.mock.patch("sys.path", [str(SOURCE / "examples"), *sys.path]):
            import batch
        small = SOURCE / "tests/data/small"
        expected = {small / "wiegelmann/Bout.bin": "CubeReader",
                    small / "ufit/plain.bin": "UFiTReader", small / "psi/br002.h5": "PSIReader",
                    small / "psi/map.h5": "USlipPFSS",
                    SAMPLE_DATA / "magnetogram/synoptic.fits": "USlipPFSS"}
        self.assertEqual({path: batch.open_run([path]).GetXMLName() for path in expected}, expected)

    def test_a_bad_snapshot_costs_only_its_own_step(self):
        shutil.copytree(DOME, self.folder / "run")
        last = self.folder / "run/0002.sdf"
        last.write_bytes(last.read_bytes()[:1000000])
        text = run(*PVPYTHON, SOURCE / "examples/batch.py", "run/0000.sdf", "--no-fields",
                   "--pictures", "none", cwd=self.folder, succeeds=False)
        self.assertIn("1 of 3 snapshots could not be used", text)
        self.assertEqual(len(np.unique(self.table()["Time"])), 2)


harness.main()
