"""The readers' MergeBlocks must give fewer blocks with the same values."""
import numpy as np
from numpy import pi
from numpy.testing import assert_allclose, assert_array_equal
from paraview import simple

import harness
import wave_field
from formats import amrvac, arms
from harness import array, output
from trees import TREES, check_same_away_from_jumps, write_tree
from unstructured import gathered, leaves, nodes_of, samples, values_at


class Arms(harness.TestCase):
    def merged(self, tree, variables, **properties):
        path = arms.write(self.folder / "flicks.0000001", tree, variables)
        return simple.ARMSReader(FileNames=[str(path)], MergeBlocks=1, **properties)

    def test_refined_trees(self):
        for geometry in TREES:
            with self.subTest(geometry):
                paths = [write_tree(self.folder, geometry)]
                apart = simple.ARMSReader(FileNames=paths)
                merged = simple.ARMSReader(FileNames=paths, MergeBlocks=1)
                self.assertEqual([len(leaves(each)) for each in (apart, merged)], [22, 7])
                self.assertEqual(*(output(each).GetNumberOfCells() for each in (apart, merged)))
                for leaf in leaves(merged):
                    assert_allclose(array(leaf, "B"), wave_field.field(nodes_of(leaf)), atol=1e-13)
                    self.assertEqual(len(np.unique(array(leaf, "Level"))), 1)
                assert_array_equal(*(array(output(run), "USlipBounds") for run in (apart, merged)))
                check_same_away_from_jumps(merged, apart)

    def test_an_axisymmetric_run(self):
        tree = arms.Tree("Spherical Linear", (1, 1, 0), (2, -1, 1), (2, 3, 1), nodes=(5, 4, 1))
        (plane,) = leaves(self.merged(tree, {"Magnetic Field": wave_field.field}))
        self.assertEqual(plane.GetExtent(), (0, 8, 0, 9, 0, 0))
        assert_allclose(array(plane, "B"), wave_field.field(nodes_of(plane)), atol=1e-6)

    def test_blocks_that_differ_on_a_shared_node_stay_apart(self):
        def density(positions):
            values = np.ones(positions.shape[:2])
            values[0, -1] = 1.00001  # the first block's last node
            return values

        tree = arms.Tree("Cartesian", (0, 0, 0), (1, 1, 1), (3, 1, 1), nodes=(3, 3, 3))
        run = self.merged(tree, {"Mass Density": density, "Magnetic Field": wave_field.field})
        self.assertEqual([leaf.GetDimensions() for leaf in leaves(run)], [(3, 3, 3), (5, 3, 3)])
        self.assertEqual(np.sum(gathered(run, "Mass Density") > 1), 1)
        run.PointArrays = ["B"]
        self.assertEqual(len(leaves(run)), 1)

    def test_each_piece_merges_its_own_blocks(self):
        tree = arms.Tree("Cartesian", (0, 0, 0), (1, 1, 1), (4, 2, 2), nodes=(3, 3, 3))
        reader = self.merged(tree, {"Magnetic Field": wave_field.field}).GetClientSideObject()
        reader.UpdatePiece(1, 2, 0)
        half = reader.GetOutputDataObject(0).GetPartition(0)
        self.assertEqual(half.GetBounds(), (0.5, 1, 0, 1, 0, 1))
        assert_allclose(array(half, "B"), wave_field.field(nodes_of(half)), atol=1e-6)


class Amrvac(harness.TestCase):
    DOMAINS = {"Cartesian": [(0, 0, 0), (1, 1, 1)], "spherical": [(1, 0, 0), (2, pi, 2 * pi)],
               "polar": [(0, 0, 0), (1, 2 * pi, 1)], "cylindrical": [(0.5, 0, 0), (1.5, 1, 1)]}

    def check_tree(self, geometry, count, parameters="", **options):
        """Two more levels at the low corner. Each leaves a box for each axis of the level above."""
        low, high = self.DOMAINS[geometry.split("_")[0]]
        tree = amrvac.Tree(geometry, low[:count], high[:count], (2,) * count, (6,) * count,
                           lambda leaf: leaf.level < 3 and not any(leaf.index), **options)
        (self.folder / "amrvac.par").write_text(f"&meshlist {parameters} /")
        paths = [str(amrvac.write(self.folder / "data0001.dat", tree, {"b": wave_field.field}))]
        merged = simple.AMRVACReader(FileNames=paths)
        apart = simple.AMRVACReader(FileNames=paths, MergeBlocks=0)
        self.assertEqual(len(leaves(merged)), 2 * count + 1)
        for name in ["B", "Level"]:
            places, expected = samples(apart, name)
            self.assertEqual(len(gathered(merged, name)), len(expected))
            assert_array_equal(values_at(places, *samples(merged, name)), expected)
        check_same_away_from_jumps(merged, apart, exact=None)

    def test_every_geometry_is_merged_by_default(self):
        for geometry in self.DOMAINS:
            for ending, count in ("3D", 3), ("2.5D", 2):
                with self.subTest(geometry=geometry, ending=ending):
                    self.check_tree(f"{geometry}_{ending}", count)

    def test_a_stretched_run(self):
        self.check_tree("spherical_3D", 3, "stretch_dim(1) = 'uni'",
                        widths=[amrvac.growing(2 ** (1 / 12)), amrvac.even, amrvac.even])


if __name__ == "__main__":
    harness.main()
