"""ARMSReader, on synthetic files."""
import itertools
import struct

import numpy as np
from numpy import pi
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
from formats import arms, space
from formats.space import linear_field
from harness import array, output, points

DOMAINS = {"Cartesian": [(-0.7, 0.1, 0), (0.4, 1, 0.3)],
           "Spherical Exponential": [(0, pi / 2, -pi), (1.1, -pi / 2, pi)],
           "Spherical Linear": [(1, 1.1, -0.3), (2.2, -0.4, 0.9)],
           "Cylindrical": [(0, -pi, -1), (0.7, pi, 0.9)]}
VARIABLES = {"Mass Density": lambda x: x[..., 0], "Velocity": lambda x: -x,
             "Magnetic Field": linear_field}


def tree_in(geometry, roots=(3, 2, 3), nodes=(5, 4, 3)):
    """Three levels, at the low corner."""
    low, high = DOMAINS[geometry]
    return arms.Tree(geometry, low, high, roots, nodes=nodes,
                     refine=lambda level, corner, _: level < 3 and np.allclose(corner, low))


def reader(path, **properties):
    return simple.ARMSReader(FileNames=[str(path)], **properties)


def leaves(run, time=None):
    data = output(run, time)
    return [data.GetPartition(i) for i in range(data.GetNumberOfPartitions())]


def gathered(blocks, name):
    return np.array([points(block) if name == "points" else array(block, name) for block in blocks])


class Snapshots(harness.TestCase):
    def test_every_geometry_precision_and_byte_order(self):
        kinds = [("flicks", "f4"), ("flicks", "f8"), ("bfield", "f8")]
        for geometry, order, (kind, precision) in itertools.product(DOMAINS, "<>", kinds):
            real = order + precision
            with self.subTest(geometry=geometry, kind=kind, real=real):
                tree = tree_in(geometry)
                variables = VARIABLES if kind == "flicks" else {"Magnetic Field": linear_field}
                path = arms.write(self.folder / f"{kind}.0000001", tree, variables, real=real)
                blocks = leaves(reader(path))
                exact = space.position(geometry.split()[0], tree.coordinates(tree.leaves))
                tolerance = 1e-6 if real[2] == "4" else 1e-14
                assert_allclose(gathered(blocks, "points"), exact, atol=tolerance)
                assert_allclose(gathered(blocks, "B"), linear_field(exact), atol=10 * tolerance)
                self.assertEqual(array(blocks[0], "B").itemsize, int(real[2]))

    def test_variables_and_levels(self):
        tree = tree_in("Spherical Linear")
        run = reader(arms.write(self.folder / "flicks.0000001", tree, VARIABLES))
        self.assertEqual(list(run.PointArrays),
                         ["Mass Density", "V", "B", "Level", "RelativeResistivity"])
        blocks = leaves(run)
        assert_allclose(gathered(blocks, "V"), -gathered(blocks, "points"), atol=1e-6)
        assert_allclose(gathered(blocks, "Mass Density"), gathered(blocks, "points")[..., 0], 1e-6)
        levels = np.array([[leaf.level] * 60 for leaf in tree.leaves])
        assert_array_equal(gathered(blocks, "Level"), levels)
        assert_array_equal(gathered(blocks, "RelativeResistivity"), 0.5 ** levels)
        run.PointArrays = ["B"]
        self.assertEqual(leaves(run)[0].GetPointData().GetNumberOfArrays(), 1)

    def test_shared_nodes_coincide_exactly_though_the_bounds_are_float32(self):
        for geometry in DOMAINS:
            tree = tree_in(geometry)
            run = reader(arms.write(self.folder / "flicks.0000001", tree, VARIABLES))
            found = gathered(leaves(run), "points").reshape(-1, 3)
            exact = space.position(geometry.split()[0], tree.coordinates(tree.leaves))
            distinct = np.unique(exact.reshape(-1, 3).round(9) + 0.0, axis=0)
            self.assertEqual(len(np.unique(found + 0.0, axis=0)), len(distinct), geometry)

    def test_an_axisymmetric_run_is_one_plane(self):
        for planes in (1, 2):
            tree = tree_in("Spherical Linear", (2, 2, 1), (5, 4, planes))
            blocks = leaves(reader(arms.write(self.folder / "flicks.0000001", tree, VARIABLES)))
            self.assertEqual([block.GetExtent() for block in blocks], [(0, 4, 0, 3, 0, 0)] * 10)
            exact = linear_field(gathered(blocks, "points"))
            assert_allclose(gathered(blocks, "B"), exact, atol=1e-5)

    def test_a_series_whose_tree_changes(self):
        arms.write(self.folder / "flicks.0000020", tree_in("Cartesian", (1, 1, 2)), VARIABLES, 7.5)
        path = arms.write(self.folder / "flicks.0000100", tree_in("Cartesian"), VARIABLES, 30)
        run = simple.OpenDataFile(str(path))
        self.assertEqual(list(run.TimestepValues), [7.5, 30])
        self.assertEqual([len(leaves(run, time)) for time in (None, 7.5, 30)], [32, 16, 32])
        assert_allclose(array(output(run), "USlipPeriod"), [1.1, 0.9, 0.3], rtol=1e-7)
        assert_allclose(array(output(run), "USlipBounds"), [-0.7, 0.4, 0.1, 1, 0, 0.3], rtol=1e-7)

    def test_files_that_three_other_readers_accept(self):
        for name in ["flicks", "bfield"]:
            run = reader(harness.third_party(f"arms/{name}.0000100"))
            self.assertEqual(list(run.TimestepValues), [3300])
            x, b = (gathered(leaves(run), key) for key in ["points", "B"])
            moment, r = np.array([0.4, 0.2, 1]), np.linalg.norm(x, axis=-1, keepdims=True)
            assert_allclose(b, 3 * x * (x @ moment)[..., None] / r**5 - moment / r**3, atol=1e-6)
            self.assertEqual(len(x), 23)


class Faults(harness.TestCase):
    FIRST_BLOCK = 53

    def setUp(self):
        super().setUp()
        self.tree = tree_in("Cartesian")
        self.path = arms.write(self.folder / "flicks.0000001", self.tree, VARIABLES)

    def test_the_unexpected_is_refused_with_its_offset(self):
        whole = self.path.read_bytes()
        first_leaf = self.FIRST_BLOCK + 2 * 124
        for offset, word, words in [
                (self.FIRST_BLOCK + 12, struct.pack(">i", 7), [f"offset {self.FIRST_BLOCK},", "7"]),
                (first_leaf + 16, struct.pack(">i", 999), [f"offset {first_leaf},", "no root"]),
                (first_leaf + 96, struct.pack(">f", -0.68), [f"offset {first_leaf},", "level 3"]),
                (len(whole) - 4, struct.pack(">i", 27), [f"offset {len(whole) - 4},", "not 28"]),
                (len(whole), b"more", [f"offset {len(whole)},", "4 bytes to go"])]:
            self.path.write_bytes(whole[:offset] + word + whole[offset + 4:])
            self.assert_refused(reader(self.path), self.path.name, *words)

    def test_the_header_must_be_the_snapshots_own(self):
        header = self.path.with_suffix(".hdr")
        text = header.read_text()
        for old, new, words in [("Cartesian", "Toroidal", "no line Cartesian"),
                                (" 5\n", " 6\n", "At offset"), ("1Mass", "2Mass", "7 values"),
                                ("Magnetic", "Electric", "3Magnetic Field")]:
            header.write_text(text.replace(old, new))
            self.assert_refused(reader(self.path), words)
        self.assert_refused(reader(header), "not an ARMS snapshot")
        header.unlink()
        self.assert_refused(reader(self.path), "flicks.hdr", "cannot be opened")

    def test_rising_latitude_is_refused(self):
        tree = arms.Tree("Spherical Linear", (1, -1, 0), (2, 1, 1), (1, 1, 1))
        self.assert_refused(reader(arms.write(self.path, tree, VARIABLES)), "latitude rises")


harness.main()
