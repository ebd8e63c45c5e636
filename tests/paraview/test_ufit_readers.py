"""UFiTReader and UFiTSeedReader."""
import os

import numpy as np
from numpy import pi
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
from formats import space, ufit
from formats.space import linear_field
from harness import array, output, points

AXES = {
    "Cartesian": [np.linspace(-1, 1, 4), np.array([0, 0.1, 0.5]), np.linspace(0, 2, 5)],
    "Spherical": [np.geomspace(1, 3, 4), np.linspace(pi, 0, 5), np.linspace(0, 2 * pi, 7)],
    "Cylindrical": [np.linspace(0, 1, 4), np.arange(6) * pi / 3 - pi, np.linspace(2, -2, 3)]}


class Fields(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "field.bin"

    def reader(self, **properties):
        return simple.UFiTReader(FileNames=[str(self.path)], **properties)

    def assert_linear(self, grid, geometry, axes):
        expected = space.position(geometry, space.lattice(*map(np.sort, axes))).reshape(-1, 3)
        assert_allclose(points(grid), expected, atol=1e-14)
        assert_allclose(array(grid, "B"), linear_field(expected), atol=1e-13)

    def test_each_geometry_is_guessed_in_both_byte_orders(self):
        for (geometry, axes), order in zip(AXES.items(), "<><"):
            ufit.write_field(self.path, geometry, axes, [linear_field], order)
            grid = output(simple.OpenDataFile(str(self.path)))
            self.assert_linear(grid, geometry, axes)
            self.assertEqual(grid.IsA("vtkRectilinearGrid"), geometry == "Cartesian")

    def test_a_doubtful_geometry_is_cartesian_with_a_warning_until_it_is_set(self):
        for axes in ([np.linspace(0, 2 * pi, 5)] * 3, [np.linspace(1, 2, 3)] * 3):
            ufit.write_field(self.path, "Cartesian", axes, [linear_field])
            run = self.reader()
            self.assert_linear(output(run), "Cartesian", axes)
            self.assert_warned("field.bin", "Set Geometry")
        for geometry in AXES:
            ufit.write_field(self.path, geometry, axes, [linear_field])
            run.Geometry = geometry
            self.assert_linear(output(run), geometry, axes)

    def test_appended_results_are_offered(self):
        fields = [lambda x, n=n: n * linear_field(x) for n in (1, 2, 3, 4)]
        ufit.write_field(self.path, "Spherical", AXES["Spherical"], fields)
        grid = output(self.reader())
        for name, field in zip(["B", "StoredCurlB", "StoredSigma", "StoredSigmaAlpha"], fields):
            assert_allclose(array(grid, name), field(points(grid)), atol=1e-13)

    def test_separate_grids_meet_where_all_have_data(self):
        nodes = AXES["Cartesian"]
        centres = [space.midway(axis) for axis in nodes]
        with_ghosts = [np.concatenate([[-2], axis, [3]]) for axis in centres]
        for across, expected in [(centres, centres), (with_ghosts, nodes)]:
            grids = [across[:c] + [nodes[c]] + across[c + 1:] for c in range(3)]
            ufit.write_separate_grids(self.path, "Cartesian", grids, linear_field)
            self.assert_linear(output(self.reader()), "Cartesian", expected)

    def test_numbered_files_make_a_series_in_order(self):
        for number in (9, 10, 2):
            self.path = ufit.write_field(self.folder / f"b_{number}.bin", "Cartesian",
                                         AXES["Cartesian"], [lambda x: 0 * x + number])
        run = self.reader()
        self.assertEqual([array(output(run, t), "B")[0, 0] for t in run.TimestepValues], [2, 9, 10])

    def test_ufits_own_file_matches_the_netcdf_original(self):
        self.path = harness.third_party("ufit/pfss_cr2131_spherical.bin")
        original = harness.third_party("dumfric/pfss_cr2131_nodes.nc")
        expected = output(simple.DUMFRICReader(FileNames=[str(original)]))
        assert_allclose(points(output(self.reader())), points(expected), atol=1e-14)
        assert_allclose(array(output(self.reader()), "B"), array(expected, "B"), atol=1e-11)

    def test_unfit_files_get_one_error(self):
        ufit.write_field(self.path, "Cartesian", AXES["Cartesian"], [linear_field])
        self.assert_refused(self.reader(Geometry="Spherical"), "field.bin", "cannot be r")
        self.path.write_bytes(self.path.read_bytes()[:-1])
        self.assert_refused(self.reader(), "field.bin", "cut short")
        ufit.write_field(self.path, "Cartesian", [[0, 1], [0, 2, 1], [0]], [linear_field])
        self.assert_refused(self.reader(), "second axis")

    def test_a_field_beyond_memory_is_refused_with_the_limit(self):
        size = 6000
        axis = np.linspace(-1, 1, size)
        self.path.write_bytes(np.int32([size] * 3).tobytes() + axis.tobytes() * 3)
        try:
            os.truncate(self.path, self.path.stat().st_size + 24 * size**3)
        except OSError:
            self.skipTest("the file system has no sparse files that large")
        self.assert_refused(self.reader(), "field.bin", "the limit is")


class Seeds(harness.TestCase):
    LIST = [[1, 0.5, -0.25], [2, 1.5, 3]]
    LATTICE = space.lattice([1, 1.5, 2], [0.5], [-1, 1]).reshape(-1, 3)

    def reader(self, text=None, **properties):
        if text:
            (self.folder / "seeds.inp").write_text(text)
        return simple.UFiTSeedReader(FileNames=[str(self.folder / "seeds.inp")], **properties)

    def test_each_type_in_text(self):
        grid = output(self.reader('Input type: 0\n2\n1.0, 5D-1, -.25\n"2";1.5 3 ! apex\n'))
        assert_array_equal(points(grid), self.LIST)
        self.assertEqual(grid.GetNumberOfVerts(), 2)
        for text in ["1\n3\n1\n2\n1,1.5,2\n0.5\n-1,1", "1\n3\n1\n2\n1\n1.5\n2\n0.5\n-1\n1\nThe end",
                     "2\n3\n1\n2\n1,2\n0.5,9\n-1,1"]:
            grid = output(self.reader("Input type: " + text))
            assert_array_equal(points(grid), self.LATTICE)
            self.assertEqual(grid.GetExtent(), (0, 2, 0, 0, 0, 1))

    def test_each_type_in_binary(self):
        for order in "<>":
            for kind, counts, values, expected in [
                    (0, [2], self.LIST, self.LIST),
                    (1, [3, 1, 2], [1, 1.5, 2, 0.5, -1, 1], self.LATTICE),
                    (2, [3, 1, 2], [1, 2, 0.5, 9, -1, 1], self.LATTICE)]:
                ufit.write_seeds(self.folder / "seeds.inp", kind, counts, values, order)
                assert_array_equal(points(output(self.reader())), expected)

    def test_ufits_own_files(self):
        for kind in (0, 1):
            path = harness.third_party(f"ufit/seeds_binary_type{kind}.inp")
            reals = np.frombuffer(path.read_bytes(), "<f8", offset=8 + 8 * kind)
            found = points(output(simple.UFiTSeedReader(FileNames=[str(path)])))
            self.assertEqual(set(found.ravel()), set(reals))

    def test_curved_coordinates_and_the_arms_longitude(self):
        for text in ["Input type: 0\n1\n2, 0.5, 1", "Input type: 2\n1\n1\n1\n2,2\n0.5,0.5\n1,1"]:
            for geometry, arms, shift in [("Spherical", 0, 0), ("Spherical", 1, pi),
                                          ("Cylindrical", 1, 0)]:
                found = points(output(self.reader(text, Geometry=geometry, MadeForARMS=arms)))
                assert_allclose(found, space.position(geometry, np.array([[2, 0.5, 1 - shift]])))

    def test_doubtful_files_say_why(self):
        for text, words in [("1,2,0\n", "not a UFiT seed file"),
                            ("Input type: 0\n3\n1,2,3\n", "ends at line 3"),
                            ("Input type: 0\n2\n1,5;2;3\n1;2;3", "Line 3 has more numbers"),
                            ("Input type: 0\n1\n\n1,%n%s,3", "Line 4 has '%n%s'"),
                            ("Input type: 2\n1e9\n1e9\n1e9\n0,1\n0,1\n0,1", "the limit is")]:
            self.assert_refused(self.reader(text), "seeds.inp", words)
        in_degrees = self.reader("Input type: 0\n1\n1,90,0", Geometry="Spherical")
        self.assert_refused(in_degrees, "Seed 1", "radians")
        self.assertEqual(len(points(output(self.reader("Input type: 0\n1\n1,2,3\n4,5,6")))), 1)
        self.assert_warned("more numbers")


harness.main()
