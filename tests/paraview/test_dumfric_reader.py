"""DUMFRICReader: three layouts, the staggered curl, and dates."""
import shutil
import subprocess

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
from formats.dumfric import Mesh, buried_charges
from formats.space import linear_field
from harness import array, output, points

SMALL = Mesh(4, 6, 8)
NOON = 15689 * 24 + 12  # 15 December 2012 is day 15689 of the epoch


def reader(path, **properties):
    return simple.DUMFRICReader(FileNames=[str(path)], **properties)


def on_mesh(grid, name):
    """Indexed [phi, theta, r, component]."""
    values = points(grid) if name == "points" else array(grid, name)
    return values.reshape(*(np.array(grid.GetExtent()[::-2]) + 1), -1)


def waves(x):
    """Its own curl, so also its own vector potential."""
    return np.sin(np.roll(x, 1, -1)) + np.cos(np.roll(x, -1, -1))


class Layouts(harness.TestCase):
    def test_node_vectors_come_in_cartesian_components(self):
        arrays = SMALL.on_nodes(linear_field)
        arrays.update(SMALL.on_nodes(waves, ["jr", "jth", "jph"]))
        appended = SMALL.on_nodes(waves, ["Sigmar", "Sigmat", "Sigmap"])
        arrays.update({name: values[:, ::-1] for name, values in appended.items()})
        run = reader(SMALL.write(self.folder / "nodes.nc", arrays))
        self.assertEqual(list(run.PointArrays), ["B", "J", "StoredSigma"])
        grid = output(run)
        for name, field in [("B", linear_field), ("J", waves), ("StoredSigma", waves)]:
            assert_allclose(array(grid, name), field(points(grid)), atol=1e-13)
        mesh = on_mesh(grid, "points")
        assert_array_equal(mesh[0], mesh[-1])
        assert_array_equal(mesh[:, 0, 0], [[0, 0, 1]] * 9)

    def test_the_field_and_its_staggered_curl_converge(self):
        for layout in [Mesh.on_faces, Mesh.on_edges]:
            errors = []
            for n in (16, 32):
                mesh = Mesh(n, 2 * n, 4 * n)
                grid = output(reader(mesh.write(self.folder / "a.nc", layout(mesh, waves))))
                exact = waves(on_mesh(grid, "points"))
                # Polar cells shrink only as the root of n, and on a wall B has imposed ghosts.
                field, curl = (abs(on_mesh(grid, name) - exact)[:, n // 4:-n // 4]
                               for name in ["B", "StaggeredCurlB"])
                errors.append([field[:, :, 1:-1].max(), curl.max()])
            assert_allclose(np.log2(np.divide(*errors)), 2, atol=0.3)

    def test_the_staggered_curl_has_one_value_on_a_pole(self):
        mesh = Mesh(8, 48, 32)
        arrays = mesh.on_faces(lambda x: np.cross([1, 2, 3], x) / 2)
        grid = output(reader(mesh.write(self.folder / "a.nc", arrays)))
        poles = on_mesh(grid, "StaggeredCurlB")[:, [0, -1]]
        assert_allclose(poles - poles[0], 0, atol=1e-14)
        assert_allclose(poles - [1, 2, 3], 0, atol=0.03)

    def test_the_three_layouts_of_a_real_map_agree(self):
        nodes, faces, edges = (
            output(reader(harness.third_party(f"dumfric/pfss_cr2131_{layout}.nc")))
            for layout in ["nodes", "staggered", "vecpot"])
        expected = on_mesh(nodes, "B")
        tolerance = 1e-13 * abs(expected).max()
        assert_allclose(on_mesh(faces, "B"), expected, atol=tolerance)
        # The outer ghosts alone differ: the program that made these files extrapolates them.
        assert_allclose(on_mesh(edges, "B")[:, :, :-1], expected[:, :, :-1], atol=100 * tolerance)
        for grid in (faces, edges):
            self.assertLess(abs(array(grid, "StaggeredCurlB")).max(), 1e-10 * abs(expected).max())
        repacked = output(reader(harness.third_party("dumfric/b20121215.12.nc")))
        assert_array_equal(array(repacked, "B"), array(faces, "B"))

    def test_the_staggered_curl_removes_the_false_slippage_of_a_potential_field(self):
        mesh = Mesh(20, 60, 120)
        run = reader(mesh.write(self.folder / "a.nc", mesh.gradient_on_faces(buried_charges)))
        averaged = array(output(simple.USlip(Input=run)), "SigmaMagnitude")
        staggered = output(simple.USlip(Input=run, SuppliedCurlB=["POINTS", "StaggeredCurlB"]))
        self.assertGreater(np.percentile(averaged, 99), 0.1)
        self.assertLess(array(staggered, "SigmaMagnitude").max(), 1e-9)

    def test_other_versions_of_netcdf_read_alike(self):
        if not shutil.which("nccopy"):
            self.skipTest("nccopy is not installed")
        path = SMALL.write(self.folder / "a.nc", SMALL.on_faces(waves))
        for options in (["-k", "2"], ["-k", "5"], ["-k", "4", "-d", "1"], ["-k", "3"]):
            copy = self.folder / "cöpy ü.nc"
            subprocess.run(["nccopy", *options, path, copy], check=True)
            assert_array_equal(array(output(reader(copy)), "B"), array(output(reader(path)), "B"))
            copy.write_bytes(copy.read_bytes()[:-8])
            self.assert_refused(reader(copy), copy.name, "cut short")


class Files(harness.TestCase):
    def write(self, name, strength=1, date=None):
        return SMALL.write(self.folder / name, SMALL.on_faces(lambda x: strength + 0 * x), date)

    def test_dated_names_make_a_series(self):
        self.write("b20121215.12.nc")
        self.write("b20130101.00.nc", 0)
        self.write("a_pfss20121215.00.nc")
        run = simple.OpenDataFile(str(self.write("b20121216.06.nc")))
        self.assertEqual(list(run.TimestepValues), [NOON, NOON + 18, NOON + 16 * 24 + 12])
        self.assertTrue(array(output(run), "B").any())
        self.assertFalse(array(output(run, NOON + 400), "B").any())

    def test_an_attribute_dates_older_files(self):
        run = reader(self.write("old.nc", date="2012Dec15_1230"))
        self.assertEqual(list(run.TimestepValues), [NOON + 0.5])
        self.assertEqual(list(reader(self.write("b20121315.12.nc")).TimestepValues), [])

    def test_unfit_files_get_one_error(self):
        faces = SMALL.on_faces(waves)
        for arrays, words in [
                (SMALL.on_nodes(waves, ["jr", "jth", "jph"]), "no magnetic field"),
                (dict(br=faces["br"], bth=faces["bth"]), "'bph'"),
                (dict(faces, bth=faces["bth"].T), "order is ph, th, r"),
                (dict(faces, th=np.linspace(np.pi, 0, 7)), "not DUMFRIC's mesh"),
                (dict(faces, th=np.degrees(SMALL.th)), "radians"),
                (dict(faces, r=np.ones(5)), "along r")]:
            self.assert_refused(reader(SMALL.write(self.folder / "a.nc", arrays)), "a.nc", words)
        (self.folder / "a.nc").write_text("Hello")
        self.assert_refused(reader(self.folder / "a.nc"), "not a netCDF file")


harness.main()
