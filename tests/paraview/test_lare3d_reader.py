"""Lare3dReader, and through it what all the series readers share."""
import os
import shutil
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
from formats import sdf
from formats.space import linear_field
from harness import array, output, points

DOME = harness.SAMPLE_DATA / "dome"
ALL_VARIABLES = Path(__file__).parent.parent / "data" / "all_variables"
AXES = [np.linspace(-1, 1, 6), np.linspace(0, 1, 5) ** 2, np.array([0, 0.1, 0.4, 1])]


def midway(values, *axes):
    for axis in axes:
        values = (np.delete(values, 0, axis).astype(float) + np.delete(values, -1, axis)) / 2
    return values


def reader(*paths, **properties):
    return simple.Lare3dReader(FileNames=[str(path) for path in paths], **properties)


class Variables(harness.TestCase):
    def test_the_field_is_averaged_to_cell_centres(self):
        stored = sdf.read(DOME / "0002.sdf")
        grid = output(reader(DOME / "0002.sdf"))
        expected = np.stack([midway(stored["B" + c], 2 - i) for i, c in enumerate("xyz")], -1)
        self.assertEqual(array(grid, "B").dtype, np.float32)
        assert_allclose(array(grid, "B"), expected.reshape(-1, 3), rtol=2e-7)
        centres = harness.box_points(*(midway(axis, 0) for axis in stored["grid"]))
        assert_array_equal(points(grid), centres.reshape(-1, 3))
        assert_allclose(array(grid, "USlipPeriod"), [2, 2, 1.808043], rtol=1e-6)

    def test_nodes_give_the_velocity_on_the_true_floor(self):
        stored = sdf.read(DOME / "0002.sdf")
        grid = output(reader(DOME / "0002.sdf", Mesh="Nodes"))
        self.assertEqual(grid.GetBounds()[4], 0)
        assert_array_equal(array(grid, "V")[:, 0], stored["Vx"].ravel())
        self.assertAlmostEqual(array(grid, "V")[:57 * 49, 0].max(), 0.30, delta=2e-6)

    def test_a_linear_field_is_exact_on_both_meshes_and_byte_orders(self):
        for mesh, order in [("Cell Centres", ">"), ("Nodes", "<")]:
            sdf.write(self.folder / "a.sdf", AXES, sdf.staggered(AXES, linear_field), order=order)
            grid = output(reader(self.folder / "a.sdf", Mesh=mesh))
            assert_allclose(array(grid, "B"), linear_field(points(grid)), atol=1e-14)

    def test_eta_is_on_the_nodes_above_the_lowest(self):
        eta = linear_field(harness.box_points(*AXES))[..., 0]
        arrays = dict(sdf.staggered(AXES, linear_field), eta=eta[1:, 1:, 1:])
        sdf.write(self.folder / "a.sdf", AXES, arrays)
        grid = output(reader(self.folder / "a.sdf", Mesh="Nodes"))
        assert_array_equal(array(grid, "eta").reshape(eta.shape)[1:, 1:, 1:], arrays["eta"])

    def test_variables_can_be_chosen(self):
        run = reader(ALL_VARIABLES / "0001.sdf")
        self.assertLessEqual({"B", "V", "J", "Rho", "Energy", "eta"}, set(run.PointArrays))
        run.PointArrays = ["J", "Rho"]
        grid, stored = output(run), sdf.read(ALL_VARIABLES / "0001.sdf")
        self.assertEqual(grid.GetPointData().GetNumberOfArrays(), 2)
        assert_array_equal(array(grid, "Rho"), stored["Rho"].ravel())
        assert_allclose(array(grid, "J")[:, 1], midway(stored["Jy"], 0, 1, 2).ravel(), atol=1e-15)
        self.assertTrue(np.isnan(array(output(run, 0), "J")).all())

    def test_the_results_of_the_papers_program_are_offered(self):
        path = harness.third_party("lare3d/reference_output/0002.sdf")
        grid, stored = output(reader(path)), sdf.read(path)
        for name in ["CurlB", "Sigma", "SigmaAlpha"]:
            assert_array_equal(array(grid, "Stored" + name)[:, 2], stored[name + "z"].ravel())

    def test_the_normalisation_is_field_data(self):
        grid = output(reader(DOME / "0000.sdf"))
        for name, value in [("NormalisingL", 7.5e6), ("NormalisingB", 0.1), ("EtaBackground", 2e-3),
                            ("NormalisingResistivity", 4e-7 * np.pi * 7.5e6 * 6902.9834)]:
            assert_allclose(array(grid, name), value, rtol=1e-7)

    def test_a_bad_log_costs_the_normalisation_only(self):
        for name in ["0000.sdf", "0001.sdf"]:
            shutil.copy(DOME / name, self.folder)
        (self.folder / "lare3d.dat").write_text("\n normalising L = 7,5E6 %s%n\n")
        run = reader(self.folder / "0000.sdf")
        for time in run.TimestepValues:
            grid = output(run, time)
        self.assert_warned("lare3d.dat", "Line 2", "7,5E6 %s%n")
        self.assertTrue(grid.GetPointData().HasArray("B"))
        self.assertFalse(grid.GetFieldData().HasArray("NormalisingL"))


class Series(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.folder = self.folder / "dôme %s à 2"
        self.folder.mkdir()
        self.paths = [self.write(f"000{step}.sdf", 10 + step) for step in range(3)]
        self.write("other0001.sdf", 50)

    def write(self, name, time, axes=AXES):
        sdf.write(self.folder / name, axes, sdf.staggered(axes, lambda x: 0 * x + time), time)
        return self.folder / name

    def time_read(self, run, time=None):
        return array(output(run, time), "B")[0, 0]

    def test_one_file_opens_the_run(self):
        run = simple.OpenDataFile(str(self.paths[1]))
        self.assertEqual(list(run.TimestepValues), [10, 11, 12])
        self.assertEqual(self.time_read(run), 11)
        self.assertEqual([self.time_read(run, t) for t in (0, 10.9, 11.1, 99)], [10, 11, 11, 12])

    def test_the_series_can_be_given_or_switched_off(self):
        self.assertEqual(list(reader(self.paths[2], self.paths[0]).TimestepValues), [10, 12])
        self.assertEqual(self.time_read(reader(self.paths[1], FindSeries=0), 12), 11)

    def test_a_cut_file_costs_its_own_step(self):
        self.paths[1].write_bytes(self.paths[1].read_bytes()[:-8])
        for named in self.paths[:2]:
            run = reader(named)
            contour = simple.Contour(Input=simple.Calculator(Input=run, Function="coordsX"),
                                     ContourBy="Result", Isosurfaces=[0])
            self.assert_refused(contour, "0001.sdf", "cut short", time=11)
            self.assertEqual(output(run, 11).GetNumberOfPoints(), 0)
            self.assertEqual(self.time_read(run, 12), 12)

    def test_a_file_with_no_time_or_a_taken_one_is_left_out(self):
        self.paths[0].write_bytes(b"")
        self.write("0003.sdf", 12)
        run = reader(self.folder / "0003.sdf")
        self.assertEqual(list(run.TimestepValues), [11, 12])
        self.assert_warned("2 files", "0000.sdf", "empty")
        self.assertEqual(self.time_read(run), 12)

    def test_a_file_on_another_grid_costs_its_own_step(self):
        self.write("0002.sdf", 12, AXES[::-1])
        run = reader(self.paths[0])
        self.assert_refused(run, "0002.sdf", "on its own", time=12)
        self.assertEqual(self.time_read(run, 11), 11)

    def test_what_is_no_snapshot_gets_one_error(self):
        self.paths[0].write_text("Hello")
        os.mkfifo(self.folder / "pipe.sdf")
        for path, words in [(self.paths[0], "not an SDF file"), (self.folder, "folder"),
                            (self.folder / "pipe.sdf", "pipe"),
                            (self.folder / "0009.sdf", "cannot be opened")]:
            self.assert_refused(reader(path), str(path), words)
        self.assert_refused(reader(), "FileNames")

    def test_another_codes_file_gets_one_error(self):
        for name in ["epoch_2d.sdf", "epoch_no_grid.sdf"]:
            self.assert_refused(reader(harness.third_party("lare3d/" + name)), name, "Epoch",
                                "no 3D magnetic field")


harness.main()
